"""Add names' sources, descriptions, former tags and merged records"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("patients", sa.Column("name_source", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("name_confirmed_at", sa.DateTime(), nullable=True))
    op.add_column("patients", sa.Column("name_confirmed_by", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("description", sa.String(), nullable=True))
    op.create_table(
        "aliases",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("tag", sa.String(), nullable=True),
        sa.Column("tag_key", sa.String(), nullable=True),
        sa.Column("merged_id", sa.Integer(), nullable=True),
        sa.Column("merged_number", sa.Integer(), nullable=True),
        sa.Column("merge", sa.JSON(), nullable=False),
        sa.Column("patient_id", sa.Integer(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("occurred_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f("fk_aliases_incident_id")),
        sa.ForeignKeyConstraint(["patient_id"], ["patients.id"], name=op.f("fk_aliases_patient_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_aliases")),
        sa.UniqueConstraint("incident_id", "tag_key", name=op.f("uq_aliases_incident_id_tag_key")),
        sqlite_autoincrement=True,
    )
    for column in ("incident_id", "merged_id", "patient_id"):
        op.create_index(op.f(f"ix_aliases_{column}"), "aliases", [column])
