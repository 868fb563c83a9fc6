import numpy as np
import pytest

from tests.support.tasks import at_least, at_most, choice, equal, task_with
from ude3.engine.region import Region
from ude3.engine.space import Axis

UNIT = Axis(0, 1)
STRENGTH = np.array([1, 900, 3, 40, 2.0])

HARD = {
    "a ball of a millionth": ([UNIT] * 6, at_most(lambda x: ((x - 0.3) ** 2).sum(0), 0.075**2)),
    "a corner of a millionth": ([UNIT] * 10, at_most(lambda x: x.sum(0), 1)),
    "ten in rising order": ([UNIT] * 10, *[at_least(lambda x, i=i: x[i + 1] - x[i], 0.02) for i in range(9)]),
    "fractions": ([UNIT] * 5, equal(lambda x: x.sum(0), 1)),
    "fractions with no tolerance": ([UNIT] * 5, equal(lambda x: x.sum(0), 1, 0)),
    "fractions as two limits": ([UNIT] * 5, at_most(lambda x: x.sum(0), 1), at_least(lambda x: x.sum(0), 1)),
    "fractions on steps": ([Axis(0, 1, step=0.01)] * 5, equal(lambda x: x.sum(0), 1)),
    "forty fractions on steps": ([Axis(0, 1, step=0.005)] * 40, equal(lambda x: x.sum(0), 1)),
    "three hundred fractions": ([UNIT] * 300, equal(lambda x: x.sum(0), 1)),
    "two curved equalities": (
        [Axis(-5, 5)] * 4,
        equal(lambda x: (x**2).sum(0), 9, 1e-9),
        equal(lambda x: x[0] * x[1] - np.sin(x[2]), 1, 1e-9),
    ),
    "units far apart": (
        [Axis(1e-9, 1e-3, log=True), Axis(1, 1e9), Axis(0, 1e-6)],
        equal(lambda x: 1 / (x[0] * x[1]), 5000),
        at_most(lambda x: x[2] * 1e-9, 1e-19),
    ),
    "a steep formula": ([Axis(0, 10)] * 3, at_most(lambda x: np.exp(20 * x).sum(0), 20)),
    "whole coins": ([Axis(0, 200, integer=True)] * 4, equal(lambda x: np.array([7, 11, 13, 29]) @ x, 2000)),
    "a gear ratio": ([Axis(12, 90, integer=True)] * 4, equal(lambda x: x[0] * x[1] / x[2] / x[3], 0.1443)),
    "one strong choice": (
        [choice(5), Axis(0, 1, step=0.001), UNIT, Axis(1, 8, values=(1, 2, 4, 8))],
        at_least(lambda x: STRENGTH[x[0].astype(int)] * x[1] * x[2] * x[3], 7000),
    ),
    "mostly undefined": ([UNIT] * 3, at_most(lambda x: np.sqrt(x[0] - 0.9) + np.log(x[1] - 0.9), -4)),
    "kinks": ([Axis(-1, 1)] * 8, at_most(lambda x: np.abs(x - 0.2).max(0), 0.1)),
}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def region_of(axes, *known):
    return Region(task_with(axes, *known))


def holds(x, known):
    values = [(function(x.T) - target, low, high) for function, (target, low, high) in known]
    return all(((low <= value) & (value <= high)).all() for value, low, high in values)


@pytest.mark.parametrize("name", HARD)
def test_a_hard_region_is_sampled_and_repaired_into(name, rng):
    axes, *known = HARD[name]
    region = region_of(axes, *known)
    sample = region.sample(20, rng)
    repaired, found = region.repair(region.space.sample(20, rng), rng, towards=sample[0])
    x = region.space.decode(np.vstack([sample, repaired]))
    assert found.all()
    assert holds(x, known)
    assert len(np.unique(x[: len(sample)], axis=0)) >= (10 if len(axes) > 100 else 20)
    assert name == "mostly undefined" or region.repair(region.space.sample(20, rng), rng)[1].mean() > 0.7


def test_a_repair_is_the_nearest_design(rng):
    region = region_of([Axis(-2, 2)] * 3, at_most(lambda x: (x**2).sum(0), 1))
    genes = region.space.sample(50, rng)
    length = np.linalg.norm(genes, axis=1, keepdims=True)
    assert region.repair(genes, rng)[0] == pytest.approx(genes / np.maximum(length, 1), abs=1e-5)


def test_fractions_sum_to_one_exactly_and_fill_their_simplex(rng):
    x = region_of(*HARD["fractions"]).sample(200, rng)
    assert np.abs(x.sum(axis=1) - 1).max() < 1e-12
    assert x.mean(axis=0) == pytest.approx([0.2] * 5, abs=0.04)
    assert x.std(axis=0) == pytest.approx([0.163] * 5, abs=0.04)  # that of a uniform draw
    assert (x == 0).mean() < 0.15


def test_a_repair_leaves_frozen_genes_and_says_where_it_failed(rng):
    region = region_of([UNIT] * 2, at_most(lambda x: x.sum(0), 0.5))
    repaired, found = region.repair(np.array([[0.2, 0.9], [0.7, 0.9]]), rng, frozen=np.array([True, False]))
    assert found.tolist() == [True, False]
    assert repaired[0] == pytest.approx([0.2, 0.3])


@pytest.mark.parametrize("axis", [UNIT, Axis(0, 1, step=0.5), Axis(0, 1, step=0.001), Axis(1, 1)])
def test_an_empty_region_gives_no_sample(axis, rng):
    region = region_of([axis] * 4, at_least(lambda x: x.sum(0), 3), at_most(lambda x: (x**2).sum(0), 1))
    assert not len(region.sample(5, rng))


def test_the_one_allowed_design_of_a_million_is_found_without_a_slope(rng):
    code = np.array([[3], [1], [4], [1], [5], [9]])
    region = region_of([Axis(0, 9, integer=True)] * 6, at_least(lambda x: (x == code).all(0) * 1.0, 1))
    assert region.sample(5, rng).tolist() == code.T.tolist()


@pytest.mark.parametrize(("step", "total", "designs"), [(0.25, 1, 70), (0.01, 0.03, 35)])
def test_a_finite_region_is_sampled_until_it_is_used_up(step, total, designs, rng):
    region, seen = region_of([Axis(0, 1, step=step)] * 5, equal(lambda x: x.sum(0), total)), []
    while len(genes := region.sample(16, rng, lambda genes: ~np.isin(region.space.fingerprints(genes), seen))):
        seen.extend(region.space.fingerprints(genes))
    assert len(seen) == len(set(seen)) == designs
    assert region.size in (designs, region.space.size)


def test_without_known_constraints_no_formula_is_run_and_no_number_drawn(rng):
    task = task_with([UNIT, Axis(0, 5, integer=True)])
    region = Region(type(task)(task.space, task.limits, 1, formulas=lambda *_: 1 / 0))
    genes, before = task.space.sample(9, rng), rng.bit_generator.state
    repaired, found = region.repair(genes, rng)
    assert found.all()
    assert (repaired == task.space.snap(genes)).all()
    assert rng.bit_generator.state == before
