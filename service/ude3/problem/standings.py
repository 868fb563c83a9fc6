"""What `Optimizer` keeps of its results, and which of them count. A session does the same with its database."""

import numpy as np

from ude3.engine.arrays import Bools, Ints, Points
from ude3.engine.ledger import Results
from ude3.engine.order import feasibility_order
from ude3.problem import noise
from ude3.problem.problem import Problem
from ude3.problem.ranking import leaders
from ude3.problem.repeats import design_keys, overruling_rows, standing_rows
from ude3.problem.sentinels import Suspect, suspects, unvouched, vouchers
from ude3.problem.verdicts import Verdicts

MOST_CELLS, FEWEST_LATEST = 50_000, 100  # the latest results are kept, so that a repeat of one is seen
RUNNERS_UP = 100  # in case a repeat overrules the best


class Standings:
    """`kept` are results as told, in order of arrival. All else is worked out from them, when it is first needed."""

    def __init__(self, problem: Problem, kept: Results) -> None:
        self.plain = self.problem = problem  # the second knows the sentinels that the results have shown
        self.kept, self._suspects = kept[:0], set[Suspect]()
        self._verdicts, self._keys = problem.judge(kept.x[:0], kept.outputs[:0]), design_keys(kept.x[:0])
        cells = len(problem.variable_names) + len(problem.output_names)
        fitting = min(max(MOST_CELLS // cells, FEWEST_LATEST), noise.RESULTS)
        self._latest = noise.RESULTS if problem.definition.noisy else fitting
        self.add(kept)

    def add(self, results: Results) -> None:
        """They stay at the end of `kept` until the next `trim`."""
        self.kept = self.kept.join(results)
        self._suspects |= suspects(results.outputs)
        if self._suspects:
            problem = self.problem.with_sentinels(unvouched(self.plain.doubted(self._suspects), self.kept.outputs))
            if problem is not self.problem:
                self.problem, self._verdicts, self._keys = problem, self._verdicts[:0], self._keys[:0]

    def judge(self) -> tuple[Verdicts, Bools]:
        """The verdicts on all that are kept, and which of them may be the best."""
        if len(new := self.kept[len(self._keys) :]):
            self._verdicts = self._verdicts.join(self.problem.judge(new.x, new.outputs))
            self._keys = np.append(self._keys, design_keys(new.x))
        standing = standing_rows(self.problem, self.kept.ids, self._keys, self._verdicts)
        return self._verdicts, self._verdicts.usable & (overruling_rows(self.problem, self._verdicts, standing) < 0)

    def leaders(self) -> Results:
        return self.kept[self._leading_rows(*self.judge())]

    def trim(self) -> None:
        """Keeps the latest, the leaders and those next to them, and what any verdict on these rests on."""
        kept = self.kept
        if len(kept) <= 2 * self._latest:
            return
        verdicts, counts = self.judge()
        rows, objectives = np.flatnonzero(counts), verdicts.objectives[counts] * self.problem.signs
        ranked = rows[feasibility_order(Points(objectives, objectives[:, 0], verdicts.violation[counts]))]
        wanted = np.zeros(len(kept), dtype=bool)
        wanted[-self._latest :] = True
        wanted[ranked[: 1 if self.problem.definition.noisy else RUNNERS_UP]] = True
        wanted[self._leading_rows(verdicts, counts) if len(self.problem.signs) > 1 else []] = True
        wanted[vouchers(self._suspects, kept.outputs)] = True
        wanted |= counts & np.isin(self._keys, self._keys[wanted & verdicts.usable & ~counts])
        self.kept, self._verdicts, self._keys = kept[wanted], verdicts[wanted], self._keys[wanted]
        self._suspects = self._suspects and suspects(self.kept.outputs)

    def _leading_rows(self, verdicts: Verdicts, counts: Bools) -> Ints:
        rows = np.flatnonzero(counts)
        return rows[leaders(self.problem, self.kept.ids[rows], verdicts[rows])]
