"""Reading a row of a hospital list: HIFLD, CMS or an agency's own."""

import re
from typing import Any

from app.models.hospital import KM_PER_MILE
from app.rules.travel import distance_km
from app.schemas.hospitals import HospitalIn
from app.schemas.imports import HospitalOptions
from app.services.errors import Invalid
from app.services.importing import cells
from app.services.importing.cells import Unclear, plain
from app.services.importing.tables import Layout, Record, Table

LAYOUT = Layout(
    {
        "name": "Hospital name,facility name,hospital,name,facility,name of hospital,receiving hospital",
        "trauma_level": "Trauma level,adult trauma level,adult trauma,trauma,trauma center level,"
        "trauma center,trauma centre,trauma designation,trauma lvl,adult level,level,designation",
        "pediatric_trauma_level": "Pediatric trauma level,paediatric trauma level,pediatric trauma,"
        "peds trauma,peds trauma level,pediatric level,peds level,ped level,child trauma level",
        "pediatric_only": "Children only,pediatric only,paediatric only,peds only,takes children only",
        "helipad": "Helipad,heliport,helicopter pad,has helipad,helicopter,landing pad,helo pad",
        "capabilities": "Specialties,capabilities,specialities,specialty,capability",
        "burn": "Burn center,burn centre,burn unit,burn,burns",
        "obstetric": "Obstetrics,obstetric,ob,labor and delivery",
        "phone": "Phone,telephone,phone number,telephone number,ed phone,er phone,phone no,main phone,tel",
        "address": "Street address,address,street,address 1,address line 1",
        "city": "City,city/town,town",
        "state": "State,province,st",
        "postal_code": "ZIP code,zip,postal code,postcode",
        "county": "County,county/parish,county name,parish",
        "latitude": "Latitude,lat",
        "longitude": "Longitude,lon,long,lng",
        "type": "Hospital type,facility type,type",
        "status": "Open or closed,status,operating status",
        "emergency": "Emergency services,emergency department,emergency room,emergency,ed,er",
        "default": "On every board,default",
    },
    needs=("name",),
    foreign="Tag,Tag number,Triage tag,Colour,Color,Triage,Call sign",
)
NUMERALS = cells.spellings({1: "1,i,one", 2: "2,ii,two", 3: "3,iii,three", 4: "4,iv,four", 5: "5,v,five"})
NO_LEVEL = {"none", "no", "n", "na", "0", "false", "not designated", "undesignated", "non", "not"}
_CHILD = re.compile(r"\b(pa?ediatrics?|peds?|child\w*)\b")
_FILLER = re.compile(r"\b(level|lvl|lev|l)(?=\b|\d)|\b(trauma|center|centre|adults?|acs|verified)\b")
_NO_CASUALTIES = re.compile(r"psych|behavio|rehab|long ?term|ltac|chronic")


def is_federal(table: Table) -> bool:
    return table.has_titles("NAICS_CODE", "VAL_DATE") or table.has_titles("Facility ID", "Hospital Ownership")


def trauma_levels(text: str) -> dict[str, int]:
    """By `adult` and `child`. A level for rehabilitation is no trauma designation."""
    levels: dict[str, int] = {}
    for part in map(plain, re.split(r"[,;/&+]| and ", re.sub(r"(?<=\d)[.,]0\b", "", text))):
        who = "child" if _CHILD.search(part) else "adult"
        rest = " ".join(_FILLER.sub(" ", _CHILD.sub(" ", part)).split())
        if "rehab" in part or not part or rest in NO_LEVEL:
            continue
        if rest not in NUMERALS or levels.setdefault(who, NUMERALS[rest]) != NUMERALS[rest]:
            raise Unclear("is not one trauma level from 1 to 5")
    return levels


def _levels(record: Record, *, federal: bool) -> dict[str, Any]:
    try:
        levels = record.read("trauma_level", trauma_levels) or {}
    except Unclear as error:
        if not federal:
            raise
        record.table.notes.append(f"Row {record.row}: {error} It is read as having none.")  # A state's own.
        levels = {}
    own_column = record.read("pediatric_trauma_level", trauma_levels) or {}
    childrens = plain(record.cells.get("type", "")).startswith(("child", "pediatric"))
    only = record.read("pediatric_only", cells.yes_or_no)
    return {
        "trauma_level": levels.get("adult"),
        "pediatric_trauma_level": min(own_column.values(), default=levels.get("child")),
        "pediatric_only": (childrens or levels.keys() == {"child"} or None) if only is None else only,
    }


def facts_of(record: Record, *, federal: bool) -> HospitalIn:
    """Only what the row says is set."""
    record.require_whole()
    values: dict[str, Any] = _levels(record, federal=federal)
    values |= {name: record.cells.get(name) for name in ("name", "phone", "address", "city", "state")}
    values |= {name: record.read(name, cells.yes_or_no) for name in ("helipad", "default")}
    values |= {name: record.read(name, cells.degrees) for name in ("latitude", "longitude")}
    if (values["latitude"] is None) != (values["longitude"] is None):
        raise Unclear("It has only one of latitude and longitude.")
    code = record.cells.get("postal_code")
    values["postal_code"] = code.zfill(5) if federal and code else code
    ticked = [name for name in ("burn", "obstetric") if record.read(name, cells.yes_or_no)]
    values["capabilities"] = [*(record.read("capabilities", cells.keywords) or []), *ticked] or None
    return record.checked(HospitalIn, values)


def takes_no_casualties(record: Record) -> str | None:
    """Why not, if so."""
    if plain(record.cells.get("status", "")) in ("closed", "inactive", "retired", "permanently closed"):
        return "It is closed."
    if _NO_CASUALTIES.search(plain(kind := record.cells.get("type", ""))):
        return f"It takes no casualties: {kind.lower()}."
    if record.read("emergency", cells.yes_or_no) is False:
        return "It has no emergency services."
    return None


def check_filters(table: Table, options: HospitalOptions) -> None:
    if options.within_miles and None in (options.latitude, options.longitude):
        raise Invalid("options", "Give the latitude and longitude that the distance is measured from.")
    asked = {"state": options.state, "county": options.county, "latitude": options.within_miles}
    for name, value in asked.items():
        if value and name not in table.places:
            table.problem = (
                table.problem or f"This list has no {name} column, so it cannot be filtered that way."
            )


def _place_name(text: str) -> str:
    return plain(text).removesuffix(" county").removesuffix(" parish")


def outside_area(record: Record, options: HospitalOptions) -> str | None:
    for name, wanted in (("state", options.state), ("county", options.county)):
        if wanted and _place_name(record.cells.get(name, "")) not in map(_place_name, wanted.split(",")):
            return f"Its {name} is not {wanted}."
    if options.within_miles and options.latitude is not None and options.longitude is not None:
        latitude, longitude = (record.read(name, cells.degrees) for name in ("latitude", "longitude"))
        if latitude is None or longitude is None:
            return "It has no coordinates to measure the distance by."
        miles = distance_km((options.latitude, options.longitude), (latitude, longitude)) / KM_PER_MILE
        if miles > options.within_miles:
            return f"It is {miles:.0f} miles away."
    return None
