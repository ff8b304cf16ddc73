"""Add ribbon numbers, sex and age bands"""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

#: A patient with no `adult_age` is an adult from this age.
USUAL_ADULT_AGE = 15


def upgrade() -> None:
    op.add_column("incidents", sa.Column("ribbon_numbers", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("patients", sa.Column("sex", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("age_band", sa.String(), nullable=True))
    op.add_column("patients", sa.Column("adult_age", sa.Integer(), nullable=True))
    incidents = sa.table("incidents", sa.column("id"), sa.column("plan_copy", sa.JSON()))
    patients = sa.table("patients", sa.column("incident_id"), sa.column("adult_age"))
    connection = op.get_bind()
    for incident_id, plan in connection.execute(sa.select(incidents)).all():
        age = (plan.get("transport") or {}).get("adult_age", USUAL_ADULT_AGE)
        if age != USUAL_ADULT_AGE:
            own = patients.c.incident_id == incident_id
            connection.execute(patients.update().where(own).values(adult_age=age))
