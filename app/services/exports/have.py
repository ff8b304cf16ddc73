"""The hospital status board as OASIS EDXL-HAVE 1.0. What is unknown is left out, never given as zero."""

from collections import Counter
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, register_namespace, tostring

from app.models import Patient
from app.rules.capacity import NON_CRITICAL, place_colour
from app.services.errors import Impossible
from app.services.exports.edition import Edition, xml_text
from app.services.state.status_board import Line, position, sent_to
from app.services.wording import plural
from app.vocabulary import Category

NAMESPACES = {
    "have": "urn:oasis:names:tc:emergency:EDXL:HAVE:1.0",
    "xnl": "urn:oasis:names:tc:ciq:xnl:3",
    "gml": "http://www.opengis.net/gml",
}
for _prefix, _uri in NAMESPACES.items():
    register_namespace(_prefix, _uri)

COLOUR_LIST = "urn:oasis:names:tc:emergency:have:1.0:triagecolorcode"
#: HAVE's `Closed` is a request to take ambulances elsewhere, which is also what diverting means.
TRAFFIC = {"open": "Normal", "diverting": "Closed", "closed": "Closed"}


def _add(parent: Element, path: str, text: object = None) -> Element:
    """Nests a new element for each step of the path, and gives the innermost."""
    for step in path.split("/"):
        prefix, _, name = step.rpartition(":")
        parent = SubElement(parent, f"{{{NAMESPACES[prefix or 'have']}}}{name}")
    parent.text = None if text is None else xml_text(str(text))
    return parent


def _add_counts(parent: Element, name: str, counts: Mapping[Category, int]) -> None:
    if not counts:
        return
    element = _add(parent, name)
    _add(element, "TriageCodeListURN", COLOUR_LIST)
    for colour, count in counts.items():
        code = _add(element, "TriageCode")
        _add(code, "TriageCodeValue", colour.capitalize())
        _add(code, "TriageCountQuantity", count)


def _pooled(line: Line) -> bool:
    return all(line.destination.places[colour].shared for colour in NON_CRITICAL)


def _places_left(line: Line) -> dict[Category, int]:
    """Places that yellows and greens share are given once, or a reader would add them up twice."""
    places = line.destination.places.items()
    left = {colour: each.left for colour, each in places if not (colour == "green" and _pooled(line))}
    return {colour: count for colour, count in left.items() if count is not None}


def _comments(edition: Edition, line: Line, present: list[Patient], deaths: int) -> Iterator[str]:
    yield f"Sent from this incident: {line.total_sent}. Confirmed there now: {len(present)}."
    if deaths:
        yield f"The census leaves out {plural(deaths, 'death')}."
    if gray := sum(each.category == "gray" for each in present):
        yield f"The Red census includes {gray} gray (expectant)."
    if untriaged := sum(each.category is None for each in present):
        yield f"The census leaves out {untriaged} untriaged."
    if _pooled(line):
        yield "The Yellow capacity is shared by yellow and green patients."
    yield from (
        f"{name.capitalize()}: {-left} over." for name, left in _places_left(line).items() if left < 0
    )
    if line.answered_at is None:
        yield "The hospital has not reported."
    if line.stale:
        yield "The hospital's report is old."
    if edition.identities and line.note:
        yield line.note


def _add_department(hospital: Element, edition: Edition, line: Line) -> None:
    department, status = _add(hospital, "EmergencyDepartmentStatus"), line.destination.status
    if line.answered_at:
        traffic = _add(department, "EMSTraffic")
        _add(traffic, "EMSTrafficStatus", TRAFFIC[status])
        if status != "open":
            _add(traffic, "EMSTrafficReason", status.capitalize())
    came = [each for each in sent_to(edition.picture, line.hospital.id) if each.arrived_at]
    present = [each for each in came if not each.died and each.outcome not in ("discharged", "transferred")]
    census = Counter(place_colour(each.category) or each.category for each in present)
    _add_counts(department, "EMSCapacity", {name: max(0, left) for name, left in _places_left(line).items()})
    _add_counts(department, "EMSCensus", {name: count for name, count in census.items() if name})
    for comment in _comments(edition, line, present, sum(each.died for each in came)):
        _add(department, "CommentText", comment)


def _add_hospital(root: Element, edition: Edition, line: Line) -> None:
    incident, hospital = edition.picture.incident, _add(root, "Hospital")
    organization = _add(hospital, "Organization")
    _add(organization, "OrganizationInformation/xnl:OrganisationName/xnl:NameElement", line.hospital.name)
    if point := position(line.hospital):
        _add(organization, "OrganizationGeoLocation/gml:Point/gml:pos", f"{point[0]} {point[1]}")
    _add(organization, "CommentText", f"{'DRILL' if incident.drill else 'Incident'}: {incident.name}")
    _add_department(hospital, edition, line)
    if line.disaster_plan:
        _add(hospital, "HospitalFacilityStatus/HospitalEOCPlan", "Active")
    _add(hospital, "LastUpdateTime", edition.local(line.answered_at or incident.opened_at).isoformat())


def as_xml(edition: Edition) -> bytes:
    lines = [each for each in edition.picture.hospitals.values() if not each.destination.shelter]
    if not lines:
        raise Impossible("No hospital is on this incident's board, and EDXL-HAVE needs at least one.")
    root = Element(f"{{{NAMESPACES['have']}}}HospitalStatus")
    for line in lines:
        _add_hospital(root, edition, line)
    indent(root)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document
