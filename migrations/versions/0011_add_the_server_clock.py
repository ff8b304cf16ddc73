"""Add the server's clock"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "server_clock",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("machines", sa.JSON(), nullable=False),
        sa.Column("moved", sa.BigInteger(), nullable=False),
        sa.Column("readings", sa.JSON(), nullable=False),
        sa.Column("known_laptop_error", sa.Double(), nullable=False),
        sa.Column("right_until", sa.DateTime(), nullable=True),
        sa.Column("doubted_at", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_server_clock")),
    )
    op.add_column("incidents", sa.Column("last_recorded_at", sa.DateTime(), nullable=True))
    op.add_column("incidents", sa.Column("time_shifts", sa.JSON(none_as_null=True), nullable=True))
    op.execute(
        "UPDATE incidents SET last_recorded_at ="
        " (SELECT max(recorded_at) FROM log_entries WHERE log_entries.incident_id = incidents.id)"
    )
