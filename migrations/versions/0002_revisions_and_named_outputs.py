"""Definitions that can be revised, and results that are facts: named outputs, and no stored violation."""

import json
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    create_tables()
    move_definitions()
    widen_sessions()
    add("open_trials", sa.Integer, revision="1")
    add("open_trials", sa.Boolean, enqueued="false")
    op.add_column("open_trials", sa.Column("job", sa.Text))
    turn_results_into_facts()


def create_tables() -> None:
    op.create_table(
        "revisions",
        session_id(),
        sa.Column("number", sa.BigInteger, primary_key=True),
        *required(sa.Double, "created_at"),
        *required(sa.BigInteger, "results"),
        *required(sa.Text, "changes", "definition"),
    )
    op.create_table("names", session_id(), *required(sa.Text, "names"))
    op.create_table("fronts", session_id(), *required(sa.LargeBinary, "members"))
    if op.get_bind().dialect.name == "postgresql":
        op.execute("ALTER TABLE fronts ALTER COLUMN members SET STORAGE EXTERNAL")  # floats do not compress
    op.create_table(
        "receipts", session_id(), sa.Column("request_id", sa.Text, primary_key=True), *required(sa.Text, "reply")
    )
    op.create_table(
        "withdrawn_trials",
        session_id(),
        sa.Column("id", sa.BigInteger, primary_key=True),
        *required(sa.BigInteger, "generation"),
        *required(sa.Integer, "attempt", "revision"),
        sa.Column("worker", sa.Text),
        *required(sa.Double, "created_at"),
        sa.Column("leased_at", sa.Double),
        *required(sa.LargeBinary, "x"),
    )


def move_definitions() -> None:
    """Each becomes revision 1. Results held the objective and then the constraints, which gives their names."""
    connection = op.get_bind()
    op.execute(
        "INSERT INTO revisions (session_id, number, created_at, results, changes, definition) "
        "SELECT id, 1, created_at, 0, '[]', definition FROM sessions JOIN searches ON session_id = id"
    )
    for session, text in connection.execute(sa.text("SELECT session_id, definition FROM searches")).all():
        definition = json.loads(text)
        objective, constraints = definition["objective"]["name"], [each["name"] for each in definition["constraints"]]
        names = {
            "variables": [each["name"] for each in definition["variables"]],
            "labels": {},
            "outputs": [objective, *(f"constraint:{name}" if name == objective else name for name in constraints)],
        }
        connection.execute(
            sa.text("INSERT INTO names VALUES (:id, :names)"), {"id": session, "names": json.dumps(names)}
        )
    for (session,) in connection.execute(sa.text("SELECT id FROM sessions")).all():
        connection.execute(sa.text("INSERT INTO fronts VALUES (:id, :none)"), {"id": session, "none": b""})
    with op.batch_alter_table("searches") as table:
        table.drop_column("definition")


def widen_sessions() -> None:
    add("sessions", sa.BigInteger, stamp="0", revision="1", form="1", edits="0", edits_seen="0", enqueued="0")
    add("sessions", sa.BigInteger, retracted="0", succeeded_at="0", rebuilt_at="0", gained_at="0")
    op.add_column("sessions", sa.Column("gained_objective", sa.Double))
    op.add_column("sessions", sa.Column("gained_violation", sa.Double))
    op.add_column("sessions", sa.Column("stopped", sa.Text))
    op.add_column("sessions", sa.Column("deadline", sa.Double))
    op.execute("UPDATE sessions SET succeeded_at = evaluations")


def turn_results_into_facts() -> None:
    add("results", sa.Integer, revision="1")
    add("results", sa.Boolean, unreal="false")
    op.add_column("results", sa.Column("evaluations", sa.BigInteger))
    op.add_column("results", sa.Column("checksum", sa.BigInteger))
    op.add_column("results", sa.Column("retracted", sa.Text))
    op.execute("UPDATE results SET unreal = true WHERE error LIKE '% is %, not a finite number.'")
    with op.batch_alter_table("results") as table:
        table.drop_constraint(op.f("results_outcome_ck"), type_="check")
        table.drop_column("violation")


def add(table: str, kind: Any, **defaults: str) -> None:
    for name, default in defaults.items():
        op.add_column(table, sa.Column(name, kind, nullable=False, server_default=sa.text(default)))


def session_id() -> sa.Column[int]:
    return sa.Column("session_id", sa.Integer, sa.ForeignKey("sessions.id", ondelete="CASCADE"), primary_key=True)


def required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]
