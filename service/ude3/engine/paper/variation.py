"""How trial vectors are made: parents (V-H), strategies (V-A), crossover (V-B) and bounds."""

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.parameters import Crossover

STRATEGIES = ("rand/1", "current-to-rand/1", "current-to-pbest/1")
RAND, CURRENT_TO_RAND, CURRENT_TO_PBEST = range(len(STRATEGIES))
FEWEST_PARENTS = 4  # a target and three others


def draw_unlike(weights: Ints, rng: np.random.Generator, *taken: Ints) -> Ints:
    """For each row an index drawn by weight, other than that row's in `taken`.

    A ticket is drawn among the weights that are left, and then stepped over those that are taken.
    """
    ends, others = weights.cumsum(), np.array(taken)
    others.sort(axis=0)
    gaps = weights.take(others)
    ticket = (rng.random(others.shape[1]) * (ends[-1] - gaps.sum(axis=0))).astype(np.int64)
    for start, gap in zip(ends.take(others) - gaps, gaps, strict=True):
        ticket += gap * (ticket >= start)
    drawn: Ints = ends.searchsorted(ticket, side="right")
    return drawn


def uniform_weights(count: int, places: int) -> Ints:
    """Equal weights for the first `count` places. A vacant target's place lies beyond them."""
    return (np.arange(max(count, places)) < count).astype(np.int64)


def ranked_parents(targets: Ints, members: int, rng: np.random.Generator) -> tuple[Ints, Ints, Ints]:
    """Places in the ranking: r1 and r2 with weight NP - rank, r3 uniformly, all unlike the target."""
    uniform = uniform_weights(members, targets.max() + 1)
    by_rank = uniform * (members - 1 - np.arange(len(uniform)))
    r1 = draw_unlike(by_rank, rng, targets)
    r2 = draw_unlike(by_rank, rng, targets, r1)
    return r1, r2, draw_unlike(uniform, rng, targets, r1, r2)


def mutate(
    x: Floats,
    places: Ints,
    strategy: Ints,
    scale: Floats,
    ranked: Floats,
    replaced: Floats,
    pbest: Ints,
    rng: np.random.Generator,
    choices: Ints | None = None,
) -> Floats:
    """A mutant for each target `x`, which stands at `places` among the members' `ranked` genes.

    Each strategy has the form x + pull (guide - x) + F (x_r2 - tail); rand/1 starts from its guide.
    `choices` is how many each variable has, if they are unordered, and else 0.
    """
    count, members = len(x), len(ranked)
    r1, r2, r3 = ranked_parents(places, members, rng)
    donors = np.concatenate([ranked, replaced])
    donor = draw_unlike(uniform_weights(len(donors), places.max() + 1), rng, places, r2)

    greedy = strategy == CURRENT_TO_PBEST
    guide = ranked.take(np.where(greedy, pbest, r1), 0)
    tail = donors.take(np.where(greedy, donor, r3), 0)
    pull = np.where(greedy, scale, rng.random(count))
    base = np.where((strategy == RAND)[:, None], guide, x + pull[:, None] * (guide - x))
    head = ranked.take(r2, 0)
    mutants: Floats = base + scale[:, None] * (head - tail)
    if choices is not None and (at := choices > 0).any():
        # Beyond the paper. No choice lies between two others, so the pull and F become chances: that of taking the
        # guide's choice, and that of drawing any one where the two other parents differ.
        follows, strays, drawn = rng.random((3, count, at.sum()))
        kept = np.where(follows < np.where(strategy == RAND, 1, pull)[:, None], guide[:, at], x[:, at])
        differ = np.rint(head[:, at]) != np.rint(tail[:, at])
        mutants[:, at] = np.where(differ & (strays < scale[:, None]), np.floor(drawn * choices[at]), kept)
    return mutants


def crossover_mask(kind: Crossover, rate: Floats, dimension: int, rng: np.random.Generator) -> Bools:
    """Which coordinates come from the mutant. At least one always does."""
    chosen = rng.random((len(rate), dimension)) < rate[:, None]
    first = rng.integers(dimension, size=len(rate))
    if kind == "binomial":
        chosen[np.arange(len(rate)), first] = True
        return chosen
    length = 1 + np.logical_and.accumulate(chosen[:, 1:], axis=1).sum(axis=1)
    run: Bools = (np.arange(dimension) - first[:, None]) % dimension < length[:, None]
    return run


def repair_bounds(trials: Floats, targets: Floats, low: Floats, high: Floats) -> Floats:
    """A coordinate past a bound moves to the midpoint of that bound and the target's coordinate."""
    inside = np.minimum(np.maximum(trials, low), high)
    return np.where(inside == trials, trials, (inside + targets) / 2)
