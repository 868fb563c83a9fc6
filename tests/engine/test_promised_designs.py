"""Whatever the definition and the preset, every design that is handed out is allowed, and new."""

from decimal import Decimal
from itertools import product

import numpy as np
import pytest

from ude3 import Optimizer

DENSITY = {"oak": 0.7, "1": 2.7, "NA": 7.8, "true": 4.4}
PRESETS = [{"preset": "assisted"}, {"preset": "paper", "population": 12}]


def random_variable(name, rng):
    low = round(float(rng.uniform(0.1, 3)), 1)
    kinds = [
        {"low": low, "high": low + 4},
        {"low": low, "high": low * 300, "log": True},
        {"low": low, "high": low + 4.05, "step": float(rng.choice([0.1, 0.25, 0.7]))},
        {"low": 1, "high": int(rng.integers(2, 30)), "integer": True},
        {"values": [low, low + 0.5, low + 3, 11.0]},
        {"choices": {label: {"density": density} for label, density in DENSITY.items()}},
        {"low": low, "high": low},
    ]
    return {"name": name} | kinds[rng.integers(len(kinds))]


def is_a_value(value, variable):
    if listed := variable.get("values") or variable.get("choices"):
        return value in listed
    step = variable.get("step", 1 if variable.get("integer") else None)
    is_on_a_step = not step or (Decimal(repr(value)) - Decimal(repr(variable["low"]))) % Decimal(repr(step)) == 0
    return is_on_a_step and variable["low"] <= value <= variable["high"]


def numbers(design):
    return {name: DENSITY.get(value, value) for name, value in design.items()}


class Study:
    """Random variables under random known constraints, whose limits are set so that some design meets them all."""

    FORMULAS = ("{0} + {1} + {2}", "{0} * {1} / {2}", "{0}**2 - {1} * {2}", "({0} - {1})**2 + {2}")

    def __init__(self, rng):
        self.rng, self.objectives = rng, ["cost", "size"][: rng.integers(1, 3)]
        self.variables = [{"name": "a", "low": 0.5, "high": 9}]
        self.variables += [random_variable(name, rng) for name in "bcde"[: rng.integers(2, 5)]]
        self.witness = numbers(Optimizer({"variables": self.variables, "budget": 9, "seed": 0}).ask(1).params[0])
        self.known = [self._constraint(kind) for kind in rng.choice(["min", "max", "equals"], 2, replace=False)]

    def _constraint(self, kind):
        names = self.rng.permutation(["a", *self.rng.choice(list(self.witness)[1:], 2, replace=False)])
        formula = self.rng.choice(self.FORMULAS).format(*names)
        value = eval(formula, dict(self.witness))
        return (
            formula,
            kind,
            value + {"min": -1, "max": 1, "equals": 0}[kind] * self.rng.uniform(0.05, 0.3) * abs(value),
        )

    def optimizer(self, algorithm):
        def stated(formula):
            for name in (each["name"] for each in self.variables if "choices" in each):
                formula = formula.replace(name, name.upper())
            return "".join(f"{letter.lower()}.density" if letter.isupper() else letter for letter in formula)

        constraints = [{"name": kind, "formula": stated(formula), kind: limit} for formula, kind, limit in self.known]
        goal = {"objectives": self.objectives} if len(self.objectives) > 1 else {"objective": "cost"}
        fields = {"variables": self.variables, "constraints": [*constraints, {"name": "load", "max": 1}], **goal}
        return Optimizer(fields | {"budget": 40, "seed": 0, "algorithm": algorithm})

    def simulate(self, designs):
        x = np.log([list(numbers(design).values()) for design in designs])
        fails = np.where(np.sin(99 * x.sum(axis=1)) > 0.9, np.nan, 0)
        outputs = {"cost": ((x - 1) ** 2).sum(axis=1) + fails, "size": x.sum(axis=1), "load": x[:, 0] - x[:, 1]}
        return {name: outputs[name] for name in [*self.objectives, "load"]}

    def check(self, design):
        assert all(is_a_value(design[each["name"]], each) for each in self.variables), design
        for formula, kind, limit in self.known:
            offset = eval(formula, numbers(design)) - limit
            assert {"min": offset >= 0, "max": offset <= 0, "equals": abs(offset) <= 1e-4}[kind], (formula, design)

    def run(self, optimizer):
        """Some trials are always out. Returns the designs, as rows and by name."""
        out, rows, designs = [], [], []
        while not optimizer.finished:
            if len(batch := optimizer.ask(int(self.rng.integers(1, 9)))):
                out.append(batch)
                rows, designs = rows + batch.x.tolist(), designs + batch.params
            if len(out) > bool(len(batch)):
                told = out.pop(0)
                optimizer.tell(told.ids, outputs=self.simulate(told.params))
        for design in designs:
            self.check(design)
        return rows, designs


@pytest.mark.parametrize("algorithm", PRESETS, ids=lambda each: each["preset"])
@pytest.mark.parametrize("seed", range(6))
def test_no_design_breaks_a_bound_a_step_or_a_known_constraint_even_after_a_revision(seed, algorithm):
    study = Study(np.random.default_rng(seed))
    rows, designs = study.run(first := study.optimizer(algorithm))
    assert len(rows) == 40 or first.exhausted

    study.known[0] = study._constraint(study.known[0][1])
    study.variables[0]["low"] = max(0.9 * study.witness["a"], 0.5)
    revised = study.optimizer(algorithm)
    revised.recall(rows, outputs=study.simulate(designs))
    rows += study.run(revised)[0]
    assert len(np.unique(np.round(rows, 9), axis=0)) == len(rows)


@pytest.mark.parametrize("algorithm", PRESETS, ids=lambda each: each["preset"])
@pytest.mark.parametrize("goal", [{}, {"objectives": ["cost", "size"]}], ids=["one", "front"])
def test_a_finite_region_is_used_up_and_then_the_search_ends(algorithm, goal):
    variables = [{"name": "kind", "choices": ["x", "y", "z"]}]
    variables += [{"name": name, "low": 0, "high": 1, "step": 0.25} for name in "ab"]
    fields = {"variables": variables, "constraints": ["a + b <= 0.75"], "budget": 500, "seed": 0} | goal
    optimizer, designs = Optimizer(fields | {"algorithm": algorithm}), []
    while len(batch := optimizer.ask(4)):
        optimizer.tell(batch.ids, batch.x[:, 1:] if goal else batch.x.sum(axis=1))
        designs += map(tuple, batch.x.tolist())
    steps = [0, 0.25, 0.5, 0.75]
    assert sorted(designs) == [(kind, a, b) for kind, a, b in product(range(3), steps, steps) if a + b <= 0.75]
    assert optimizer.finished and optimizer.exhausted


@pytest.mark.parametrize("algorithm", PRESETS, ids=lambda each: each["preset"])
@pytest.mark.parametrize(
    ("known", "holds"),
    [
        ("a + b + c + d + e == 1", lambda x: abs(x.sum(axis=1) - 1) < 1e-9),
        ("a + b + c + d + e <= 0.164", lambda x: x.sum(axis=1) <= 0.164 + 1e-15),  # a millionth of the box
    ],
    ids=["fractions", "a millionth"],
)
def test_a_tiny_region_is_searched_and_never_left(known, holds, algorithm):
    fields = {"variables": dict.fromkeys("abcde", (0, 1)), "constraints": [known], "budget": 80, "seed": 0}
    optimizer, costs = Optimizer(fields | {"algorithm": algorithm}), []
    while len(batch := optimizer.ask()):
        assert holds(batch.x).all()
        costs += ((batch.x - [0.5, 0.1, 0, 0.1, 0.3]) ** 2).sum(axis=1).tolist()
        optimizer.tell(batch.ids, costs[-len(batch) :])
    assert len(costs) == 80 and min(costs) < min(costs[:12])


@pytest.mark.parametrize("algorithm", PRESETS, ids=lambda each: each["preset"])
def test_a_front_whose_variables_have_all_been_fixed_has_nothing_left_to_try(algorithm):
    fields = {"variables": {"a": (1, 1)}, "objectives": ["cost", "size"], "budget": 20, "noisy": True}
    optimizer = Optimizer(fields | {"algorithm": algorithm})
    optimizer.recall(np.ones((8, 1)), np.random.default_rng(0).random((8, 2)))
    assert (optimizer.ask(4).x == 1).all()
