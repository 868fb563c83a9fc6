"""Decoding of users' text files, however an editor, a shell or a spreadsheet saved them."""

import codecs
import io
from pathlib import Path
from typing import TextIO

BYTE_ORDER_MARK = "\ufeff"
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's marks begin like UTF-16's
_SNIFFED_BYTES = 4096
_WINDOWS_FALLBACK = "ude3-cp1252"


def _decode_as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_WINDOWS_FALLBACK, _decode_as_cp1252)


def detect_encoding(data: bytes) -> str:
    """Name UTF-16 or UTF-32 with its byte order, or else `utf-8`, which stands for any superset of ASCII."""
    for encoding in _WIDE_ENCODINGS:
        if data.startswith(BYTE_ORDER_MARK.encode(encoding)):
            return encoding
    # Without a mark, UTF-16 shows in the zero that pads each ASCII character, always on the same side.
    even, odd = data[0:_SNIFFED_BYTES:2], data[1:_SNIFFED_BYTES:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return "utf-8"


def open_text(source: Path | bytes) -> TextIO:
    r"""Open a file, or bytes, as a stream with `\n` line endings and no byte-order mark.

    Bytes that are not UTF-8 are read as Windows-1252, so decoding never fails.
    """
    binary = io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")
    if not binary.seekable():  # a pipe, such as /dev/stdin
        with binary:
            return open_text(binary.read())
    head = binary.read(_SNIFFED_BYTES)
    encoding = detect_encoding(head)
    mark = BYTE_ORDER_MARK.encode(encoding)
    binary.seek(len(mark) if head.startswith(mark) else 0)
    return io.TextIOWrapper(binary, encoding, _WINDOWS_FALLBACK if encoding == "utf-8" else "replace")


def read_text(source: Path | bytes) -> str:
    """All of `open_text(source)`."""
    with open_text(source) as stream:
        return stream.read()
