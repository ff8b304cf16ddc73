"""Add drills"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("incidents", sa.Column("clock_segments", sa.JSON(), nullable=True))
    op.add_column("incidents", sa.Column("really_closed_at", sa.DateTime(), nullable=True))
    op.create_table(
        "drills",
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("scenario_copy", sa.JSON(), nullable=False),
        sa.Column("seed", sa.Integer(), nullable=False),
        sa.Column("cards", sa.JSON(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("speed", sa.Integer(), nullable=False),
        sa.Column("printed_cards", sa.Boolean(), nullable=False),
        sa.Column("people", sa.JSON(), nullable=False),
        sa.Column("progress", sa.JSON(), nullable=False),
        sa.Column("next_step_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f("fk_drills_incident_id")),
        sa.PrimaryKeyConstraint("incident_id", name=op.f("pk_drills")),
    )
    op.create_index(op.f("ix_drills_next_step_at"), "drills", ["next_step_at"], unique=False)
