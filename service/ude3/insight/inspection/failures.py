"""The latest failures, grouped by reason."""

import re
from collections import Counter, defaultdict
from typing import Any

from sqlalchemy import Row, select

from ude3.insight.inspection import View
from ude3.sessions.session import Session
from ude3.storage.tables import results

LATEST = 500
GROUPS = 8
WORKERS_NAMED = 3
REASON_LENGTH = 240

# An exit code or a signal is a reason in itself. Other numbers, in paths too, differ from trial to trial.
_NUMBER = re.compile(r"((?:code|status|signal) -?\d+)|[-+]?(?:0x[0-9a-f]+|\d+\.?\d*(?:[ed][-+]?\d+)?)", re.IGNORECASE)


def failures(session: Session) -> View:
    result = results.c
    query = select(result.id, result.worker, result.error, result.finished_at)
    query = query.where(result.session_id == session.row.id, result.error.is_not(None))
    latest = session.connection.execute(query.order_by(result.finished_at.desc()).limit(LATEST)).all()

    groups = defaultdict(list)
    for failure in latest:
        groups[_NUMBER.sub(lambda found: found[1] or "#", headline(failure.error))].append(failure)
    largest = sorted(groups.values(), key=len, reverse=True)[:GROUPS]
    return {
        "counted": len(latest),
        "partial": len(latest) == LATEST,
        "groups": [_describe(group) for group in largest],
    }


def headline(error: str) -> str:
    """The line that names the cause: the first, or the last of a Python traceback."""
    lines = error.strip().splitlines() or [""]
    line = lines[-1 if lines[0].startswith("Traceback") else 0].strip()
    return line if len(line) <= REASON_LENGTH else f"{line[:REASON_LENGTH]}…"


def _describe(group: list[Row[*tuple[Any, ...]]]) -> View:
    workers = Counter(failure.worker for failure in group if failure.worker)
    return {
        "reason": headline(group[0].error),
        "count": len(group),
        "trial_id": group[0].id,
        "workers": [name for name, _ in workers.most_common(WORKERS_NAMED)],
        "worker_count": len(workers),
    }
