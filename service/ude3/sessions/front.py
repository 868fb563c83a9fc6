"""The stored front of a session with several objectives. Objectives are minimized here."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from sqlalchemy import bindparam, select, update

from ude3.engine.arrays import Floats, Ints
from ude3.sessions.session import Session
from ude3.storage.statements import Statement
from ude3.storage.tables import fronts

_own = fronts.c.session_id == bindparam("session")
_LOAD = Statement(select(fronts.c.members).where(_own))
_SAVE = Statement(update(fronts).where(_own), sets=["members"])


@dataclass
class Front:
    ids: Ints
    columns: Floats  # a row for each objective, which is the quick way round for comparing
    farthest: Floats  # each objective's worst value among all results that have ever been members

    @classmethod
    def empty(cls, objectives: int) -> Self:
        return cls(np.empty(0, dtype=np.int64), np.empty((objectives, 0)), np.full(objectives, -np.inf))

    @classmethod
    def load(cls, session: Session) -> Self:
        count = session.problem.task.objectives
        if not (stored := _LOAD.scalar(session.connection, session=session.row.id)):
            return cls.empty(count)
        table = np.frombuffer(stored, "<f8", offset=8 * count).reshape(1 + count, -1)
        return cls(table[0].astype(np.int64), table[1:], np.frombuffer(stored, "<f8", count))

    def save(self, session: Session) -> None:
        members = np.concatenate([self.farthest, self.ids, self.columns.ravel()]).astype("<f8").tobytes()
        _SAVE.run(session.connection, session=session.row.id, members=members)

    def admit(self, trial_id: int, objectives: Floats) -> bool:
        """Takes in a feasible result unless a member beats it. Equal results are both members."""
        no_worse = (self.columns <= objectives[:, None]).all(axis=0)
        no_better = (self.columns >= objectives[:, None]).all(axis=0)
        if (no_worse & ~no_better).any():
            return False
        if (beaten := no_better & ~no_worse).any():
            self.ids, self.columns = self.ids[~beaten], self.columns[:, ~beaten]
        self.ids, self.columns = np.append(self.ids, trial_id), np.column_stack([self.columns, objectives])
        self.farthest = np.maximum(self.farthest, objectives)
        return True
