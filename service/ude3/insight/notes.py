"""What a user should know about a session and might not notice, as sentences."""

import difflib

from ude3.insight.disagreements import disagreements
from ude3.insight.noise import noisy_outputs
from ude3.problem.formulas import TWIN
from ude3.problem.verdicts import is_absent
from ude3.sessions import facts
from ude3.sessions.session import Session

LATEST = 5  # results that must all lack an output


def notes(session: Session) -> list[str]:
    found = [*_lacking_outputs(session), *disagreements(session)]
    if not session.problem.definition.noisy and (names := noisy_outputs(session)):
        found.append(
            f"The results for {', '.join(names[:5])} look noisy, so the best may only be the luckiest. If one design "
            "can give different outputs, set noisy = true."
        )
    return found


def _lacking_outputs(session: Session) -> list[str]:
    problem, row = session.problem, session.row
    latest = facts.between(session, max(row.recorded - LATEST, 0), row.recorded)
    if not len(latest := latest[~(latest.failed | latest.retracted)]):
        return []
    lacking = [name for name, gone in zip(problem.output_names, is_absent(latest.outputs).T, strict=True) if gone.all()]
    others = [*problem.variable_names, *(set(session.codec.names.outputs) - set(problem.output_names))]
    sentences = []
    for name in [name.removeprefix(TWIN) for name in lacking[:3]]:
        hint = "".join(f" Is {close!r} meant?" for close in difflib.get_close_matches(name, others, n=1))
        sentences.append(f"The latest results lack the output {name!r}, so none of them can be the best.{hint}")
    return sentences
