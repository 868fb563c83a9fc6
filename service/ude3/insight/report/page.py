"""Putting the report together. Jinja escapes every value, so users' text stays text."""

import json
from functools import cache
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from ude3 import __version__
from ude3.insight.analysis.replies import Analysis
from ude3.insight.analysis.sentences import with_error
from ude3.insight.report import charts, tables, words
from ude3.insight.report.members import members
from ude3.insight.report.record import Record
from ude3.insight.report.summary import summary

POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
DEFINITION_LENGTH = 200_000
REVISIONS, CHANGES = 30, 20


@np.errstate(all="ignore")
def write(record: Record, analysis: Analysis) -> str:
    definition = _as_json(record.status["definition"])
    template = _environment().get_template("report.html")
    return template.render(
        policy=POLICY,
        version=__version__,
        record=record,
        status=record.status,
        best=record.status["best"],
        analysis=analysis,
        summary=summary(record),
        members=members(record),
        retractions=tables.retractions(record),
        objectives=tables.objectives(record),
        variables=tables.variables(record, analysis),
        limits=tables.limits(record, analysis),
        importance=tables.importance(analysis),
        progress=charts.progress(record),
        fronts=charts.fronts(record),
        revisions=record.revisions[-REVISIONS:],
        most_changes=CHANGES,
        definition=definition if len(definition) <= DEFINITION_LENGTH else None,
    )


@cache
def _environment() -> Environment:
    loader = PackageLoader(__package__, ".")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    filters = (with_error, words.shown, words.percent, words.time, words.counted, words.listed)
    environment.filters |= {each.__name__: each for each in filters}
    return environment


def _as_json(definition: dict[str, Any]) -> str:
    """With each variable and each constraint on a line of its own."""

    def field(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    return "{\n" + ",\n".join(f'  "{key}": {field(value)}' for key, value in definition.items()) + "\n}"
