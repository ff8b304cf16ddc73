"""Add hospitals' addresses, and how imported lists name them"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for column in ("address", "city", "state", "postal_code"):
        op.add_column("hospitals", sa.Column(column, sa.String(), nullable=True))
    op.add_column("hospitals", sa.Column("listed_as", sa.JSON(), nullable=True))
