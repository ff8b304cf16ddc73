"""The demo's made-up hospitals and patients."""

from random import Random

from app.schemas.findings import Findings
from app.schemas.hospitals import HospitalIn, ReportIn
from app.schemas.patients import PatientIn
from app.schemas.scene import AreaIn

SCENE = (40.0, -100.0)


def _hospital(name: str, north: float, east: float, level: int | None = None, **more: object) -> HospitalIn:
    place = {"latitude": SCENE[0] + north, "longitude": SCENE[1] + east}
    return HospitalIn.model_validate(
        {"name": name, "trauma_level": level, "drill_only": True, **place, **more}
    )


HOSPITALS = [
    (
        _hospital(
            "Summit University", 0.09, 0.08, 1, helipad=True, capabilities=["burn", "head", "obstetric"]
        ),
        ReportIn(red=5, yellow=8, green=10, travel_minutes=18),
    ),
    (
        _hospital("Riverbend Regional", -0.05, 0.07, 2, helipad=True, capabilities=["head"]),
        ReportIn(red=3, yellow=6, green=10, travel_minutes=11, disaster_plan=True),
    ),
    (
        _hospital("Cedar Flats General", -0.12, -0.11, 3),
        ReportIn(red=2, yellow=5, green=12, travel_minutes=24),
    ),
    (_hospital("Millpond Community", 0.02, -0.05), ReportIn(red=0, yellow=4, green=25, travel_minutes=7)),
    (
        _hospital(
            "Lantern Children's", 0.12, -0.03, pediatric_trauma_level=1, pediatric_only=True, helipad=True
        ),
        ReportIn(red=3, yellow=4, green=8, travel_minutes=21),
    ),
    (_hospital("Quarry Road Medical", -0.09, 0.0, 4), ReportIn(status="diverting", note="CT is down")),
    (_hospital("Far Prairie Trauma", 0.03, 0.34, 2, helipad=True), ReportIn()),
]

#: Each is its findings under START, and the injuries that go with them.
CASES: list[tuple[dict[str, object], list[str]]] = [
    ({"walking": False, "respiratory_rate": 36}, ["Flail chest", "Inhalation injury"]),
    ({"walking": False, "respiratory_rate": 24, "pulse": False}, ["Pelvic fracture", "Bleeding thigh wound"]),
    ({"walking": False, "respiratory_rate": 14, "follows_commands": False}, ["Head injury"]),
    (
        {"walking": False, "respiratory_rate": 20, "pulse": True, "follows_commands": True},
        ["Femur fracture", "Back pain", "Open ankle fracture", "Abdominal pain", "Burned legs"],
    ),
    ({"walking": True}, ["Scalp cut", "Wrist injury", "Bruising", "Neck pain"]),
    ({"walking": False, "breathing": False, "breathes_after_airway": False}, ["Crush injury"]),
]
CASE_WEIGHTS = (6, 6, 6, 44, 36, 2)
NEEDS = {"Head injury": ["head"], "Burned legs": ["burn"], "Inhalation injury": ["burn"]}
LOCATIONS = ("Lead car", "Second car", "Bus", "Embankment")

AREAS = (
    AreaIn(
        kind="corridor",
        place="Mill Road",
        entry="the north gate",
        exit="River Street",
        direction="southbound",
    ),
    AreaIn(kind="treatment", place="Car park, east side"),
    AreaIn(kind="landing_zone", place="Ball field"),
    AreaIn(kind="division", name="Lead car", recon_total=12, recon_red=3, recon_trapped=2),
    AreaIn(kind="division", name="Bus", recon_total=16),
)


def patient(random: Random, number: int) -> PatientIn:
    findings, injuries = random.choices(CASES, CASE_WEIGHTS)[0]
    injury = random.choice(injuries)
    return PatientIn(
        tag=f"D{100 + number}",
        method="start",
        findings=Findings.model_validate(findings),
        age_years=random.randint(11, 78),
        location=random.choice(LOCATIONS),
        injuries=injury,
        needs=NEEDS.get(injury, []),
        tourniquet=injury.startswith("Bleeding"),
    )
