"""Answers questions about sessions. The numerics run after each read has ended, so they hold no connection."""

from collections.abc import Sequence
from typing import Any

from ude3.engine.threads import plain_arithmetic
from ude3.insight.analysis import stored
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.analysis.predictions import predict
from ude3.insight.analysis.replies import Analysis, Predictions
from ude3.insight.analysis.slices import slices
from ude3.insight.report import page, record
from ude3.sessions.registry import Registry


class Analyst:
    """For one thread at a time."""

    def __init__(self, sessions: Registry) -> None:
        self._sessions, self._explanations = sessions, stored.Explanations()

    @plain_arithmetic()
    def analysis(self, name: str, trial: int | None) -> Analysis:
        return self._explain(name, trial).analysis

    @plain_arithmetic()
    def predictions(self, name: str, designs: Sequence[Any]) -> Predictions:
        return {"predictions": predict(self._explain(name, None), designs)}

    @plain_arithmetic()
    def slices(self, name: str, trial: int | None) -> object:
        return slices(self._explain(name, trial))

    @plain_arithmetic()
    def report(self, name: str) -> tuple[str, str]:
        """The page, and the content security policy that it needs."""
        with self._sessions.read(name) as session:
            reading = stored.read(session)
            facts = record.read(session, reading.facts)
        return page.write(facts, self._explanations.of(reading).analysis), page.POLICY

    def _explain(self, name: str, trial: int | None) -> Explanation:
        with self._sessions.read(name) as session:
            reading = stored.read(session, trial)
        return self._explanations.of(reading)
