"""Recognizing the flaws of real outputs: penalties, jumps, and few digits."""

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.order import Limits

MOST_DIGITS = 9
JUMP = 2.5  # times
HUGE, HUGE_JUMP = 1e10, 1e6
FEWEST_OTHERS = 5  # distinct values, to tell a penalty from an output that only has a few


def are_penalties(outputs: Floats, answers: Floats, limits: Limits) -> Bools:
    """Which of these results, all finite, are bad by so far that no model could fit them beside the others.

    They still count as told. Sentinels never come here: `Problem.for_search` gives them as failures.
    """
    found = np.zeros(len(outputs), dtype=bool)
    if len(outputs) < 2:
        return found
    objectives = answers.shape[1] - len(limits.target)
    is_bad = np.hstack(
        [answers[:, :objectives] > answers[:, :objectives].min(axis=0), limits.excess(answers[:, objectives:]) > 0]
    )
    sizes = np.abs(outputs)
    for column in sizes.T[sizes.max(axis=0) >= HUGE]:
        found |= _past_a_huge_jump(column) & is_bad.any(axis=1)
    for end in answers.max(axis=0), answers.min(axis=0):
        at_the_end = (answers == end) & is_bad
        for index in np.flatnonzero(at_the_end.sum(axis=0) > 1).tolist():
            others = np.unique(answers[~at_the_end[:, index], index])
            if len(others) >= FEWEST_OTHERS and np.abs(others - end[index]).min() > 3 * np.ptp(others):
                found |= at_the_end[:, index]
    return found


def past_jumps(values: Floats, fewest: int) -> Bools:
    """For each column: the rows past the widest gap in their differences from the first, if `fewest` lie before it."""
    changes = np.abs(values - values[0])
    ladder = np.sort(changes, axis=0)[fewest - 1 :]
    if len(ladder) < 2:
        return np.zeros(values.shape, dtype=bool)
    gaps = np.where(ladder[:-1] > 0, ladder[1:] / ladder[:-1], 0)
    past: Bools = (changes > ladder[gaps.argmax(axis=0), np.arange(values.shape[1])]) & (gaps.max(axis=0) > JUMP)
    return past


def last_digit(values: Floats) -> Floats:
    """For each column: the largest power of ten that divides every value. 0 if none does, or few values differ."""
    powers = 10 ** (np.floor(np.log10(np.abs(values).max(axis=0))) - np.arange(MOST_DIGITS)[:, None])
    counts = values[:, None] / powers
    divides = (np.abs(counts - np.rint(counts)) < 1e-6).all(axis=0)
    distinct = 1 + (np.diff(np.sort(values, axis=0), axis=0) > 0).sum(axis=0)
    digit: Floats = np.where(divides & (distinct >= FEWEST_OTHERS), powers, 0).max(axis=0)
    return digit


def _past_a_huge_jump(sizes: Floats) -> Bools:
    ladder = np.unique(sizes[sizes > 0])
    past = ladder[1:][(ladder[1:] >= HUGE) & (ladder[1:] / HUGE_JUMP >= ladder[:-1])]
    return sizes >= past.max() if len(past) else np.zeros(len(sizes), dtype=bool)
