import numpy as np
import pytest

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
