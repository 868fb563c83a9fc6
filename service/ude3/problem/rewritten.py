"""Recognising a constraint that is written as a text, whose name changes whenever its limit does."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from ude3.problem.criteria import constraint_from_text
from ude3_client._formats.formula import parse_comparison

Fields = Mapping[str, Any]
_SIDES = ("min", "max", "equals")


def rewritten(old: Mapping[str, Fields], new: Mapping[str, Fields]) -> dict[str, str]:
    """For each new name that stands for an old constraint, the old name. The closest likeness is paired first."""
    gone = {name: each for name, each in old.items() if name not in new}
    added = {name: each for name, each in new.items() if name not in old}
    texts = {name for name, each in (gone | added).items() if is_text(each)}
    formerly: dict[str, str] = {}
    likenesses: tuple[Callable[[Fields], Hashable], ...] = (_limits, _limited, _formula, _left_side)
    for likeness in likenesses:
        alike = defaultdict(list)
        for name, each in gone.items():
            alike[likeness(each)].append(name)
        for name, each in list(added.items()):
            candidates = alike[likeness(each)]
            if former := next((other for other in candidates if texts & {name, other}), None):
                formerly[name] = former
                candidates.remove(former)
                del gone[former], added[name]
    return formerly


def is_text(constraint: Fields) -> bool:
    """Whether its name says all of it, as `stress <= 250` does."""
    try:
        return "formula" in constraint and _limits(constraint_from_text(constraint["name"])) == _limits(constraint)
    except ValueError:
        return False


def limits_the_same(one: Fields, other: Fields) -> bool:
    """Whether both limit one formula from the same side."""
    return _limited(one) == _limited(other)


def _limits(constraint: Fields) -> Hashable:
    return _formula(constraint), *map(constraint.get, _SIDES)


def _limited(constraint: Fields) -> Hashable:
    return _formula(constraint), *(side in constraint for side in _SIDES)


def _formula(constraint: Fields) -> str:
    return _unspaced(constraint.get("formula") or constraint["name"])


def _left_side(constraint: Fields) -> str:
    """In `stress <= 0.9 * strength`, the limit is a part of the formula."""
    if is_text(constraint) and (left := parse_comparison(constraint["name"])[0]).names:
        return _unspaced(left.text)
    return _formula(constraint)


def _unspaced(text: str) -> str:
    return "".join(text.split())
