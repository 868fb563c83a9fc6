"""Results know their design's key and their reruns. Sessions count their sentinels and overruled results."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    add("results", sa.BigInteger, design="0")
    add("results", sa.Boolean, is_repeat="false")
    op.add_column("results", sa.Column("overruled_by", sa.BigInteger))
    op.create_index("results_by_design", "results", ["session_id", "design", "is_repeat"])
    add("sessions", sa.BigInteger, sentinels="0", overruled="0")
    add("sessions", sa.Boolean, stale="false")
    op.create_table(
        "reruns",
        sa.Column("session_id", sa.Integer, sa.ForeignKey("sessions.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("id", sa.BigInteger, primary_key=True),
        sa.Column("rerun_id", sa.BigInteger, nullable=False),
    )
    # What the new columns hold depends on the definition, so the service fills them when it first opens each session.
    op.execute("UPDATE sessions SET stale = true WHERE recorded > 0")


def add(table: str, kind: Any, **defaults: str) -> None:
    for name, default in defaults.items():
        op.add_column(table, sa.Column(name, kind, nullable=False, server_default=sa.text(default)))
