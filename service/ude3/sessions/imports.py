"""Evaluations made elsewhere. They use no budget, and importing them again adds nothing."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from sqlalchemy import select

from ude3.sessions import results
from ude3.sessions.errors import Invalid
from ude3.sessions.replies import ImportReceipt
from ude3.sessions.requests import Imported
from ude3.sessions.session import Session, pack
from ude3.storage import tables
from ude3.storage.statements import Record

Identity = tuple[bytes, bytes | None]


def prepare(session: Session, imported: Sequence[Imported]) -> list[Record]:
    for index, result in enumerate(imported):
        try:
            session.problem.definition.check_design(result.x)
        except ValueError as error:
            raise Invalid(f"results[{index}].x {error}. Mend or remove that result. Nothing was imported.") from None
    outcomes = results.assess(session.problem, imported)
    designs = pack(np.array([result.x for result in imported], dtype=float))
    return [
        outcome | {"x": x, "worker": result.worker, "generation": None, "attempt": 0, "leased_at": None}
        for result, outcome, x in zip(imported, outcomes, designs, strict=True)
    ]


def known(session: Session, records: list[Record], after: int) -> Counter[Identity]:
    """The results at these designs that arrived after that `sequence`."""
    column = tables.results.c
    query = select(column.x, column.outputs, column.error).where(
        column.session_id == session.row.id,
        column.sequence > after,
        column.x.in_({record["x"] for record in records}),
    )
    return Counter(_identity(dict(record)) for record in session.connection.execute(query).mappings())


def store(session: Session, records: list[Record], held: Counter[Identity]) -> ImportReceipt:
    """Counts copies, so that an export which repeats a result imports whole, and still only once."""
    row, new = session.row, []
    for record in records:
        held[_identity(record)] -= 1
        if held[_identity(record)] < 0:
            new.append(record | {"session_id": row.id, "id": row.next_id, "created_at": session.now})
            row.next_id += 1
    row.imported += len(new)
    results.store(session, new)
    return {"imported": len(new), "duplicates": len(records) - len(new)}


def _identity(record: Record) -> Identity:
    return record["x"], record["outputs"] if record["error"] is None else None
