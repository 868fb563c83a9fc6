from decimal import Decimal

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from ude3.engine.space import Axis, Space


def designs(axis, count=20_000):
    space = Space([axis])
    return space.decode(space.sample(count, np.random.default_rng(0)))[:, 0]


@pytest.mark.parametrize(
    ("axis", "choices"),
    [(Axis(-1, 2, integer=True), [-1, 0, 1, 2]), (Axis(1, 400, values=(1, 1.5, 2.5, 400)), [1, 1.5, 2.5, 400])],
)
def test_each_choice_owns_an_equal_share_of_its_axis(axis, choices):
    values, counts = np.unique(designs(axis), return_counts=True)
    assert values.tolist() == choices
    assert counts / counts.sum() == pytest.approx([0.25] * 4, abs=0.02)


def test_a_log_variable_is_uniform_in_its_logarithm():
    assert np.log10(np.quantile(designs(Axis(1e-6, 1, log=True)), [1 / 6, 0.5])) == pytest.approx([-5, -3], abs=0.1)


def test_the_ends_of_every_axis_decode_within_its_bounds():
    axes = [Axis(1e-6, 0.3, log=True), Axis(1, 7, integer=True), Axis(1, 999, log=True, integer=True), Axis(2.5, 2.5)]
    space = Space(axes)
    for design in space.decode(np.array([space.low, space.high])):
        assert all(axis.low <= value <= axis.high for axis, value in zip(axes, design, strict=True))


def test_the_grid_holds_every_design_once():
    space = Space([Axis(0, 2, integer=True), Axis(7, 7), Axis(1, 9, values=(1, 9))])
    assert space.decode(space.grid()).tolist() == [[a, 7, b] for a in (0, 1, 2) for b in (1, 9)]


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        (Axis(0, 0.45, step=0.1), [0, 0.1, 0.2, 0.3, 0.4]),
        (Axis(-0.3, 0.3, step=0.15), [-0.3, -0.15, 0, 0.15, 0.3]),
        (Axis(3, 20, step=5, integer=True), [3, 8, 13, 18]),
        (Axis(0.001, 2.2, step=0.7, log=True), [0.001, 0.701, 1.401, 2.101]),
        (Axis(1e-30, 3e-30, step=1e-30), [1e-30, 2e-30, 3e-30]),
        (Axis(1e25, 1.3e25, step=1e24), [1e25, 1.1e25, 1.2e25, 1.3e25]),
        (Axis(1, 1.4, step=0.5), [1]),
    ],
)
def test_steps_are_handed_out_as_their_shortest_decimals(axis, values):
    assert np.unique(designs(axis, 2_000)).tolist() == values
    assert Space([axis]).size == len(values)


@pytest.mark.parametrize("axis", [Axis(0.1, 4e12, step=0.001), Axis(-7, 2.0**52 - 8, step=1), Axis(0, 1, step=1e-15)])
def test_very_many_steps_are_exact_and_come_back_to_their_genes(axis):
    space = Space([axis])
    genes = space.snap(np.vstack([space.sample(500, np.random.default_rng(0)), space.low, space.high]))
    x = space.decode(genes)
    first, step = Decimal(repr(axis.low)), Decimal(repr(axis.step))
    assert x[:, 0].tolist() == [float(first + step * int(index)) for index in genes[:, 0]]
    assert (space.encode(x) == genes).all()
    assert x[-2:, 0].tolist() == [axis.low, axis.high]


def test_a_log_variable_in_steps_is_uniform_in_its_logarithm():
    assert np.median(designs(Axis(1, 10_000, log=True, step=0.01))) == pytest.approx(100, rel=0.15)


MIXED = [
    Axis(1, 100, log=True),
    Axis(1, 3, step=0.5),
    Axis(1, 10, values=(1, 2, 10)),
    Axis(0, 2, values=(0, 1, 2), unordered=True),
    Axis(7, 7),
    Axis(2, 9, step=0.25, log=True),
]
A_DESIGN = [10, 1.5, 2, 1, 7, 2.75]


def changed(column, value):
    return np.array([[*A_DESIGN[:column], value, *A_DESIGN[column + 1 :]]], dtype=float)


@pytest.mark.parametrize(
    ("column", "value"), [(0, 101), (0, 0.5), (1, 1.6), (1, 3.5), (2, 6), (2, 10.1), (2, -4), (5, 2.8), (5, 1.75)]
)
def test_a_design_outside_or_between_has_genes_that_lead_back_to_it(column, value):
    space, x = Space(MIXED), changed(column, value)
    assert space.inside(space.encode(np.vstack([A_DESIGN, x]))).tolist() == [True, False]
    assert space.relax(space.encode(x)) == pytest.approx(x)


@pytest.mark.parametrize(("column", "value"), [(0, -1), (0, 0), (1, np.nan), (3, np.nan), (3, 0.5), (3, 3), (4, 8)])
def test_a_design_that_no_gene_stands_for_has_nan(column, value):
    space = Space(MIXED)
    genes = space.encode(changed(column, value))
    assert np.isnan(genes).any()
    assert not space.inside(genes).any()


def test_a_shift_moves_discrete_variables_by_whole_values_as_far_as_their_ends():
    space = Space(MIXED)
    shifted = space.shift(space.encode(np.array([A_DESIGN])), np.array([1, -5, 1, 1, 2]))
    assert space.decode(shifted)[0] == pytest.approx([10, 1, 10, 2, 7, 3.25])


def test_any_two_choices_are_equally_far_apart():
    space = Space([Axis(0, 3, values=(0, 1, 2, 3), unordered=True)])
    assert pdist(space.coordinates(space.grid())) == pytest.approx([1] * 6)


def test_a_logarithmic_variable_is_handed_out_exactly_on_its_bounds():
    space = Space([Axis(0.1, 20, log=True)])
    assert space.decode(np.array([space.low, space.high])).tolist() == [[0.1], [20]]
