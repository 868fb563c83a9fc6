"""The declared schema. Only the revisions in migrations/ create it; a test holds the two equal.

Vectors and told values are little-endian doubles in binary columns, because SQLite's REAL loses NaN
and the sign of zero. JSON is plain text, because PostgreSQL's JSONB rewrites numbers and key order.
Times are seconds since the Unix epoch.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pk",
        "fk": "%(table_name)s_%(column_0_name)s_fk",
        "uq": "%(table_name)s_%(column_0_name)s_uq",
        "ck": "%(table_name)s_%(constraint_name)s_ck",
    }
)


def _session_id() -> Column[int]:
    return Column("session_id", Integer, ForeignKey("sessions.id", ondelete="CASCADE"), primary_key=True)


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


# Narrow, because every operation locks and rewrites its session's row. `SessionRow` explains the columns.
sessions = Table(
    "sessions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    Column("uid", Text, nullable=False),
    *_required(Boolean, "paused", "exhausted"),
    *_required(BigInteger, "budget", "proposed", "leased", "evaluations", "failed", "imported"),
    *_required(BigInteger, "next_id", "recorded", "absorbed", "generation", "improvements"),
    Column("best_id", BigInteger),
    *_required(Double, "best_objective", "best_violation"),
    Column("next_expiry", Double),
    *_required(Double, "created_at", "updated_at"),
    CheckConstraint("leased >= 0 AND evaluations + leased <= proposed AND proposed <= budget", name="budget"),
)

searches = Table(
    "searches",
    metadata,
    _session_id(),
    Column("definition", Text, nullable=False),
    Column("state", LargeBinary),
)

# Trials without a result. It stays small, so an ask costs the same however long the session has run.
open_trials = Table(
    "open_trials",
    metadata,
    _session_id(),
    Column("id", BigInteger, primary_key=True),
    Column("generation", BigInteger, nullable=False),
    *_required(Integer, "attempt", "losses"),
    Column("worker", Text),
    Column("request_id", Text),
    Column("created_at", Double, nullable=False),
    Column("leased_at", Double),
    Column("expires_at", Double),  # null while queued
    Column("x", LargeBinary, nullable=False),
)

# A trial moves here with its result. The primary key is what lets it count only once.
results = Table(
    "results",
    metadata,
    _session_id(),
    Column("id", BigInteger, primary_key=True),
    Column("sequence", BigInteger, nullable=False),  # the order of arrival
    Column("generation", BigInteger),  # null if imported
    Column("attempt", Integer, nullable=False),
    Column("given_up", Boolean, nullable=False),  # failed for want of a result, so a late one is still welcome
    Column("violation", Double),  # null if failed
    Column("worker", Text),
    Column("error", Text),
    Column("created_at", Double, nullable=False),
    Column("leased_at", Double),
    Column("finished_at", Double, nullable=False),
    Column("outputs", LargeBinary, nullable=False),  # the objective, then the constraints
    Column("x", LargeBinary, nullable=False),
    Column("info", Text),
    Index("results_by_sequence", "session_id", "sequence", unique=True),
    Index(
        "results_failed",
        "session_id",
        "finished_at",
        sqlite_where=text("error IS NOT NULL"),
        postgresql_where=text("error IS NOT NULL"),
    ),
    CheckConstraint("(violation IS NULL) = (error IS NOT NULL)", name="outcome"),
)

# These two are numbered from 1 without gaps, so that a chart can read an even sample of any length.
improvements = Table(
    "improvements",
    metadata,
    _session_id(),
    Column("number", BigInteger, primary_key=True),
    *_required(BigInteger, "trial_id", "evaluations"),
    *_required(Double, "objective", "violation"),
)

generations = Table(
    "generations",
    metadata,
    _session_id(),
    Column("number", BigInteger, primary_key=True),
    Column("evaluations", BigInteger, nullable=False),
    Column("diagnostics", Text, nullable=False),
)
