"""The incident as files."""

from collections.abc import Callable

from fastapi import APIRouter, Response

from app.routes.api.exporting import Identities, export
from app.routes.api.scope import IncidentScope, Placing, SeeingLog
from app.services.exports import archive, have, spreadsheets
from app.services.exports.edition import Edition

router = APIRouter(prefix="/incidents/{incident_id}/exports", tags=["Exports"])

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
#: By file: what the log calls it, its media type, and what builds it.
FILES: dict[str, tuple[str, str, Callable[[Edition], bytes]]] = {
    "register.csv": ("Register exported as CSV", "text/csv", spreadsheets.as_csv),
    "register.xlsx": ("Register exported as xlsx", XLSX, spreadsheets.as_xlsx),
    "incident.json": ("Whole incident exported as JSON", "application/json", archive.as_json),
    "have.xml": ("Hospital status exported as EDXL-HAVE", "application/xml", have.as_xml),
}


def _download(scope: IncidentScope, name: str, identities: bool) -> Response:
    what, media_type, build = FILES[name]

    def respond(edition: Edition) -> Response:
        headers = {"Content-Disposition": f'attachment; filename="{edition.filename(name)}"'}
        return Response(build(edition), media_type=media_type, headers=headers)

    return export(scope, respond, kind=name.replace(".", "_"), what=what, identities=identities)


@router.get("/register.csv")
def register_as_csv(scope: SeeingLog, identities: Identities = True) -> Response:
    """One row for each patient, with NEMSIS codes. Every export is logged."""
    return _download(scope, "register.csv", identities)


@router.get("/register.xlsx")
def register_as_xlsx(scope: SeeingLog, identities: Identities = True) -> Response:
    """The same columns, with tags as text and times as times."""
    return _download(scope, "register.xlsx", identities)


@router.get("/incident.json")
def whole_incident(scope: SeeingLog, identities: Identities = True) -> Response:
    """Every table and the log. Reunification's records are included for Command only."""
    return _download(scope, "incident.json", identities)


@router.get("/have.xml")
def hospital_status(scope: Placing, identities: Identities = True) -> Response:
    """EDXL-HAVE 1.0. 409 if no hospital is on the board."""
    return _download(scope, "have.xml", identities)
