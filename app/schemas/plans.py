"""Uploading a plan."""

from app.schemas.fields import Input
from app.schemas.incidents import PlanName


class PlanUpload(Input):
    """Stands in for the file when a retry is compared with the first attempt."""

    digest: str


class UploadedPlan(PlanName):
    replaced: bool
    #: What its author should check, although the plan was accepted.
    notes: list[str]
