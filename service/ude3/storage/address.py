"""Reading a database's address, and showing it without its password."""

import os
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from ude3.storage.errors import StorageError

_FORMS = "Give a file's path, sqlite:///PATH or postgresql://USER:PASSWORD@HOST/NAME."
_ESCAPE = "Percent-encode special characters in the password: @ is %40, / is %2F, : is %3A."


def parse_address(address: str) -> URL:
    if "://" not in address:
        if "password=" in address or "@" in address.partition(":")[2]:
            raise StorageError(f"The database address is not a URL. {_FORMS}")
        return _sqlite_file(address)
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise StorageError(f"The database URL cannot be read. {_FORMS} {_ESCAPE}") from None
    if url.get_backend_name() == "sqlite" and not url.host:
        return _sqlite_file(url.database or "")
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise StorageError(f"The database URL is of a kind that is not supported. {_FORMS}")
    if "@" in f"{url.host}{url.database}":  # the rest of a password, which an error would otherwise show
        raise StorageError(f"The database URL has more than one @. {_ESCAPE}")
    return url.set(drivername="postgresql+psycopg")


def printable(url: URL) -> str:
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def _sqlite_file(path: str) -> URL:
    if path in ("", ":memory:"):
        raise StorageError(f"A database in memory would lose every result. {_FORMS}")
    file = Path(os.path.expanduser(path)).resolve()  # noqa: PTH111 - Path's raises for an unknown user
    if not file.parent.is_dir():
        raise StorageError(f"The folder {file.parent} does not exist. Create it, or give another database path.")
    return URL.create("sqlite", database=str(file))
