"""Keeps a session's verdicts on suspect numbers, by the rule in `problem/sentinels.py`."""

from dataclasses import replace

from ude3.engine.arrays import Floats
from ude3.problem.sentinels import Suspect, suspects, unvouched
from ude3.sessions import facts
from ude3.sessions.session import Session

MOST_CLEARED = 1000  # are remembered, which spares a look through the results when one comes again


def review(session: Session, outputs: Floats) -> bool:
    """Takes in new results before they are stored. Returns whether they clear a number that was a sentinel."""
    names, problem = session.codec.names, session.problem
    if not ((seen := suspects(outputs)) or names.sentinels):
        return False
    found, cleared = (_by_column(session, each) for each in (names.sentinels, names.cleared))
    new = problem.doubted(seen) - found - cleared
    left = unvouched(found, outputs) | _unvouched_by_stored(session, unvouched(new, outputs))
    _keep(session, left, (cleared | found | new) - left)
    return not found <= left


def judge_anew(session: Session, seen: set[Suspect], *, dry_run: bool) -> bool:
    """`seen` are the suspects among all results that count. Returns whether the sentinels have changed."""
    before, doubted = _by_column(session, session.codec.names.sentinels), session.problem.doubted(seen)
    found = _unvouched_by_stored(session, doubted)
    _keep(session, found, doubted - found, dry_run=dry_run)
    return found != before


def _unvouched_by_stored(session: Session, doubted: set[Suspect]) -> set[Suspect]:
    for page in facts.pages(session, as_told=True) if doubted else ():
        if not (doubted := unvouched(doubted, page.outputs)):
            break
    return doubted


def _by_column(session: Session, listed: dict[str, list[float]]) -> set[Suspect]:
    return {(at, value) for at, name in enumerate(session.problem.output_names) for value in listed.get(name, ())}


def _keep(session: Session, found: set[Suspect], cleared: set[Suspect], *, dry_run: bool = False) -> None:
    def by_name(values: list[Suspect]) -> dict[str, list[float]]:
        listed: dict[str, list[float]] = {}
        for column, value in values:
            listed.setdefault(session.problem.output_names[column], []).append(value)
        return listed

    names = replace(
        session.codec.names, sentinels=by_name(sorted(found)), cleared=by_name(sorted(cleared)[:MOST_CLEARED])
    )
    session.rename(names, dry_run=dry_run)
