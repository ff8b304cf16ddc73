"""Add shelters, closings, shared call signs and the question of who was exposed"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "closings",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("closed_at", sa.DateTime(), nullable=False),
        sa.Column("reopened_at", sa.DateTime(), nullable=True),
        sa.Column("shared", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f("fk_closings_incident_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_closings")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_closings_incident_id"), "closings", ["incident_id"])
    op.add_column("hospitals", sa.Column("kind", sa.String(), nullable=False, server_default="hospital"))
    op.add_column("units", sa.Column("plain_call_sign", sa.String(), nullable=True))
    op.add_column("incidents", sa.Column("exposure_asked_at", sa.DateTime(), nullable=True))
    op.add_column("incidents", sa.Column("exposure_answered_at", sa.DateTime(), nullable=True))
    _fill_past_reopenings()


def _fill_past_reopenings() -> None:
    op.execute(
        "INSERT INTO closings (incident_id, closed_at, reopened_at)"
        " SELECT incident_id, last_turn, occurred_at FROM"
        " (SELECT incident_id, sequence, action, occurred_at,"
        " lag(occurred_at) OVER (PARTITION BY incident_id ORDER BY sequence) AS last_turn"
        " FROM log_entries WHERE action IN ('incident.closed', 'incident.reopened')) AS turns"
        " WHERE action = 'incident.reopened' AND last_turn IS NOT NULL ORDER BY incident_id, sequence"
    )
