"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "sessions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False, unique=True),
        *required(sa.Text, "uid"),
        *required(sa.Boolean, "paused", "exhausted"),
        *required(sa.BigInteger, "budget", "proposed", "leased", "evaluations", "failed", "imported"),
        *required(sa.BigInteger, "next_id", "recorded", "absorbed", "generation", "improvements"),
        sa.Column("best_id", sa.BigInteger),
        *required(sa.Double, "best_objective", "best_violation"),
        sa.Column("next_expiry", sa.Double),
        *required(sa.Double, "created_at", "updated_at"),
        sa.CheckConstraint("leased >= 0 AND evaluations + leased <= proposed AND proposed <= budget", name="budget"),
    )
    op.create_table("searches", session_id(), *required(sa.Text, "definition"), sa.Column("state", sa.LargeBinary))
    op.create_table(
        "open_trials",
        session_id(),
        sa.Column("id", sa.BigInteger, primary_key=True),
        *required(sa.BigInteger, "generation"),
        *required(sa.Integer, "attempt", "losses"),
        sa.Column("worker", sa.Text),
        sa.Column("request_id", sa.Text),
        *required(sa.Double, "created_at"),
        sa.Column("leased_at", sa.Double),
        sa.Column("expires_at", sa.Double),
        *required(sa.LargeBinary, "x"),
    )
    op.create_table(
        "results",
        session_id(),
        sa.Column("id", sa.BigInteger, primary_key=True),
        *required(sa.BigInteger, "sequence"),
        sa.Column("generation", sa.BigInteger),
        *required(sa.Integer, "attempt"),
        *required(sa.Boolean, "given_up"),
        sa.Column("violation", sa.Double),
        sa.Column("worker", sa.Text),
        sa.Column("error", sa.Text),
        *required(sa.Double, "created_at"),
        sa.Column("leased_at", sa.Double),
        *required(sa.Double, "finished_at"),
        *required(sa.LargeBinary, "outputs", "x"),
        sa.Column("info", sa.Text),
        sa.CheckConstraint("(violation IS NULL) = (error IS NOT NULL)", name="outcome"),
    )
    op.create_index("results_by_sequence", "results", ["session_id", "sequence"], unique=True)
    if op.get_bind().dialect.name == "postgresql":
        # Statistics say that a new session has no rows, and the planner then scans it whole by any index.
        op.execute("ALTER TABLE results ALTER COLUMN session_id SET STATISTICS 0")
        op.execute("ALTER TABLE searches ALTER COLUMN state SET STORAGE EXTERNAL")  # floats do not compress
    failed = sa.text("error IS NOT NULL")
    op.create_index(
        "results_failed",
        "results",
        ["session_id", "finished_at"],
        sqlite_where=failed,
        postgresql_where=failed,
    )
    op.create_table(
        "improvements",
        session_id(),
        sa.Column("number", sa.BigInteger, primary_key=True),
        *required(sa.BigInteger, "trial_id", "evaluations"),
        *required(sa.Double, "objective", "violation"),
    )
    op.create_table(
        "generations",
        session_id(),
        sa.Column("number", sa.BigInteger, primary_key=True),
        *required(sa.BigInteger, "evaluations"),
        *required(sa.Text, "diagnostics"),
    )


def session_id() -> sa.Column[int]:
    return sa.Column("session_id", sa.Integer, sa.ForeignKey("sessions.id", ondelete="CASCADE"), primary_key=True)


def required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]
