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
    *_required(BigInteger, "stamp", "revision", "form", "edits", "edits_seen", "enqueued", "retracted"),
    *_required(BigInteger, "succeeded_at", "rebuilt_at", "gained_at"),
    Column("gained_objective", Double),
    Column("gained_violation", Double),
    Column("stopped", Text),
    Column("deadline", Double),
    *_required(BigInteger, "sentinels", "overruled"),
    *_required(Boolean, "stale"),
    CheckConstraint("leased >= 0 AND evaluations + leased <= proposed AND proposed <= budget", name="budget"),
)

# Every definition that a session has had, from 1.
revisions = Table(
    "revisions",
    metadata,
    _session_id(),
    Column("number", BigInteger, primary_key=True),
    Column("created_at", Double, nullable=False),
    Column("results", BigInteger, nullable=False),  # how many there were by then
    *_required(Text, "changes", "definition"),
)

# What the places in a session's `x` and `outputs` stand for. See `Names`.
names = Table("names", metadata, _session_id(), Column("names", Text, nullable=False))

searches = Table("searches", metadata, _session_id(), Column("state", LargeBinary))

fronts = Table("fronts", metadata, _session_id(), Column("members", LargeBinary, nullable=False))

# The answers to requests that must not be carried out twice.
receipts = Table(
    "receipts", metadata, _session_id(), Column("request_id", Text, primary_key=True), *_required(Text, "reply")
)

# The trial that was queued to run each of these again, so that a second request for that makes no third run.
reruns = Table(
    "reruns", metadata, _session_id(), Column("id", BigInteger, primary_key=True), *_required(BigInteger, "rerun_id")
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
    Column("revision", Integer, nullable=False),  # under which values that are told by position are read
    Column("enqueued", Boolean, nullable=False),
    Column("job", Text),  # its batch job, as its worker last described it
)

# Trials that a revision took out of the queue after they had been handed out. A late result is still welcome.
withdrawn_trials = Table(
    "withdrawn_trials",
    metadata,
    _session_id(),
    Column("id", BigInteger, primary_key=True),
    Column("generation", BigInteger, nullable=False),
    *_required(Integer, "attempt", "revision"),
    Column("worker", Text),
    Column("created_at", Double, nullable=False),
    Column("leased_at", Double),
    Column("x", LargeBinary, nullable=False),
)

# A trial moves here with its result. The primary key is what lets it count only once.
# It holds facts: what they mean is worked out when they are read, but for the marks that `sessions/repeats.py` keeps.
results = Table(
    "results",
    metadata,
    _session_id(),
    Column("id", BigInteger, primary_key=True),
    Column("sequence", BigInteger, nullable=False),  # the order of arrival
    Column("generation", BigInteger),  # null if imported
    Column("attempt", Integer, nullable=False),
    Column("given_up", Boolean, nullable=False),  # failed for want of a result, so a late one is still welcome
    Column("worker", Text),
    Column("error", Text),
    Column("created_at", Double, nullable=False),
    Column("leased_at", Double),
    Column("finished_at", Double, nullable=False),
    Column("outputs", LargeBinary, nullable=False),
    Column("x", LargeBinary, nullable=False),
    Column("info", Text),
    Column("revision", Integer, nullable=False),
    Column("unreal", Boolean, nullable=False),  # the error is not the worker's, but that an output is not a number
    Column("evaluations", BigInteger),  # the session's, once this had arrived; null from before schema 0002
    Column("checksum", BigInteger),  # of the design that was asked, if another was simulated
    Column("retracted", Text),  # the reason
    Column("design", BigInteger, nullable=False),  # the key of `x`
    Column("is_repeat", Boolean, nullable=False),  # another result stands for this design
    Column("overruled_by", BigInteger),  # that one's id, if the two disagree
    Index("results_by_design", "session_id", "design", "is_repeat"),
    Index("results_by_sequence", "session_id", "sequence", unique=True),
    Index(
        "results_failed",
        "session_id",
        "finished_at",
        sqlite_where=text("error IS NOT NULL"),
        postgresql_where=text("error IS NOT NULL"),
    ),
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
