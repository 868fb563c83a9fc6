"""Keeps an answer that takes a model, or a look at every result, for as long as it holds."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ude3.sessions.session import Session

KEPT_ANSWERS = 512

Answer = TypeVar("Answer")
_answers: dict[Hashable, Any] = {}


def kept(session: Session, question: Hashable, work_out: Callable[[], Answer]) -> Answer:
    """The `question` names all that the answer depends on, beyond the definition and which results count."""
    row = session.row
    key = (row.uid, row.stamp, row.edits, session.problem, question)
    try:
        answer: Answer = _answers[key]
    except KeyError:
        if len(_answers) >= KEPT_ANSWERS:
            _answers.clear()
        answer = _answers[key] = work_out()
    return answer
