"""Sending several statements to PostgreSQL in one round trip, which costs far more than any of ours takes to run.

A statement whose answer is not needed waits, and travels with the next query or with the commit. So an ask or a
tell takes three trips. Only a text without parameters may hold several statements, so each is prepared once for the
connection, and then called as `EXECUTE name(literals)`.
"""

import hashlib
import re
from collections.abc import Mapping
from typing import Any

from psycopg.adapt import Transformer
from psycopg.errors import error_from_result
from psycopg.pq import Escaping, ExecStatus

LARGEST_LITERAL = 16_000  # bytes; anything larger is quicker as a parameter
_PARAMETER = re.compile(r"%\((\w+)\)s")


class Convoy:
    """One for each of the driver's connections."""

    def __init__(self, connection: Any) -> None:
        self.connection, self._escaping = connection, Escaping(connection.pgconn)
        self._loader = Transformer(connection)
        self._prepared: dict[str, tuple[bytes, list[str]]] = {}
        self._waiting: list[bytes] = []

    def begin(self, opening: str) -> None:
        self._waiting = [opening.encode()]

    def add(self, sql: str, parameters: Mapping[str, Any]) -> None:
        name, order = self._prepared.get(sql) or self._prepare(sql)
        values = [parameters[key] for key in order]
        if any(type(value) is bytes and len(value) > LARGEST_LITERAL for value in values):
            self.send()
            self.connection.execute(sql, parameters)
        else:
            self._waiting.append(self._call(name, values))

    def query(self, sql: str, parameters: Mapping[str, Any]) -> list[tuple[Any, ...]]:
        name, order = self._prepared.get(sql) or self._prepare(sql)
        self._waiting.append(self._call(name, [parameters[key] for key in order]))
        self._loader.set_pgresult(answer := self.send())
        rows = self._loader.load_rows(0, answer.ntuples, tuple)
        self._loader.set_pgresult(None)
        return rows

    def commit(self) -> None:
        self._waiting.append(b"COMMIT")
        self.send()

    def send(self) -> Any:
        """Returns the last statement's answer. libpq's own call costs a fraction of a cursor's."""
        if not self._waiting:
            return None
        text, self._waiting = b";".join(self._waiting), []
        answer = self.connection.pgconn.exec_(text)
        if answer.status not in (ExecStatus.COMMAND_OK, ExecStatus.TUPLES_OK):
            raise error_from_result(answer)
        return answer

    def _call(self, name: bytes, values: list[Any]) -> bytes:
        return b"EXECUTE %s(%s)" % (name, b",".join(map(self._literal, values)))

    def _prepare(self, sql: str) -> tuple[bytes, list[str]]:
        """In a trip of its own, so that it is known to have worked. A rollback does not undo it."""
        # Named by its text: a pooler may hand us another client's connection, where a number means another statement.
        name = f"ude3_{hashlib.sha256(sql.encode()).hexdigest()[:16]}"
        order = list(dict.fromkeys(_PARAMETER.findall(sql)))
        numbered = _PARAMETER.sub(lambda found: f"${order.index(found[1]) + 1}", sql)
        self.connection.execute(f"PREPARE {name} AS {numbered}")
        self._prepared[sql] = name.encode(), order
        return self._prepared[sql]

    def _literal(self, value: Any) -> bytes:
        if value is None:
            return b"NULL"
        if isinstance(value, bytes):
            return b"E'\\\\x%s'" % value.hex().encode()
        if isinstance(value, str):
            return bytes(self._escaping.escape_literal(value.encode()))
        return b"'%r'" % float(value) if isinstance(value, float) else b"'%d'" % value
