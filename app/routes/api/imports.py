"""Importing lists. Each has a preview, which takes the same form and changes nothing."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter, Form, HTTPException, UploadFile
from pydantic import ValidationError

from app.plain_messages import plain_message
from app.routes.api.scope import ManagingUnits, Staff, Transporting
from app.schemas.imports import (
    HospitalOptions,
    Imported,
    ImportOptions,
    Preview,
    RegisterOptions,
    RosterOptions,
    Upload,
)
from app.services.errors import Invalid
from app.services.importing import (
    hospital_list,
    hospital_rows,
    register,
    register_review,
    register_rows,
    unit_roster,
)
from app.services.importing.bulk import Batch
from app.services.importing.lines import logged_preview, preview
from app.services.importing.sheets import MAX_BYTES, MEGABYTE, TooLarge
from app.services.importing.tables import Layout, Table, read_table
from app.services.state.picture import Picture

# With room for the options, and so that a file just past the limit is told what the limit is.
router = APIRouter(tags=["Imports"], max_body_size=MAX_BYTES + 2 * MEGABYTE)

Chosen = TypeVar("Chosen", bound=ImportOptions)
Options = Annotated[str, Form(description="JSON: `columns`, `leave_out`, `decisions`, and any filters.")]


@dataclass(frozen=True)
class Received(Generic[Chosen]):
    table: Table
    options: Chosen
    upload: Upload


def _receive(file: UploadFile, options: str, layout: Layout, model: type[Chosen]) -> Received[Chosen]:
    """Read before the incident is locked, so that the boards wait only for the writing."""
    data = file.file.read(MAX_BYTES + 1)
    try:
        chosen = model.model_validate_json(options)
        table = read_table(data, layout, chosen)
    except ValidationError as error:
        first = error.errors()[0]
        raise Invalid("options", ": ".join([*map(str, first["loc"][:1]), plain_message(first)])) from error
    except TooLarge as error:
        raise HTTPException(413, str(error)) from error
    return Received(table, chosen, Upload(digest=sha256(data).hexdigest(), options=options))


def _finish(_picture: Picture, done: tuple[Batch, Imported]) -> Imported:
    batch, result = done
    return batch.finish(result)


@router.post("/hospitals/import")
def import_hospitals(scope: Staff, file: UploadFile, options: Options = "{}") -> Imported:
    """A CSV or xlsx list. A probable match is skipped, with its reason, unless `options` decides it."""
    got = _receive(file, options, hospital_rows.LAYOUT, HospitalOptions)
    return scope.write(got.upload, lambda session: hospital_list.apply(session, got.table, got.options))


@router.post("/hospitals/import/preview")
def preview_hospitals(scope: Staff, file: UploadFile, options: Options = "{}") -> Preview:
    got = _receive(file, options, hospital_rows.LAYOUT, HospitalOptions)
    with scope.server.database.read() as session:
        return preview(got.table, hospital_list.review(session, got.table, got.options))


@router.post("/incidents/{incident_id}/units/import")
def import_units(scope: ManagingUnits, file: UploadFile, options: Options = "{}") -> Imported:
    """One log entry, which can be undone up to 1,000 rows."""
    got = _receive(file, options, unit_roster.LAYOUT, RosterOptions)
    return scope.act(got.upload, lambda act: unit_roster.apply(act, got.table, got.options), _finish)


@router.post("/incidents/{incident_id}/units/import/preview")
def preview_units(scope: ManagingUnits, file: UploadFile, options: Options = "{}") -> Preview:
    got = _receive(file, options, unit_roster.LAYOUT, RosterOptions)
    with scope.read() as picture:
        return logged_preview(got.table, unit_roster.review(picture, got.table, got.options))


@router.post("/incidents/{incident_id}/patients/import")
def import_register(scope: Transporting, file: UploadFile, options: Options = "{}") -> Imported:
    """One log entry, undoable up to 1,000 rows. A known tag with another colour waits for a decision."""
    got = _receive(file, options, register_rows.LAYOUT, RegisterOptions)
    return scope.act(got.upload, lambda act: register.apply(act, got.table, got.options), _finish)


@router.post("/incidents/{incident_id}/patients/import/preview")
def preview_register(scope: Transporting, file: UploadFile, options: Options = "{}") -> Preview:
    got = _receive(file, options, register_rows.LAYOUT, RegisterOptions)
    with scope.read() as picture:
        return logged_preview(got.table, register_review.review(picture, got.table, got.options))
