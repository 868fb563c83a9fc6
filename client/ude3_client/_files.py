"""Files that are seen whole or not at all, even after a power cut."""

import os
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ude3_client._errors import InvalidRequest


def write_durably(file: Path, chunks: Iterable[bytes]) -> None:
    draft = file.with_name(f".ude3-{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            stream.writelines(chunks)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(file.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def save(target: str | os.PathLike[str], data: bytes) -> None:
    """Writes where a user has asked for it."""
    path = Path(target)
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, which must not be replaced
            path.write_bytes(data)
        else:
            write_durably(path.resolve(), [data])
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InvalidRequest(f"Cannot write {path}: {error.strerror}.") from None
