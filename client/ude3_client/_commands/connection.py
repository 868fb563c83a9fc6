"""Opening a session for a command: by its name on a server, or by its study file."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from pathlib import Path

from ude3_client._client import Client
from ude3_client._commands.documents import read_definition
from ude3_client._errors import InvalidRequest, NotFound
from ude3_client._session import Session

Serve = Callable[[Path], AbstractContextManager[str]]
own_server: ContextVar[Serve | None] = ContextVar("own_server", default=None)  # set where the server is installed


@contextmanager
def open_session(url: str | None, name: str, *, may_start: bool = False) -> Iterator[Session]:
    """With `may_start`, a study file that has never run gets its session, as `run` would make it."""
    with connect(url, name, may_start=may_start) as (client, session_name):
        try:
            session = client.session(session_name)
        except NotFound:
            if not (may_start and (study := study_file(name))):
                raise
            fields = {key: value for key, value in read_definition(study, client).items() if value is not None}
            session = client.create_session(fields, name=session_name)
        yield session


@contextmanager
def connect(url: str | None, name: str, *, may_start: bool = False) -> Iterator[tuple[Client, str]]:
    """Yields a client and the session's name. A study that has no database beside it may be on a server."""
    study, shared = study_file(name), os.environ.get("UDE3_URL")
    if study is None or url or (shared and not database_of(study, must_exist=False).exists()):
        with Client(url) as client:
            yield client, name if study is None else session_name(study)
        return

    from ude3_client._simulator.running.local import serve_beside

    stored_as, database = session_name(study), database_of(study, must_exist=not may_start)
    if shared:
        print(
            f"Note: this is {database.name}, beside the study. For the server at UDE3_URL, give --url.", file=sys.stderr
        )
    try:
        with serve_beside(own_server.get(), database) as local, Client(local) as client:
            yield client, stored_as
    except PermissionError as error:
        raise InvalidRequest(f"Cannot use {error.filename or database}: {error.strerror}.") from None


def study_file(name: str) -> Path | None:
    """A session may have a name such as `a.toml`, so that is a file only if it exists, or if it is a path."""
    path = Path(name)
    return path if path.suffix.lower() == ".toml" and (os.path.isfile(name) or path.name != name) else None  # noqa: PTH113


def session_name(study: Path) -> str:
    from ude3_client._simulator.study import default_name, read_toml

    return str(read_toml(study).get("name") or default_name(study))


def database_of(study: Path, *, must_exist: bool = True) -> Path:
    database = study.absolute().with_suffix(".db")
    if must_exist and not database.exists():
        raise NotFound(
            f"{study} has no results beside it yet. Start it with `ude3 run`, or give its server with --url."
        )
    return database
