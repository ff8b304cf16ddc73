"""Add journeys"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("statements", sa.Column("transport_id", sa.Integer(), nullable=True))
    op.create_index(op.f("ix_statements_transport_id"), "statements", ["transport_id"])
    op.add_column("patients", sa.Column("outcome_at", sa.DateTime(), nullable=True))
    op.add_column("patients", sa.Column("earlier_steps", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("transports", sa.Column("handed_over_at", sa.DateTime(), nullable=True))
    op.add_column(
        "transports", sa.Column("broke_down", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("transports", sa.Column("from_hospital_id", sa.Integer(), nullable=True))
    op.add_column("transports", sa.Column("former_ids", sa.JSON(none_as_null=True), nullable=True))
