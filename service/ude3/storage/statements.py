"""Core statements for the hot path: compiled once for each database, and run on the driver's own cursor.

SQLAlchemy's work around a call costs several times what SQLite spends on a query this small. The price
is that no type conversion happens: on SQLite a boolean comes back as 0 or 1.
"""

from collections.abc import Collection, Iterable, Sequence
from operator import itemgetter
from typing import Any

from sqlalchemy import Boolean, ClauseElement, Connection, Delete, Select, Table, Update, bindparam, insert
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

Record = dict[str, Any]


class Statement:
    def __init__(self, statement: ClauseElement, sets: Iterable[str] | None = None) -> None:
        """`sets` names the columns that an insert or update takes from the parameters; by default, all."""
        self._statement, self._sets = statement, None if sets is None else list(sets)
        self._columns = statement.selected_columns.keys() if isinstance(statement, Select) else []
        self._compiled: dict[str, tuple[str, Record]] = {}

    def run(self, connection: Connection, **parameters: Any) -> None:
        """On PostgreSQL it waits for the next query or the commit, and a fault shows only then."""
        sql, constants = self._compile(connection)
        if convoy := connection.info.get("convoy"):
            convoy.add(sql, constants | parameters)
        else:
            connection.connection.cursor().execute(sql, constants | parameters)

    def rows(self, connection: Connection, **parameters: Any) -> list[tuple[Any, ...]]:
        sql, constants = self._compile(connection)
        if convoy := connection.info.get("convoy"):
            rows: list[tuple[Any, ...]] = convoy.query(sql, constants | parameters)
        else:
            rows = connection.connection.cursor().execute(sql, constants | parameters).fetchall()
        return rows

    def records(self, connection: Connection, **parameters: Any) -> list[Record]:
        return [dict(zip(self._columns, row, strict=True)) for row in self.rows(connection, **parameters)]

    def scalar(self, connection: Connection, **parameters: Any) -> Any:
        return next((row[0] for row in self.rows(connection, **parameters)), None)

    def _compile(self, connection: Connection) -> tuple[str, Record]:
        dialect = connection.dialect
        if dialect.name not in self._compiled:
            compiled: Any = self._statement.compile(dialect=dialect, column_keys=self._sets)
            constants = {name: bind.value for bind, name in compiled.bind_names.items() if not bind.required}
            self._compiled[dialect.name] = str(compiled), constants
        return self._compiled[dialect.name]


class Appender(Statement):
    """Inserts any number of rows, each a mapping that has at least these columns."""

    def __init__(self, table: Table, columns: Iterable[str] | None = None) -> None:
        names = list(columns or table.columns.keys())
        super().__init__(insert(table), names)
        self._copy, self._values = f"COPY {table.name} ({', '.join(names)}) FROM STDIN", itemgetter(*names)

    def append(self, connection: Connection, records: Sequence[Record]) -> None:
        if len(records) == 1:
            self.run(connection, **records[0])
        elif convoy := connection.info.get("convoy"):
            convoy.send()
            with convoy.connection.cursor().copy(self._copy) as copy:
                for record in records:
                    copy.write_row(self._values(record))
        else:
            connection.connection.cursor().executemany(self._compile(connection)[0], records)


class ByIds:
    """A statement on those of a session's trials that a list of any length names."""

    def __init__(
        self,
        statement: "Select[*tuple[Any, ...]] | Update | Delete",
        table: Table,
        sets: Iterable[str] = (),
        key: str = "id",
    ) -> None:
        own = statement.where(table.c.session_id == bindparam("session"))
        self._one = Statement(own.where(table.c[key] == bindparam("ids")), sets)
        self._many = Statement(own.where(_Among(table.c[key], bindparam("ids")).as_comparison(1, 2)), sets)

    def run(self, connection: Connection, session_id: int, ids: Collection[int], **values: object) -> None:
        if ids:
            statement, listed = self._form(connection, ids)
            statement.run(connection, session=session_id, ids=listed, **values)

    def rows(self, connection: Connection, session_id: int, ids: Collection[int]) -> list[tuple[Any, ...]]:
        if not ids:
            return []
        statement, listed = self._form(connection, ids)
        return statement.rows(connection, session=session_id, ids=listed)

    def fetch(self, connection: Connection, session_id: int, ids: Collection[int]) -> dict[int, Record]:
        if not ids:
            return {}
        statement, listed = self._form(connection, ids)
        return {record["id"]: record for record in statement.records(connection, session=session_id, ids=listed)}

    def _form(self, connection: Connection, ids: Collection[int]) -> tuple[Statement, object]:
        if len(ids) == 1:
            return self._one, next(iter(ids))
        listed = ",".join(map(str, ids))  # as a JSON or an array literal; psycopg is slow to write out a list
        return self._many, f"[{listed}]" if connection.dialect.name == "sqlite" else f"{{{listed}}}"


class _Among(FunctionElement[bool]):
    """`column IN list`, with the list as one parameter so that the SQL never changes."""

    type = Boolean()
    inherit_cache = True


@compiles(_Among, "sqlite")
def _among_json(element: _Among, compiler: Any, **options: Any) -> str:
    return "{} IN (SELECT value FROM json_each({}))".format(*(compiler.process(c, **options) for c in element.clauses))


@compiles(_Among, "postgresql")
def _among_array(element: _Among, compiler: Any, **options: Any) -> str:
    return "{} = ANY({}::BIGINT[])".format(*(compiler.process(clause, **options) for clause in element.clauses))
