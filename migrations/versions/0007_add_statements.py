"""Add statements"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def _stamp() -> list[sa.Column]:
    return [
        sa.Column("placed_at", sa.DateTime(), nullable=True),
        sa.Column("log_sequence", sa.Integer(), nullable=True),
        sa.Column("seen", sa.Integer(), nullable=True),
        sa.Column("about_id", sa.Integer(), nullable=True),
    ]


def upgrade() -> None:
    op.create_table(
        "statements",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("subject_table", sa.String(), nullable=False),
        sa.Column("subject_id", sa.Integer(), nullable=False),
        sa.Column("fact", sa.String(), nullable=False),
        sa.Column("value", sa.JSON(), nullable=False),
        sa.Column("device", sa.String(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("occurred_at", sa.DateTime(), nullable=False),
        *_stamp(),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f("fk_statements_incident_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_statements")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_statements_incident_id"), "statements", ["incident_id"])
    op.create_index("ix_statements_subject", "statements", ["subject_id", "subject_table"])
    for table in ("assessments", "care_notes", "aliases"):
        for column in _stamp():
            op.add_column(table, column)
    for table in ("care_notes", "aliases"):
        op.add_column(table, sa.Column("device", sa.String(), nullable=True))
    op.add_column("assessments", sa.Column("kind", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("tourniquets", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("patients", sa.Column("disposition", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("questions", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("patients", sa.Column("partings", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("incidents", sa.Column("horizon", sa.DateTime(), nullable=True))
    op.add_column("incidents", sa.Column("epoch", sa.Integer(), nullable=False, server_default="1"))
    op.add_column("incidents", sa.Column("past_epochs", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("log_entries", sa.Column("horizon", sa.DateTime(), nullable=True))
    op.add_column("log_entries", sa.Column("seen", sa.Integer(), nullable=True))
    op.add_column("log_entries", sa.Column("epoch", sa.Integer(), nullable=True))
    _mark_kinds_of_assessment()
    _fill_horizons()


def _mark_kinds_of_assessment() -> None:
    """Until now only its reason said that nobody had examined the patient for an assessment."""
    mark = sa.text("UPDATE assessments SET kind = :kind WHERE reason = :reason")
    # A split or an undo may have left one with no green to renew. That one gives the color itself.
    renewing = sa.text(
        f"{mark.text} AND patient_id IN "
        "(SELECT patient_id FROM assessments WHERE category = 'green' AND reason <> :reason)"
    )
    op.execute(renewing.bindparams(kind="renewal", reason="Re-triaged in a group, still green"))
    op.execute(mark.bindparams(kind="settlement", reason="The more urgent of two merged records"))


def _fill_horizons() -> None:
    op.execute(
        "UPDATE log_entries SET horizon = latest.horizon FROM"
        " (SELECT id, max(occurred_at) OVER (PARTITION BY incident_id ORDER BY sequence) AS horizon"
        " FROM log_entries) AS latest WHERE latest.id = log_entries.id"
    )
    op.execute(
        "UPDATE incidents SET horizon ="
        " (SELECT max(horizon) FROM log_entries WHERE log_entries.incident_id = incidents.id)"
    )
