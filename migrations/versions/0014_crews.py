"""Add crews' invitations, diversions and breakdowns"""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.add_column("invitations", sa.Column("unit_id", sa.Integer(), nullable=True))
    op.add_column("admissions", sa.Column("turn", sa.Integer(), server_default="0", nullable=False))
    op.add_column("units", sa.Column("broken_at", sa.DateTime(), nullable=True))
    op.add_column("transports", sa.Column("diversions", sa.JSON(none_as_null=True), nullable=True))
