"""One session, as one transaction sees it."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from sqlalchemy import Connection

from ude3.engine.arrays import Floats
from ude3.problem.problem import Problem
from ude3.sessions.replies import SessionState


@dataclass
class SessionRow:
    """The columns of the `sessions` table, in its order."""

    id: int
    name: str
    uid: str  # tells this session from an earlier one of the same name
    paused: bool = False
    exhausted: bool = False  # every design that exists has been proposed
    budget: int = 0
    proposed: int = 0
    leased: int = 0
    evaluations: int = 0
    failed: int = 0
    imported: int = 0
    next_id: int = 1
    recorded: int = 0  # the last `sequence` given to a result
    absorbed: int = 0  # the last `sequence` that the search has seen
    generation: int = 0
    improvements: int = 0
    best_id: int | None = None
    best_objective: float = 0.0
    best_violation: float = 0.0
    next_expiry: float | None = None  # no lease ends before this
    created_at: float = 0.0
    updated_at: float = 0.0

    @property
    def queued(self) -> int:
        return self.proposed - self.evaluations - self.leased

    @property
    def all_proposed(self) -> bool:
        return self.exhausted or self.proposed == self.budget

    @property
    def state(self) -> SessionState:
        if self.all_proposed and self.evaluations == self.proposed:
            return "finished"
        return "paused" if self.paused else "running"


@dataclass
class Session:
    connection: Connection
    row: SessionRow
    problem: Problem
    now: float

    @property
    def needs_proposal(self) -> bool:
        """This condition is the only difference between the two schedules."""
        row = self.row
        at_barrier = self.problem.definition.schedule == "generational" and row.leased > 0
        return not (row.paused or row.queued or row.all_proposed or at_barrier)

    def checksum(self, x: bytes) -> int:
        """Ids are used again after a delete or a restored backup; this ties a result to its design."""
        return zlib.crc32(x, zlib.crc32(self.row.uid.encode()))

    def designs(self, blobs: Iterable[bytes]) -> Floats:
        return _unpack(blobs, len(self.problem.variable_names))

    def outputs(self, blobs: Iterable[bytes]) -> Floats:
        """One row a result: the objective, then the constraints."""
        return _unpack(blobs, 1 + len(self.problem.constraint_names))


def pack(rows: Floats) -> list[bytes]:
    return [row.tobytes() for row in rows.astype("<f8", copy=False)]


def _unpack(blobs: Iterable[bytes], width: int) -> Floats:
    return np.frombuffer(b"".join(blobs), "<f8").reshape(-1, width)
