"""What `Optimizer` keeps of its results, and which of them count. A session does the same with its database."""

import numpy as np

from ude3.engine.arrays import Bools, Ints, Points
from ude3.engine.ledger import Results
from ude3.engine.order import feasibility_order
from ude3.problem import noise, sentinels
from ude3.problem.problem import Problem
from ude3.problem.ranking import leaders
from ude3.problem.repeats import design_keys, overruling_rows, standing_rows
from ude3.problem.verdicts import Verdicts

MOST_CELLS, FEWEST_LATEST = 50_000, 100  # the latest results are kept, so that a repeat of one is seen
RUNNERS_UP = 100  # in case a repeat overrules the best


class Standings:
    """`kept` are results as told, in order of arrival. All else is worked out from them."""

    def __init__(self, problem: Problem, kept: Results) -> None:
        self.plain = self.problem = problem  # the second knows the sentinels that the results have shown
        self.kept = kept
        self._suspects = sentinels.suspects(kept.outputs)
        self._find_sentinels()
        cells = len(problem.variable_names) + len(problem.output_names)
        self._latest = min(max(MOST_CELLS // cells, FEWEST_LATEST), noise.RESULTS)
        self._latest = noise.RESULTS if problem.definition.noisy else self._latest

    def add(self, results: Results) -> None:
        """They stay at the end of `kept` until the next `trim`."""
        self.kept = self.kept.join(results)
        self._suspects |= sentinels.suspects(results.outputs)
        if self._suspects:
            self._find_sentinels()

    def judge(self) -> tuple[Verdicts, Bools]:
        """The verdicts on all that are kept, and which of them may be the best."""
        verdicts = self.problem.judge(self.kept.x, self.kept.outputs)
        standing = standing_rows(self.problem, self.kept.ids, design_keys(self.kept.x), verdicts)
        return verdicts, verdicts.usable & (overruling_rows(verdicts, standing) < 0)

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
        wanted[-self._latest :] = wanted[self._leading_rows(verdicts, counts)] = True
        wanted[ranked[: 0 if self.problem.definition.noisy else RUNNERS_UP]] = True
        wanted[sentinels.vouchers(self._suspects, kept.outputs)] = True
        keys = design_keys(kept.x)
        wanted |= counts & np.isin(keys, keys[wanted & verdicts.usable & ~counts])
        self.kept = kept[wanted]
        self._suspects = sentinels.suspects(self.kept.outputs)

    def _leading_rows(self, verdicts: Verdicts, counts: Bools) -> Ints:
        rows = np.flatnonzero(counts)
        return rows[leaders(self.problem, self.kept.ids[rows], verdicts[rows])]

    def _find_sentinels(self) -> None:
        self.problem = self.plain.with_sentinels(
            sentinels.unvouched(self.plain.doubted(self._suspects), self.kept.outputs)
        )
