"""Who a patient is: tags, names, merges and searches."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query

from app.models import Patient
from app.routes.api import serializers
from app.routes.api.own_patients import Naming
from app.routes.api.scope import Allow, IncidentScope, Triaging
from app.routes.context import PathId
from app.schemas.fields import MAX_ID
from app.schemas.identity import (
    ConfirmNameIn,
    HitOut,
    IdentityOut,
    MergeIn,
    ProspectOut,
    ReplaceTagIn,
    SeparateIn,
)
from app.schemas.patients import PatientOut
from app.services.casualties import names, patient_search, tags
from app.services.identity import merge_checks, merging, separating
from app.services.permissions import Can

router = APIRouter(prefix="/incidents/{incident_id}/patients", tags=["Identity"])

SeeingNames = Annotated[IncidentScope, Depends(Allow(Can.SEE_NAMES))]


@router.get("/search")
def search_patients(scope: Triaging, q: Annotated[str, Query(max_length=200)] = "") -> list[HitOut]:
    """By part of a tag, a former tag or a location; by a name or a description for roles that see names."""
    named = scope.can(Can.SEE_NAMES)
    with scope.read() as picture:
        return [
            serializers.hit(picture, each, names=named)
            for each in patient_search.search(picture, q, names=named)
        ]


@router.get("/{patient_id}/identity")
def get_identity(scope: Triaging, patient_id: PathId) -> IdentityOut:
    with scope.read() as picture:
        patient, named = picture.get(Patient, patient_id), scope.can(Can.SEE_NAMES)
        known = serializers.identity(picture, patient, names=named)
        known.earlier_names = names.earlier_names(picture.uncached_session(), patient) if named else []
        return known


@router.post("/{patient_id}/replace-tag")
def replace_tag(scope: Triaging, patient_id: PathId, body: ReplaceTagIn) -> PatientOut:
    """The old tag still finds the patient."""
    return scope.on_patient(body, patient_id, tags.replace_tag, tag=body.tag)


@router.post("/{patient_id}/confirm-name")
def confirm_name(scope: Naming, patient_id: PathId, body: ConfirmNameIn) -> PatientOut:
    return scope.on_patient(body, patient_id, names.confirm_name, name=body.name, confirmed=body.confirmed)


@router.get("/{patient_id}/merge")
def preview_merge(
    scope: Triaging, patient_id: PathId, other_id: Annotated[int, Query(ge=1, le=MAX_ID)]
) -> ProspectOut:
    """What merging would come to. It changes nothing."""
    with scope.read() as picture:
        pair = picture.get(Patient, patient_id), picture.get(Patient, other_id)
        return ProspectOut.model_validate(merge_checks.prospect(picture, *pair))


@router.post("/{patient_id}/merge")
def merge_records(scope: Triaging, patient_id: PathId, body: MergeIn) -> PatientOut:
    """The two records are one person. The more urgent living colour stands."""
    return scope.on_patient(
        body, patient_id, merging.merge_records, other_id=body.other_id, override_reason=body.override_reason
    )


@router.post("/{patient_id}/separate", status_code=201)
def separate_records(scope: Triaging, patient_id: PathId, body: SeparateIn = SeparateIn()) -> PatientOut:
    """Takes the last merge apart. Answers with the record that comes back."""
    return scope.on_patient(body, patient_id, separating.separate, order=body)
