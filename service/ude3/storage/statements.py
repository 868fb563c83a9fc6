"""Statements that address some of a session's trials by id."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import Connection, CursorResult, Delete, Select, Table, Update, bindparam


class ByIds:
    """Built once. One id, the common case, gets its own form: expanding a list costs as much as the query."""

    def __init__(self, statement: Select[Any] | Update | Delete, table: Table) -> None:
        own = statement.where(table.c.session_id == bindparam("session"))
        self._one = own.where(table.c.id == bindparam("trial"))
        self._many = own.where(table.c.id.in_(bindparam("trials", expanding=True)))

    def run(self, connection: Connection, session_id: int, ids: Collection[int], **values: object) -> None:
        if ids:
            self._execute(connection, session_id, ids, values)

    def fetch(self, connection: Connection, session_id: int, ids: Collection[int]) -> dict[int, dict[str, Any]]:
        if not ids:
            return {}
        found = self._execute(connection, session_id, ids, {})
        columns = list(found.keys())
        records = (dict(zip(columns, row, strict=True)) for row in found.all())
        return {record["id"]: record for record in records}

    def _execute(
        self, connection: Connection, session_id: int, ids: Collection[int], values: dict[str, object]
    ) -> CursorResult[Any]:
        if len(ids) == 1:
            return connection.execute(self._one, {"session": session_id, "trial": next(iter(ids)), **values})
        return connection.execute(self._many, {"session": session_id, "trials": list(ids), **values})
