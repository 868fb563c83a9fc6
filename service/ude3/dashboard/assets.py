"""The page's files, compressed once and kept in memory."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Template

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self'",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
    ]
)

_HERE = Path(__file__).parent
# Not `mimetypes`, which on Windows takes them from the registry, where .js is often text/plain.
_MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class Asset:
    compressed: bytes
    media_type: str
    tag: str


@cache
def page(needs_token: bool) -> Asset:
    # Named ahead, the modules load all at once, and not one level of imports after another.
    modules = sorted(path for path in _files() if path.endswith(".js"))
    html = Template((_HERE / "index.html").read_text("utf-8")).substitute(
        access="token" if needs_token else "open",
        modules="".join(f'<link rel="modulepreload" href="static/{path}">' for path in modules),
    )
    return _asset(html.encode(), ".html")


def find(path: str) -> Asset | None:
    file = _files().get(path)
    return _load(file) if file else None


@cache
def _files() -> dict[str, Path]:
    static = _HERE / "static"
    return {file.relative_to(static).as_posix(): file for file in static.rglob("*") if file.suffix in _MEDIA_TYPES}


@cache
def _load(file: Path) -> Asset:
    return _asset(file.read_bytes(), file.suffix)


def _asset(content: bytes, suffix: str) -> Asset:
    tag = f'"{hashlib.sha256(content).hexdigest()[:20]}"'
    return Asset(gzip.compress(content, compresslevel=6), _MEDIA_TYPES[suffix], tag)
