"""An optimizer for a host: a program, such as Optuna or Xopt, that owns the loop and decides when it ends."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ude3.adapters.axes import Axis
from ude3.engine.arrays import Floats
from ude3.optimizer import Optimizer
from ude3.problem.definition import Definition
from ude3.problem.presets import resolve
from ude3.problem.problem import Problem

DEFAULT_BUDGET = 200


@dataclass(frozen=True)
class Outcome:
    """What came of a design. `id` is that of its suggestion, if the host knows one. NaN marks a failure."""

    id: int | None
    params: Mapping[str, Any]
    values: Sequence[float]  # the objectives, then the constraints


class HostedSearch:
    """Suggests designs in the host's own values, past the budget too, and takes the result of any design."""

    def __init__(
        self,
        axes: Mapping[str, Axis],
        goals: Sequence[str],
        limits: Sequence[Mapping[str, float]],
        budget: int,
        seed: int | None,
    ) -> None:
        # The host's names stay out of the definition: they may be any text, and one may name two things.
        objectives = [{"name": f"f{index}", "goal": goal} for index, goal in enumerate(goals)]
        question: dict[str, Any] = {"objective": objectives[0]} if len(goals) == 1 else {"objectives": objectives}
        question["constraints"] = [{"name": f"c{index}", **limit} for index, limit in enumerate(limits)]
        variables = [{"name": f"x{index}", **axis.variable} for index, axis in enumerate(axes.values())]
        definition = Definition.parse({"variables": variables, **question, "budget": budget, "seed": seed})
        self._problem = Problem(resolve(definition))
        self.optimizer = Optimizer(self._problem)
        self._names = [each["name"] for each in (*objectives, *question["constraints"])]
        self._axes, self._budget = dict(axes), budget
        self._ready: dict[int, Floats] = {}  # proposed, and not yet suggested
        self._out: dict[int, Floats] = {}  # suggested, and not yet reported

    def suggest(self, count: int | None) -> dict[int, dict[str, Any]]:
        """Exactly `count` designs by id, by default one proposal's. None at all if fewer are left to try."""
        while (lacking := (1 if count is None else count) - len(self._ready)) > 0:
            needed = self.optimizer.evaluations + len(self.optimizer.awaited) + lacking
            if needed > self._budget:
                self._budget = needed
                self.optimizer.extend(needed)
            if not len(batch := self.optimizer.ask(count and lacking, whole=True)):
                return {}
            self._ready.update(zip(batch.ids.tolist(), batch.x, strict=True))
        chosen = {each: self._ready.pop(each) for each in list(self._ready)[:count]}
        self._out |= chosen
        return {each: self._decode(x) for each, x in chosen.items()}

    def report(self, outcomes: Sequence[Outcome]) -> None:
        """A design that was not suggested, or was changed by the host, counts as it was evaluated."""
        foreign, values = [], []
        for outcome in outcomes:
            x = self._encode(outcome)
            suggestion = outcome.id if outcome.id is not None else self._suggestion_at(x)
            if suggestion in self._out:
                if _same(x, self._out.pop(suggestion)):
                    self.optimizer.tell([suggestion], outputs=self._columns([outcome.values]))
                    continue
                self.optimizer.withdraw([suggestion], for_good=True)  # or the host would change it again
            if np.isfinite(x).all():
                foreign.append(x)
                values.append(outcome.values)
        if foreign:
            self._add(np.array(foreign), np.array(values, dtype=float))

    def _add(self, x: Floats, values: Floats) -> None:
        """Only a search that has not begun can learn from designs outside its bounds."""
        if not self.optimizer.generation:
            self.optimizer.recall(x, outputs=self._columns(values))
        elif (inside := ~self._problem.outside(x).any(axis=1)).any():
            self.optimizer.add(x[inside], outputs=self._columns(values[inside]))

    def _suggestion_at(self, x: Floats) -> int | None:
        return next((each for each, suggested in self._out.items() if _same(x, suggested)), None)

    def _columns(self, rows: ArrayLike) -> dict[str, Floats]:
        return dict(zip(self._names, np.array(rows, dtype=float).T, strict=True))

    def _decode(self, x: Floats) -> dict[str, Any]:
        return {name: axis.decode(number) for (name, axis), number in zip(self._axes.items(), x.tolist(), strict=True)}

    def _encode(self, outcome: Outcome) -> Floats:
        """A value that the outcome lacks is the suggested one, or else NaN."""
        suggested = self._decode(self._out[outcome.id]) if outcome.id in self._out else {}
        params = suggested | dict(outcome.params)
        return np.array(
            [axis.encode(params[name]) if name in params else math.nan for name, axis in self._axes.items()]
        )


def _same(x: Floats, suggested: Floats) -> bool:
    with np.errstate(over="ignore"):
        is_rounded = x == suggested.astype(np.float32)  # a host may keep a design in single precision
    return bool((is_rounded | (x == suggested)).all())
