"""Reading a row of a casualty register."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from app.schemas.patients import PatientIn
from app.services.importing import cells
from app.services.importing.cells import Unclear, plain, spellings
from app.services.importing.tables import Layout, Record
from app.services.importing.times import PaperClock
from app.vocabulary import DISPOSITION_WORDS, AgeBand, Category, Sex

LAYOUT = Layout(
    {
        "tag": "Tag,tag number,tag no,tag id,triage tag,triage tag number,triage tag no,barcode,patient id",
        "number": "Patient number,number,no",
        "category": "Color,colour,category,triage colour,triage color,triage category,"
        "current colour,triage,tag color,tag colour,priority,triage priority,triage status,triage level",
        "name": "Name,patient name,full name,casualty name,patient",
        "first_name": "First name,given name,forename",
        "last_name": "Last name,surname,family name",
        "age_years": "Age,age years,age in years,approx age,estimated age",
        "age_band": "Age band,age group",
        "child": "Child",
        "sex": "Sex,gender,m/f",
        "description": "Description,clothing",
        "location": "Location,found where,where found,place",
        "injuries": "Injuries,injury,chief complaint,complaint,injury type,notes",
        "needs": "Needs,special needs,specialty",
        "contaminated": "Contaminated,awaiting decontamination",
        "trapped": "Trapped",
        "unit": "Unit,transport unit,transporting unit,ambulance,call sign,vehicle,transported by,"
        "unit number",
        "hospital": "Hospital,destination,destination hospital,receiving hospital,receiving facility,"
        "facility,transported to,sent to",
        "flags": "Flags",
        "record": "Record",
        "stage": "Stage,status",
        "date": "Date,day",
        "found": "Found,time found,found at,found time,triage time,time triaged,triaged,time in,time",
        "left": "Left,time left,left at,left scene,departed,departed at,departure,departure time,"
        "time departed,time out,transport time,depart time",
        "arrived": "Arrived,time arrived,arrived at,arrival,arrival time,at hospital",
    },
    needs=("tag", "category"),
)
COLOURS: dict[str, Category | None] = spellings(
    {
        "red": "red,r,immediate,p1,t1,priority 1",
        "yellow": "yellow,y,yel,delayed,p2,t2,priority 2",
        "green": "green,grn,minor,minimal,walking wounded,p3,t3,priority 3",
        "gray": "gray,grey,expectant",
        "black": "black,blk,dead,deceased,morgue,doa",
        None: "untriaged,not yet sorted,not triaged,none",
    }
)
SEXES: dict[str, Sex] = spellings(
    {"female": "female,f,woman,girl", "male": "male,m,man,boy", "unknown": "unknown,u,unk"}
)
AGE_BANDS: dict[str, AgeBand] = spellings(
    {
        "infant": "infant,baby",
        "child": "child,pediatric,peds,ped",
        "adult": "adult",
        "older": "older,older adult,elderly,senior",
    }
)
_AGE = re.compile(
    r"(?:~|about |approx\.? )?([\d.,]+(?:e[-+]\d\d)?) ?(?:(y|m|w|d)(?:[eoa/rks][a-z/. ]*)?)?", re.IGNORECASE
)
FLAGS = {"decon": "contaminated", "contaminated": "contaminated", "trapped": "trapped"}
PER_YEAR = {"y": 1, "m": 12, "w": 52, "d": 365}
#: The stages of one who left the scene without transport, and how they left.
RELEASED = {"released": None} | {words.lower(): name for name, words in DISPOSITION_WORDS.items()}


@dataclass
class Casualty:
    entry: PatientIn
    #: The number that an incident gave a patient with no tag.
    number: str | None
    unit: str | None
    hospital: str | None
    stage: str
    found: datetime | None
    left: datetime | None
    arrived: datetime | None
    #: A number that is given as their label, such as #12. A bare one may only count the rows.
    ribbon: int | None = None
    child: bool = False

    @property
    def gone(self) -> bool:
        """A unit or a hospital means that they have left, unless the stage says that it is only planned."""
        if self.stage in RELEASED and not (self.unit or self.hospital or self.arrived):
            return False
        planned = self.stage in ("loaded", "at the scene", "scene", "in treatment", "treatment")
        return bool(self.left or self.arrived or ((self.unit or self.hospital) and not planned))


def _colour(text: str) -> Category | None:
    """Never guessed: G is green or gray, and services number their priorities differently."""
    words = plain(text)
    meant = {COLOURS.get(word, "") for word in ([words] if words in COLOURS else words.split())}
    if len(meant) != 1 or "" in meant:
        raise Unclear("is not clearly one of red, yellow, green, gray and black")
    return COLOURS[words if words in COLOURS else words.split()[0]]


def _age(text: str) -> float:
    parts = _AGE.fullmatch(unicodedata.normalize("NFKC", text))
    if parts is None or text[-1] in "Mm":  # 34 M may be a man.
        raise Unclear("is not an age such as 34 or 18 months")
    return round(cells.number(parts[1]) / PER_YEAR[(parts[2] or "y").lower()], 2)


def _band(text: str) -> AgeBand | None:
    return "older" if text.replace(" ", "") == "65+" else AGE_BANDS.get(plain(text))


def _tag(text: str) -> str:
    if re.fullmatch(r"\d[.,]\d+E\+\d+", text):
        raise Unclear("was shortened by the spreadsheet: format the column as text and type it again")
    return text


def _times(record: Record, clock: PaperClock, day: date | None) -> list[datetime | None]:
    day, latest, times = record.read("date", clock.day) or day, None, []
    for name in ("found", "left", "arrived"):
        moment: datetime | None = record.read(name, partial(clock.read, day=day, after=latest))
        latest = moment or latest
        times.append(moment)
    return times


def casualty_of(record: Record, clock: PaperClock, day: date | None) -> Casualty:
    record.require_whole()
    given, flags = record.cells, plain(record.cells.get("flags", "")).split()
    # An exported register repeats each tag in a form that Excel does not turn into a number.
    kept = re.fullmatch(r"Tag (.+)", given.get("record", ""))
    mangled = kept and (kept[1].lstrip("0") == given.get("tag") or "E+" in given.get("tag", ""))
    tag = kept[1] if kept and mangled else record.read("tag", _tag)
    number = tag[1:] if tag and re.fullmatch(r"#\d+", tag) else None
    if not given.keys() - {"number", "date"}:
        raise Unclear("It says nothing about a patient.")
    name = given.get("name") or " ".join(given[each] for each in ("first_name", "last_name") if each in given)
    # Paper often has "child" where an age should be. What fits no band or sex is kept in the description.
    band_for_age, band = _band(given.get("age_years", "")), _band(given.get("age_band", ""))
    described = ["sex"] * ("record" not in given) + ["age_band"] * (band is None) + ["description"]
    values = {
        "tag": None if number else tag,
        "category": record.read("category", _colour),
        "name": name.removesuffix(" (unconfirmed)") or None,
        "age_years": None if band_for_age else record.read("age_years", _age),
        "age_band": band or band_for_age,
        "sex": SEXES.get(plain(given.get("sex", ""))),
        "description": ", ".join(given[each] for each in described if each in given) or None,
        "location": given.get("location"),
        "injuries": given.get("injuries"),
        "needs": record.read("needs", cells.keywords),
        "contaminated": record.read("contaminated", cells.yes_or_no),
        "trapped": record.read("trapped", cells.yes_or_no),
    }
    values |= {state: True for word, state in FLAGS.items() if word in flags}
    if len(given.get("unit", "")) > 64:
        raise Unclear("Its unit's call sign is longer than 64 characters.")
    found, left, arrived = _times(record, clock, day)
    label = re.fullmatch(r"#([1-9][0-9]{0,5})", tag or given.get("record", ""))
    return Casualty(
        record.checked(PatientIn, values),
        number or given.get("number"),
        given.get("unit"),
        given.get("hospital"),
        plain(given.get("stage", "")),
        found,
        left,
        arrived,
        ribbon=int(label[1]) if label and not values["tag"] else None,
        child=bool(record.read("child", cells.yes_or_no)),
    )
