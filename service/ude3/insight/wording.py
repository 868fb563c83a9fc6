"""Trials' ids in a sentence, or in a command."""

from collections.abc import Sequence
from itertools import groupby

MOST_RANGES = 20


def id_words(ids: Sequence[int]) -> str:
    """The first of some sorted ids as the command line takes them: `1-6 9`."""
    runs = [[each for _, each in run] for _, run in groupby(enumerate(ids), lambda pair: pair[1] - pair[0])]
    return " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:MOST_RANGES])
