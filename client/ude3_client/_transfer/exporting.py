"""Saving an export. A file appears only once it is whole."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ude3_client._errors import InvalidRequest, ServerUnavailable, Ude3Error
from ude3_client._files import write_durably
from ude3_client._http import Http

Target = str | os.PathLike[str] | BinaryIO
_FORMATS = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".csv": "csv", ".txt": "csv", ".dat": "csv"}
_NAMES_A_FORMAT = re.compile(r"\.(?!v[0-9]|bak$|tmp$|out$)[a-z][a-z0-9]*")  # unlike the .5 of run-0.5


def export(http: Http, session_path: str, target: Target, format: str | None) -> None:
    def chunks() -> Iterator[bytes]:
        return http.download(f"{session_path}/export", format=format or _FORMATS.get(suffix, "csv"))

    suffix = Path(target).suffix.lower() if isinstance(target, str | os.PathLike) else ""
    if not format and suffix not in _FORMATS and _NAMES_A_FORMAT.fullmatch(suffix):
        report = " For a page of HTML, use ude3 report." * (suffix in (".html", ".htm", ".pdf"))
        raise InvalidRequest(
            f"An export is CSV or JSON Lines, not {suffix}. Name the file .csv or .jsonl, or give --format.{report}"
        )
    if not isinstance(target, str | os.PathLike):
        return _pour(chunks(), target)
    path = Path(target)
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, which must not be replaced
            with path.open("wb") as stream:
                _pour(chunks(), stream)
        else:
            http.patiently(lambda: write_durably(path.resolve(), chunks()))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InvalidRequest(f"Cannot write {path}: {error.strerror}.") from None


def _pour(chunks: Iterator[bytes], stream: BinaryIO) -> None:
    """What is written cannot be taken back, so there is no second try."""
    try:
        for chunk in chunks:
            stream.write(chunk)
    except ServerUnavailable as error:
        raise ServerUnavailable(f"{error} The export is incomplete; run it again.") from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Ude3Error(f"Cannot write the export: {error.strerror}.") from None
