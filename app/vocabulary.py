"""The fixed words that the API, the database and the plans share."""

from typing import Literal, get_args

Category = Literal["red", "yellow", "green", "gray", "black"]
Method = Literal["start", "jumpstart", "sick_not_sick", "salt"]
PatientStatus = Literal["scene", "treatment", "loaded", "en_route", "arrived", "released"]
HospitalStatus = Literal["open", "diverting", "closed"]
#: A shelter takes only those who need no hospital.
HospitalKind = Literal["hospital", "shelter"]
IncidentKind = Literal["trauma", "medical"]
Role = Literal[
    "command",
    "medical",
    "triage",
    "treatment",
    "transportation",
    "staging",
    "dispatch",
    "control",
    "hospital",
    "reunification",
]
#: A crew works for one unit and not for the incident, so it is in no plan, drill, chart or `ROLES`.
InvitedRole = Literal[Role, "crew"]
AccountKind = Literal["administrator", "staff", "dispatcher"]
#: What a unit can be assigned to. One held as `supplies` stays at the scene for its equipment.
Group = Literal["triage", "treatment", "supplies"]
AreaKind = Literal[
    "command_post",
    "staging",
    "corridor",
    "loading",
    "landing_zone",
    "hot_zone",
    "warm_zone",
    "cold_zone",
    "division",
    "funnel",
    "treatment",
    "green_area",
    "field_treatment_site",
    "morgue",
]
#: How a patient in the hot zone was found, before any triage.
HotZone = Literal["responsive", "unresponsive"]
Outcome = Literal["admitted", "surgery", "intensive_care", "discharged", "transferred", "died"]
Limb = Literal["left_arm", "right_arm", "left_leg", "right_leg"]
Sex = Literal["female", "male", "unknown"]
#: How old someone looks: under 1, under the plan's adult age, an adult, or 65 and over.
AgeBand = Literal["infant", "child", "adult", "older"]
#: How someone left the scene without transport.
Disposition = Literal["refused", "treated", "walked_away"]
#: Who chose a load's hospital. Under a plan where control picks, `radio` is control's choice as
#: Transportation heard it, and `unreachable` is Transportation's own.
#: There `transportation` is the scene's own choice although control was not marked unreachable.
#: `crew` is a diversion.
ChosenBy = Literal["transportation", "control", "radio", "unreachable", "crew"]

UNTRIAGED = "untriaged"
#: The call sign that stands in for a vehicle that nobody recorded.
NO_UNIT = "Unit not recorded"
#: How a load's reason begins when its warnings were on the advice itself.
ACCEPTED_ADVICE = "Accepted advice"
#: The reason given for the warnings of a vehicle that had gone before anyone recorded it.
RECORDED_GONE = "Recorded after it left"
#: The reason given for a load whose warnings came too late for anyone to heed them.
RECORDED_LATE = "Recorded after it happened"
#: The reason given for a color that a crew sent with "Patient worse".
WORSE_ON_THE_WAY = "Worse, says the crew"
CATEGORIES: tuple[Category, ...] = get_args(Category)
METHODS: tuple[Method, ...] = get_args(Method)
PATIENT_STATUSES: tuple[PatientStatus, ...] = get_args(PatientStatus)
ROLES: tuple[Role, ...] = get_args(Role)
#: The board on which whoever holds Command also does the work of these roles, most senior first.
SOLO = "solo"
SOLO_ROLES: tuple[Role, ...] = ("command", "medical", "transportation", "treatment", "triage")
#: An incident with fewer patients than this opens on the solo board of a phone.
SMALL_UNDER = 15
AREA_KINDS: tuple[AreaKind, ...] = get_args(AreaKind)
#: The areas that patients are moved into.
HOLDING_AREAS: tuple[AreaKind, ...] = ("treatment", "green_area", "field_treatment_site", "morgue")

#: The colours in which hospitals offer places and Treatment keeps areas.
COLOURS: tuple[Category, ...] = ("red", "yellow", "green")

#: What a patient may need and a hospital may offer. Other words are accepted and matched the same way.
SPECIALTIES = ("burn", "head", "obstetric", "pediatric")

#: Most urgent first. Gray ranks above green: an expectant patient must never be taken for a walker.
URGENCY: tuple[Category | None, ...] = ("red", "yellow", "gray", "green", None, "black")

AGE_BAND_WORDS: dict[AgeBand, str] = {"infant": "Infant", "child": "Child", "adult": "Adult", "older": "65+"}

CATEGORY_WORDS = {
    "red": "immediate",
    "yellow": "delayed",
    "green": "minor",
    "gray": "expectant",
    "black": "dead",
    UNTRIAGED: "not yet sorted",
}
STATUS_WORDS = {
    "scene": "At the scene",
    "treatment": "In treatment",
    "loaded": "Loaded",
    "en_route": "En route",
    "arrived": "Arrived",
    "released": "Released",
}
LIMB_WORDS: dict[Limb, str] = {
    "left_arm": "Left arm",
    "right_arm": "Right arm",
    "left_leg": "Left leg",
    "right_leg": "Right leg",
}
DISPOSITION_WORDS: dict[Disposition, str] = {
    "refused": "Refused care",
    "treated": "Treated and released",
    "walked_away": "Walked away",
}
OUTCOME_WORDS: dict[Outcome, str] = {
    "admitted": "Admitted",
    "surgery": "In surgery",
    "intensive_care": "In intensive care",
    "discharged": "Discharged",
    "transferred": "Transferred",
    "died": "Died",
}
