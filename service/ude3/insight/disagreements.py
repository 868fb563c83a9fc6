"""Notes on results that are not worth what they seem: sentinels, overruled repeats, and those of another model."""

import numpy as np
from sqlalchemy import bindparam, select

from ude3.insight.trials import finished
from ude3.problem.formulas import TWIN
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session
from ude3.storage.statements import Statement
from ude3.storage.tables import results

SHOWN = 3

_result = results.c
_LAST_OVERRULED = Statement(
    select(_result.id, _result.overruled_by)
    .where(_result.session_id == bindparam("session"), _result.overruled_by.is_not(None))
    .order_by(_result.sequence.desc())
    .limit(1)
)


def disagreements(session: Session) -> list[str]:
    return list(filter(None, [_sentinels(session), _overruled(session), _versions(session)]))


def _sentinels(session: Session) -> str:
    if not (count := session.row.sentinels):
        return ""
    found = [f"{name.removeprefix(TWIN)} = {x:g}" for name, own in session.codec.names.sentinels.items() for x in own]
    subject = f"{count} results hold" if count > 1 else "1 result holds"
    if not found:
        return f"{subject} a number that is named under sentinels, and cannot be the best."
    return (
        f"{subject} a sentinel, such as {', '.join(found[:SHOWN])}, and cannot be the best. Such a number stands for "
        "no result, since no other value is near it. If it is real, revise the definition with sentinels = false."
    )


def _overruled(session: Session) -> str:
    row = session.row
    if not row.overruled:
        return ""
    better, worse = finished(session, _LAST_OVERRULED.rows(session.connection, session=row.id)[0])
    models = {repr((each["info"] or {}).get("model")) for each in (better, worse) if "folder" in (each["info"] or {})}
    origin = ", from another version of the model" * (len(models) > 1)
    more = f" In all, {row.overruled} results are overruled." * (row.overruled > 1)
    return (
        f"One design has two results that disagree, and is judged by the worse. {_contrast(better, worse)}{origin}."
        f"{more} Set a wrong result aside with `ude3 retract`, or set noisy = true if the simulator is noisy."
    )


def _contrast(better: Trial, worse: Trial) -> str:
    """By a limit that only the worse breaks, or else by the first answer that differs."""
    one, other = ({**(each["objectives"] or {}), **(each["constraints"] or {})} for each in (better, worse))
    differing = [name for name in one if not np.isclose(one[name] or 0, other[name] or 0, rtol=1e-6, atol=0)]
    broken = [name for name in worse["violated"] if name not in better["violated"]]
    name = next(iter([*broken, *differing, *one]))
    gave = f"Trial {better['id']} gave {name} = {one[name]:.10g}, and trial {worse['id']} gave {other[name]:.10g}"
    return gave + ", which is infeasible" * bool(broken)


def _versions(session: Session) -> str:
    firsts = sorted(session.codec.names.versions.values())
    if len(firsts) < 2:
        return ""
    return (
        f"The results come from {len(firsts)} versions of the model, which begin at trials "
        f"{', '.join(map(str, firsts[:-1]))} and {firsts[-1]}. They are compared as if they were one. "
        "If an older version was wrong, simulate its best designs again with `ude3 retract --rerun`."
    )
