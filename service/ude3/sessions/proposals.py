"""Running the search: read from a snapshot, computed under no lock, and stored only if still current."""

import json
from dataclasses import dataclass

import numpy as np
from sqlalchemy import bindparam, insert, select, update

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.optimizer import Batch, Optimizer
from ude3.problem.problem import Problem
from ude3.sessions.session import Session, SessionRow, pack
from ude3.storage.statements import Appender, Statement
from ude3.storage.tables import generations, open_trials, results, searches

_search = searches.c.session_id == bindparam("session")
_STATE = Statement(select(searches.c.state).where(_search))
_SAVE = Statement(update(searches).where(_search), sets=["state"])
_UNSEEN = Statement(
    select(results.c.id, results.c.error, results.c.outputs, results.c.x).where(
        results.c.session_id == bindparam("session"), results.c.sequence > bindparam("absorbed")
    )
)
_QUEUE = Appender(open_trials, ["session_id", "id", "generation", "attempt", "losses", "created_at", "x"])
_LOG = Statement(insert(generations))


@dataclass(frozen=True)
class Snapshot:
    """The search's state, and the results that it has not seen, in id order."""

    row: SessionRow
    problem: Problem
    state: bytes | None
    ids: Ints
    x: Floats
    outputs: Floats
    failed: Bools


@dataclass(frozen=True)
class Proposal:
    basis: SessionRow
    batch: Batch
    state: bytes
    exhausted: bool
    diagnostics: dict[str, object]


def read(session: Session) -> Snapshot:
    unseen = sorted(_UNSEEN.rows(session.connection, session=session.row.id, absorbed=session.row.absorbed))
    ids, errors, outputs, x = zip(*unseen, strict=True) if unseen else ((), (), (), ())
    return Snapshot(
        session.row,
        session.problem,
        _STATE.scalar(session.connection, session=session.row.id),
        np.array(ids, dtype=np.int64),
        session.designs(x),
        session.outputs(outputs),
        np.array([error is not None for error in errors], dtype=bool),
    )


def compute(snapshot: Snapshot, wanted: int) -> Proposal:
    optimizer = Optimizer.restore(snapshot.problem, snapshot.state) if snapshot.state else Optimizer(snapshot.problem)
    optimizer.extend(snapshot.row.budget)

    objective, constraints = np.where(snapshot.failed, np.nan, snapshot.outputs[:, 0]), snapshot.outputs[:, 1:]
    own = np.isin(snapshot.ids, optimizer.awaited)
    optimizer.tell(snapshot.ids[own], objective[own], constraints[own])
    if not own.all():  # imports, and late results of trials that the search already took as failed
        optimizer.add(snapshot.x[~own], objective[~own], constraints[~own])

    batch = optimizer.ask(wanted, whole=True)
    return Proposal(snapshot.row, batch, optimizer.save(), optimizer.exhausted, optimizer.diagnostics())


def store(session: Session, proposal: Proposal) -> None:
    """Does nothing if another proposal came first, or if an import has taken its ids."""
    row, basis, batch = session.row, proposal.basis, proposal.batch
    if (row.uid, row.generation, row.next_id) != (basis.uid, basis.generation, basis.next_id):
        return
    row.generation += 1
    row.absorbed, row.exhausted = basis.recorded, proposal.exhausted
    _SAVE.run(session.connection, session=row.id, state=proposal.state)
    diagnostics = json.dumps(proposal.diagnostics)
    _LOG.run(
        session.connection,
        session_id=row.id,
        number=row.generation,
        evaluations=basis.evaluations,
        diagnostics=diagnostics,
    )
    if len(batch):
        queued = {
            "session_id": row.id,
            "generation": row.generation,
            "attempt": 0,
            "losses": 0,
            "created_at": session.now,
        }
        trials = zip(batch.ids.tolist(), pack(batch.x), strict=True)
        _QUEUE.append(session.connection, [{**queued, "id": trial_id, "x": x} for trial_id, x in trials])
        row.proposed += len(batch)
        row.next_id = int(batch.ids[-1]) + 1
