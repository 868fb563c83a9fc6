"""Each step of UDE-III, checked against its rule."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ude3 import Optimizer
from ude3.engine.arrays import Points, Trials
from ude3.engine.paper.adaptation import StrategyRecord, SuccessMemory
from ude3.engine.paper.epsilon import EpsilonLevel
from ude3.engine.paper.population import Population
from ude3.engine.paper.variation import (
    CURRENT_TO_PBEST,
    CURRENT_TO_RAND,
    RAND,
    crossover_mask,
    mutate,
    ranked_parents,
    repair_bounds,
)
from ude3.engine.parameters import Parameters
from ude3.engine.space import Axis, Space


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def population_of(objective, violation=0.0, *, dimension=3, **parameters):
    size = len(objective)
    space = Space([Axis(-100, 100)] * dimension)
    population = Population.vacant(space, Parameters(population=size, **parameters), np.random.default_rng(1))
    population.members.objective[:], population.members.violation[:] = objective, violation
    return population


def tell(population, slots, objective, violation=0.0, **columns):
    """Selects among made-up results. Each trial's genes are its objective, so that it can be recognized."""
    objective = np.array(objective, dtype=float)
    genes = np.repeat(objective[:, None], population.space.dimension, axis=1)
    trials = Trials.unbred(genes, np.array(slots))
    for column, values in ({"strategy": RAND, "scale": 0.5} | columns).items():
        getattr(trials, column)[:] = values
    population.select(trials, Points(genes, objective, np.zeros(len(slots)) + violation), np.random.default_rng(2))


def test_migration_puts_the_best_in_feasibility_order_on_top(rng):
    population = population_of([5, -9, 3, 4, 8, 7, 6, -8], [0, 2, 0, 0, 0, 0, 0, 1])
    population.epsilon.level = 10  # migration takes no notice of it
    plan = population.plan_generation(rng)
    assert plan.slot[plan.top].tolist() == [2, 2, 2, 3, 3, 3]
    assert plan.slot[~plan.top].tolist() == [0, 6, 5, 4, 7, 1]


def test_top_members_try_every_strategy_and_the_others_follow_the_odds(rng):
    population = population_of(range(100), learning_period=1)
    population.odds.record(np.array([0, 1, 2]), np.array([False, True, False]))
    plan = population.plan_generation(rng)
    assert len(plan) == 150
    assert plan.strategy[:75].tolist() == [0, 1, 2] * 25
    assert (plan.strategy[75:] == CURRENT_TO_RAND).mean() > 0.9


def mutants_in_a_basis(strategy, rng, replaced=0):
    """With unit vectors as members, a mutant's coordinates are the weights of its parents. F is 0.3."""
    basis, count = np.eye(20 + replaced), 2000
    places = np.full(count, 10)
    return mutate(
        basis[places],
        places,
        np.full(count, strategy),
        np.full(count, 0.3),
        basis[:20],
        basis[20:],
        np.arange(count) % 2,
        rng,
    )


def test_rand_1_adds_a_scaled_difference_to_a_third_member(rng):
    mutants = mutants_in_a_basis(RAND, rng)
    assert (mutants[:, 10] == 0).all()
    assert np.allclose(np.sort(mutants)[:, [0, -2, -1]], [-0.3, 0.3, 1])


def test_current_to_rand_moves_a_uniform_share_towards_another_member(rng):
    mutants = mutants_in_a_basis(CURRENT_TO_RAND, rng)
    share = 1 - mutants[:, 10]
    assert np.allclose(np.quantile(share, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], atol=0.04)
    assert np.isclose(mutants, share[:, None]).any(axis=1).all()
    assert np.allclose(mutants.min(axis=1), -0.3)


def test_current_to_pbest_moves_towards_the_best_and_draws_on_replaced_parents(rng):
    mutants = mutants_in_a_basis(CURRENT_TO_PBEST, rng, replaced=18)
    assert np.allclose(mutants[:, 10], 0.7)
    assert (mutants[:, :2].max(axis=1) >= 0.3 - 1e-9).mean() > 0.95
    assert (mutants[:, 20:] <= 0).all()
    assert (mutants[:, 20:] < 0).any(axis=1).mean() == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize("top", [True, False])
def test_pbest_is_among_the_best_in_feasibility_order_whatever_epsilon_overlooks(rng, top):
    population = population_of(-np.arange(20), [*np.linspace(0, 1, 19), 5], dimension=20)
    population.members.genes[:], population.epsilon.level = np.eye(20), 1
    plan = replace(Trials.unbred(np.zeros((3000, 20)), 10), strategy=np.full(3000, CURRENT_TO_PBEST))
    plan.top[:] = top
    pull = population.breed(plan, rng).genes.mean(axis=0)
    assert set(np.flatnonzero(pull > 0.07)) - {10} == {0, 1}


def test_current_to_rand_alone_has_no_crossover(rng):
    population = population_of(range(40), dimension=30)
    population.memory.crossover_rate[:] = -1
    trials = population.breed(population.plan_generation(rng), rng)
    changed = (trials.genes != population.members.genes[trials.slot]).sum(axis=1)
    assert (changed == np.where(trials.strategy == CURRENT_TO_RAND, 30, 1)).all()


def test_binomial_crossover_takes_each_coordinate_with_probability_cr(rng):
    assert crossover_mask("binomial", np.full(4000, 0.3), 10, rng).sum(axis=1).mean() == pytest.approx(3.7, abs=0.1)


def test_exponential_crossover_takes_one_run_that_may_wrap(rng):
    mask = crossover_mask("exponential", np.full(4000, 0.75), 60, rng)
    assert ((mask & ~np.roll(mask, 1, axis=1)).sum(axis=1) == 1).all()
    assert mask.sum(axis=1).mean() == pytest.approx(4, abs=0.2)
    assert (mask[:, 0] & mask[:, -1]).any()


@pytest.mark.parametrize(("variables", "crossover"), [(99, "binomial"), (100, "exponential")])
def test_crossover_is_exponential_from_a_hundred_variables(variables, crossover):
    definition = {"variables": {f"x{i}": (0, 1) for i in range(variables)}, "budget": 9, "algorithm": "paper"}
    assert Optimizer(definition).definition["algorithm"]["crossover"] == crossover


def test_parents_are_distinct_and_two_are_drawn_by_rank(rng):
    targets = np.full(40_000, 9)
    r1, r2, r3 = ranked_parents(targets, 10, rng)
    assert (np.diff(np.sort([targets, r1, r2, r3], axis=0), axis=0) > 0).all()
    assert np.allclose(np.bincount(r1) / len(r1), np.arange(9, 0, -1) / 45, atol=0.01)
    assert (r2 == 0).mean() > 5 * (r2 == 8).mean()
    assert (r3 == 8).mean() > (r3 == 0).mean()


def test_breeding_favours_the_best_members_wherever_their_slots_are(rng):
    population = population_of(np.arange(50)[::-1], dimension=1)
    population.members.genes[:, 0] = population.members.objective
    population.memory.scale[:] = 0.01
    plan = replace(Trials.unbred(np.zeros((3000, 1)), 0), strategy=np.full(3000, RAND))
    assert np.median(population.breed(plan, rng).genes) < 19


def test_f_is_cauchy_and_cr_is_normal_around_their_strategys_memory(rng):
    memory = SuccessMemory.fresh(5)
    memory.scale[1], memory.crossover_rate[1] = 0.9, 0.95
    scale, rate = memory.draw(np.zeros(40_000, dtype=int), rng)
    assert scale.min() > 0
    assert (scale == 1).mean() == pytest.approx(0.067, abs=0.01)  # the capped tail, which no normal has
    assert (abs(scale - 0.5) < 0.1).mean() == pytest.approx(0.533, abs=0.01)
    assert (rate.mean(), rate.std()) == pytest.approx((0.5, 0.1), abs=0.005)
    scale, rate = memory.draw(np.ones(4000, dtype=int), rng)
    assert (np.median(scale), np.median(rate), rate.max()) == pytest.approx((0.9, 0.95, 1), abs=0.02)


def test_a_coordinate_past_a_bound_moves_halfway_from_the_target_to_it():
    repaired = repair_bounds(np.array([[-5, 7, 0.3]]), np.array([[0.5, 0.5, 0.5]]), np.zeros(3), np.ones(3))
    assert repaired.tolist() == [[0.25, 0.75, 0.3]]


def test_bred_trials_stay_strictly_inside_the_box(rng):
    population = population_of(range(100))
    assert abs(population.breed(population.plan_generation(rng), rng).genes).max() < 100


def test_epsilon_falls_to_e_to_the_minus_six_at_half_the_budget_and_then_to_zero():
    epsilon = EpsilonLevel()
    epsilon.start(50.0, cap=33)
    epsilon.advance(0.5)
    assert epsilon.level == pytest.approx(math.exp(-6))
    epsilon.advance(0.501)
    assert epsilon.level == 0


@pytest.mark.parametrize(("initial", "exponent"), [(1e30, 33), (1e-9, 1), (0, 1)])
def test_epsilons_exponent_is_capped_and_positive(initial, exponent):
    epsilon = EpsilonLevel()
    epsilon.start(initial, cap=33)
    assert epsilon.exponent == exponent


def test_epsilon_starts_from_the_largest_violation_and_extending_never_raises_it():
    definition = {"variables": {"x": (0, 9)}, "constraints": {"g": {"max": 0}}, "budget": 1000, "algorithm": "paper"}
    optimizer = Optimizer(definition)
    first = optimizer.ask()
    optimizer.tell(first.ids, first.x, np.where(first.ids[:, None] == 1, np.nan, first.x))
    second = optimizer.ask()
    largest = first.x[1:].max()
    level = optimizer.diagnostics()["epsilon"]
    assert level == pytest.approx(largest * 0.9 ** ((math.log(largest) + 6) / math.log(2)))
    optimizer.extend(10**6)
    optimizer.tell(second.ids, second.x, second.x)
    optimizer.ask()
    assert optimizer.diagnostics()["epsilon"] == level


def test_a_trial_replaces_its_target_when_no_worse_in_epsilon_order():
    population = population_of([5, 5, 5, 5, 5], [0, 0, 3, 3, 0])
    population.epsilon.level = 1
    before = population.members.genes.copy()
    tell(population, [0, 1, 2, 3, 4], [4, 4, 9, 6, 5], [0.5, 2, 2, 3, 0])
    assert population.members.objective.tolist() == [4, 5, 9, 5, 5]
    assert population.members.genes[4, 0] == 5
    assert sorted(population.replaced.tolist()) == sorted(before[[0, 2, 4]].tolist())


def test_between_equal_objectives_within_epsilon_the_violation_decides():
    population = population_of([5, 5, 5, 5], 0.5)
    population.epsilon.level = 1
    tell(population, [0, 1], [5, 5], [0.2, 0.8])
    assert population.members.violation.tolist() == [0.2, 0.5, 0.5, 0.5]


def test_a_top_members_trials_are_narrowed_in_feasibility_order_first():
    population = population_of([5, 5, 5, 5])
    population.epsilon.level = 1
    tell(population, [0, 0, 0], [1, 4, 2], [0.5, 0, 0.1], top=True, strategy=[0, 1, 2])
    assert population.members.objective[0] == 4


def test_replaced_parents_are_kept_up_to_the_populations_size():
    population = population_of([9, 9, 9, 9])
    for objective in (8, 7, 6):
        tell(population, range(4), [objective] * 4)
    assert len(population.replaced) == 4


def test_memories_learn_weighted_means_from_strictly_better_top_trials_only():
    population = population_of([10, 10, 10, 10], [0, 5, 0, 0])
    columns = {"top": [1, 1, 1, 0], "scale": [0.2, 0.8, 0.9, 0.9], "crossover_rate": [0.1, 0.5, 0.9, 0.9]}
    tell(population, range(4), [9, 99, 10, 0], [0, 2, 0, 0], **columns)  # gains of 1 and 3, a tie, a bottom trial
    memory = population.memory
    assert memory.scale[RAND] == pytest.approx([(0.04 + 3 * 0.64) / (0.2 + 3 * 0.8), 0.5, 0.5, 0.5, 0.5])
    assert memory.crossover_rate[RAND, 0] == pytest.approx((0.1 + 3 * 0.5) / 4)
    assert (memory.scale[1:] == 0.5).all()
    tell(population, [0], [1], top=True, scale=0.3)
    assert memory.scale[RAND, 1] == pytest.approx(0.3)


def test_a_top_trial_teaches_even_when_a_sibling_beat_it():
    population = population_of([10, 10, 10, 10])
    tell(population, [0, 0, 0], [1, 2, 11], top=True, strategy=[0, 1, 2], scale=0.9)
    assert population.memory.scale[:, 0] == pytest.approx([0.9, 0.9, 0.5])


def test_the_best_of_three_wins_on_top_and_beating_the_target_wins_below():
    population = population_of([1, 5, 5, 5])
    tell(population, [0, 0, 0, 1, 2], [4, 3, 9, 4, 5], top=[1, 1, 1, 0, 0], strategy=[0, 1, 2, 2, 0])
    assert population.odds.wins[0].tolist() == [0, 1, 1]
    assert population.odds.tries[0].tolist() == [2, 1, 2]


def test_odds_are_equal_for_a_learning_period_and_then_follow_the_last_one():
    record, strategies = StrategyRecord.fresh(2), np.array([0, 1, 2, 2])
    record.record(strategies, np.array([True, False, False, False]))
    assert record.probabilities() == pytest.approx([1 / 3] * 3)
    for _ in range(2):
        record.record(strategies, np.array([False, True, True, False]))
    assert record.probabilities() == pytest.approx(np.array([0.01, 1.01, 0.51]) / 1.53)


def test_the_worst_stagnant_member_is_replaced_from_the_archive_once_enough_are_stagnant():
    population = population_of([1, 2, 3, 90], stagnation_generations=2)
    tell(population, range(4), [50, 51, 52, 89])
    tell(population, [0, 1, 3], [60, 61, 88])  # two of four are stagnant: not more than half
    assert population.members.objective.tolist() == [1, 2, 3, 88]
    tell(population, [2], [np.inf], np.inf)
    assert population.stagnation.archive.objective.tolist() == [50, 51, 52, 60]
    assert population.members.objective[[0, 1, 3]].tolist() == [1, 2, 88]
    assert population.members.objective[2] in (50, 51, 52, 60)
    assert population.stagnation.idle.tolist() == [2, 2, 0, 0]


def test_the_best_ever_outlives_its_place_in_the_population():
    definition = {"variables": {"x": (0, 1)}, "constraints": {"g": {"max": 0}}, "budget": 10**6}
    optimizer = Optimizer(definition | {"algorithm": {"preset": "paper", "population": 4}})
    first = optimizer.ask()
    optimizer.tell(first.ids, [5, 6, 7, 8], [0, 9, 9, 9])
    for _ in range(3):  # slightly infeasible and far better, so within ε these replace every member
        batch = optimizer.ask()
        optimizer.tell(batch.ids, -batch.ids, np.full(len(batch), 0.1))
    assert (optimizer.best.id, optimizer.best.objective, optimizer.best.feasible) == (1, 5, True)


def test_the_presets_numbers_are_those_that_the_documented_figures_were_measured_with():
    variables, constraints = {"a": (-5, 5), "b": (-5, 5)}, {"c": {"equals": 1}}
    optimizer = Optimizer(
        {"variables": variables, "constraints": constraints, "budget": 3000, "seed": 0, "algorithm": "paper"}
    )
    while batch := optimizer.ask():
        optimizer.tell(batch.ids, (batch.x**2).sum(axis=1), batch.x.sum(axis=1))
    assert (optimizer.best.id, optimizer.best.x) == (2638, pytest.approx([0.4841597336004446, 0.5159055268746238]))
