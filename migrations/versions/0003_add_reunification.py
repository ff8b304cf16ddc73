"""Add reunification"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "missing_persons",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=True),
        sa.Column("age_years", sa.Double(), nullable=True),
        sa.Column("description", sa.String(), nullable=True),
        sa.Column("enquirer", sa.String(), nullable=True),
        sa.Column("contact", sa.String(), nullable=True),
        sa.Column("taken_by", sa.String(), nullable=False),
        sa.Column("reported_at", sa.DateTime(), nullable=False),
        sa.Column("referred_at", sa.DateTime(), nullable=True),
        sa.Column("closed_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("fk_missing_persons_incident_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_missing_persons")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("missing_persons", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_missing_persons_incident_id"), ["incident_id"], unique=False)

    op.create_table(
        "referral_closures",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("subjects", sa.JSON(), nullable=False),
        sa.Column("closed_by", sa.String(), nullable=False),
        sa.Column("closed_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("fk_referral_closures_incident_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_referral_closures")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("referral_closures", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_referral_closures_incident_id"), ["incident_id"], unique=False)

    op.create_table(
        "searches",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("query", sa.String(), nullable=False),
        sa.Column("patient_ids", sa.JSON(), nullable=False),
        sa.Column("referred_ids", sa.JSON(), nullable=False),
        sa.Column("more", sa.Integer(), nullable=False),
        sa.Column("searched_by", sa.String(), nullable=False),
        sa.Column("device", sa.String(), nullable=False),
        sa.Column("searched_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f("fk_searches_incident_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_searches")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("searches", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_searches_incident_id"), ["incident_id"], unique=False)

    op.create_table(
        "match_decisions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("missing_person_id", sa.Integer(), nullable=False),
        sa.Column("patient_id", sa.Integer(), nullable=False),
        sa.Column("confirmed", sa.Boolean(), nullable=False),
        sa.Column("decided_by", sa.String(), nullable=False),
        sa.Column("decided_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("fk_match_decisions_incident_id")
        ),
        sa.ForeignKeyConstraint(
            ["missing_person_id"], ["missing_persons.id"], name=op.f("fk_match_decisions_missing_person_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_match_decisions")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("match_decisions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_match_decisions_incident_id"), ["incident_id"], unique=False)
