"""Bringing a database to this release's schema, once, however many servers start together."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, exc, inspect

from ude3.storage import sqlite
from ude3.storage.database import Database
from ude3.storage.errors import StorageError
from ude3.storage.tables import metadata

_PACKAGE = Path(__file__).parents[1]
MIGRATIONS = _PACKAGE / "migrations" if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parents[1] / "migrations"
_ADVISORY_LOCK = int.from_bytes(b"ude3")


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    try:
        with database.transaction() as connection:
            _take_lock(connection, database)
            _refuse_unknown_schema(connection, database)
            command.upgrade(alembic_config(connection), "head")
    except exc.ProgrammingError as error:
        cause = str(error.orig).partition("\n")[0]
        raise StorageError(f"The database {database} cannot be set up: {cause}. Use one that its user owns.") from None
    finally:
        database.close()  # the connection's settings were for migrating only
    if database.is_sqlite:
        sqlite.choose_journal(Path(str(database)))


def _take_lock(connection: Connection, database: Database) -> None:
    if database.is_sqlite:
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")  # or rebuilding a table deletes its children
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")


def _refuse_unknown_schema(connection: Connection, database: Database) -> None:
    known = {script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()}
    found = set(MigrationContext.configure(connection).get_current_heads())
    if unknown := found - known:
        raise StorageError(
            f"The database {database} has schema {min(unknown)!r}, from a newer release of ude3 or from another "
            "program. It was left untouched. Upgrade ude3, or give another database."
        )
    if not found and (clashes := set(inspect(connection).get_table_names()) & set(metadata.tables)):
        raise StorageError(f"The database {database} has another program's table {min(clashes)!r}. Give an empty one.")
