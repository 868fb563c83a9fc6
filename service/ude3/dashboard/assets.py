"""The page's files, compressed once and kept in memory."""

import gzip
import hashlib
import re
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from string import Template

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        # The hash is that of the empty text: Plotly adds an empty <style>, and fills it by script.
        "style-src 'self' 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='",
        "img-src 'self'",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
    ]
)

_HERE = Path(__file__).parent
_PLOTLY = "plotly.min.js"
# Not `mimetypes`, which on Windows takes them from the registry, where .js is often text/plain.
_MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class Asset:
    compressed: bytes
    media_type: str
    tag: str


@cache
def page(needs_token: bool) -> Asset:
    # Plotly inlines the styles of its maps, which the policy forbids, unless an element has their id already.
    style_ids = re.findall(rb'getElementById\("([0-9a-f]{64})"\)', _files()[_PLOTLY].read_bytes())
    html = Template((_HERE / "index.html").read_text("utf-8")).substitute(
        access="token" if needs_token else "open",
        placeholders="".join(f'<template id="{style_id.decode()}"></template>' for style_id in style_ids),
    )
    return _asset(html.encode(), ".html")


def find(path: str) -> Asset | None:
    file = _files().get(path)
    return _load(file) if file else None


@cache
def _files() -> dict[str, Path]:
    static = _HERE / "static"
    own = {file.relative_to(static).as_posix(): file for file in static.rglob("*") if file.suffix in _MEDIA_TYPES}
    return own | {_PLOTLY: Path(str(distribution("plotly").locate_file(f"plotly/package_data/{_PLOTLY}")))}


@cache
def _load(file: Path) -> Asset:
    return _asset(file.read_bytes(), file.suffix)


def _asset(content: bytes, suffix: str) -> Asset:
    tag = f'"{hashlib.sha256(content).hexdigest()[:20]}"'
    return Asset(gzip.compress(content, compresslevel=6), _MEDIA_TYPES[suffix], tag)
