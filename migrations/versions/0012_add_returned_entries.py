"""Add the entries that come back after a restore"""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

STAMPED = ("statements", "assessments", "care_notes", "aliases")


def upgrade() -> None:
    op.create_table(
        "returned_entries",
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("epoch", sa.Integer(), nullable=False),
        sa.Column("former_sequence", sa.Integer(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("fk_returned_entries_incident_id")
        ),
        sa.PrimaryKeyConstraint("incident_id", "epoch", "former_sequence", name=op.f("pk_returned_entries")),
    )
    op.create_table(
        "former_ids",
        sa.Column("table_name", sa.String(), nullable=False),
        sa.Column("former_id", sa.Integer(), nullable=False),
        sa.Column("row_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("table_name", "former_id", name=op.f("pk_former_ids")),
    )
    op.add_column("log_entries", sa.Column("ticket", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("log_entries", sa.Column("sent_again", sa.Boolean(), nullable=True))
    for table in STAMPED:
        op.add_column(table, sa.Column("former", sa.JSON(none_as_null=True), nullable=True))
