"""Tells a misspelt name, which no design will ever give, from one that only this design failed to give."""

import difflib
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from ude3_client._formats.text import read_text
from ude3_client._simulator.reading.findings import Reading
from ude3_client._simulator.reading.setbacks import whole_word
from ude3_client._simulator.sites.supervisor import RECORDS

_LIKENESS = 0.85
_FILES_SEARCHED = 300
_BYTES_SEARCHED = 1 << 20
_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
_AXIS = re.compile(r"^[xyz]{1,2}|[xyz]{1,2}$")


def absent(name: str, present: Iterable[str], problem: str) -> Reading:
    """The reading of a name that is not among those `present`."""
    spellings = {each.lower(): each for each in present if each.lower() != name.lower()}
    close = (spellings[each] for each in difflib.get_close_matches(name.lower(), spellings, 10, _LIKENESS))
    meant = next((each for each in close if not _are_siblings(name, each)), None)
    return Reading(problem=f"{problem}; did you mean {meant!r}?" if meant else problem, is_misspelt=bool(meant))


def is_written_in(folder: Path, name: str) -> bool:
    """Whether a small file, such as an input deck or a log, has this very name. Then the simulator knows it."""
    word = re.compile(whole_word(name), re.IGNORECASE)
    for path in islice(folder.rglob("*"), _FILES_SEARCHED):
        with suppress(OSError):
            is_small = path.is_file() and path.stat().st_size <= _BYTES_SEARCHED
            if is_small and not path.is_relative_to(folder / RECORDS) and word.search(read_text(path)):
                return True
    return False


def _are_siblings(one: str, other: str) -> bool:
    """As `t10_rise` and `t90_rise` are, or `stress_min` and `stress_max`, or `forcex` and `forcey`."""
    first, second = ([part.lower() for part in _PART.findall(name)] for name in (one, other))
    if "".join(first) == "".join(second):
        return False
    differing = set(first) ^ set(second)
    if all(part.isdigit() or len(part) <= 3 for part in differing):
        return True
    return len(one) == len(other) and _AXIS.sub("", one.lower()) == _AXIS.sub("", other.lower())
