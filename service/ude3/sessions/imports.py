"""Evaluations made elsewhere. They use no budget, and importing them again adds nothing."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from sqlalchemy import bindparam, select

from ude3.sessions import results
from ude3.sessions.errors import Invalid
from ude3.sessions.replies import ImportReceipt
from ude3.sessions.requests import Imported
from ude3.sessions.session import Session, pack
from ude3.storage import tables
from ude3.storage.statements import Record, Statement

PAGE = 2_000
Identity = tuple[bytes, bytes | None]

_result = tables.results.c
_ARRIVED = Statement(
    select(_result.x, _result.outputs, _result.error).where(
        _result.session_id == bindparam("session"),
        _result.sequence > bindparam("start"),
        _result.sequence <= bindparam("end"),
    )
)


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
    # Sifted here, since SQLite takes a second to bind thousands of parameters, and old releases refuse to.
    designs = {record["x"] for record in records}
    found: Counter[Identity] = Counter()
    for start in range(after, session.row.recorded, PAGE):
        page = _ARRIVED.rows(session.connection, session=session.row.id, start=start, end=start + PAGE)
        found.update(_identity(x, outputs, error) for x, outputs, error in page if x in designs)
    return found


def store(session: Session, records: list[Record], held: Counter[Identity]) -> ImportReceipt:
    """Counts copies, so that an export which repeats a result imports whole, and still only once."""
    row, new = session.row, []
    for record in records:
        identity = _identity(record["x"], record["outputs"], record["error"])
        held[identity] -= 1
        if held[identity] < 0:
            new.append(record | {"session_id": row.id, "id": row.next_id, "created_at": session.now})
            row.next_id += 1
    row.imported += len(new)
    results.store(session, new)
    return {"imported": len(new), "duplicates": len(records) - len(new)}


def _identity(x: bytes, outputs: bytes, error: str | None) -> Identity:
    return x, outputs if error is None else None
