"""Fills a database with an incident that has been running for an hour, through the product's own services."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from itertools import cycle, islice
from pathlib import Path
from random import Random

from app import clock
from app.database import Database
from app.models import Patient, Transport, Unit
from app.schemas.access import InvitationIn, TokenIn
from app.schemas.hospitals import HospitalIn, ReportIn
from app.schemas.incidents import IncidentIn
from app.schemas.patients import PatientIn
from app.schemas.resources import UnitIn
from app.services.access import accounts, invitations
from app.services.action import Action, acting, lock_incident
from app.services.casualties import patient_entry
from app.services.command import incidents
from app.services.permissions import Caller
from app.services.resources import requests, units
from app.services.secrets import Keyring, new_secret
from app.services.transport import hospitals, loads
from app.settings import Settings
from app.vocabulary import ROLES

UNITS, HOSPITALS, SOCKETS = 150, 40, 200
ON_THE_ROAD, RESPONDING = 70, 20
#: Shares of the patients. The rest of those who are not on the road are still where they were found.
ARRIVED, IN_TREATMENT = 0.35, 0.3
COLOURS = {"red": 20, "yellow": 32, "green": 45, "black": 2, None: 1}
PLACES = ("Lead car", "Second car", "Third car", "Platform", "Embankment", "Parking lot")
#: Patients entered in one action, which only makes the filling quicker.
BATCH = 20
CALLER = Caller("benchmark", "Benchmark", "staff")


@dataclass(frozen=True)
class Scene:
    token: str
    #: The path of each socket, and the token of an invitation that no other socket uses.
    sockets: list[tuple[str, str]]


def entry(random: Random, tag: str, **more: object) -> dict[str, object]:
    (colour,) = random.choices(list(COLOURS), list(COLOURS.values()))
    facts = {
        "tag": tag,
        "category": colour,
        "age_years": random.randint(4, 90),
        "location": random.choice(PLACES),
    }
    return facts | {"needs": random.choices([[], ["head"], ["burn"]], (90, 6, 4))[0], **more}


class _Filler:
    def __init__(self, database: Database, count: int) -> None:
        self.database, self.count, self.random, self.now = database, count, Random(1), clock.now()

    @contextmanager
    def action(self, minutes_ago: float) -> Iterator[Action]:
        with self.database.write() as session:
            at = self.now - timedelta(minutes=minutes_ago)
            with acting(session, lock_incident(session, 1), CALLER, occurred_at=at) as act:
                yield act

    def open(self) -> None:
        facts = IncidentIn(name="Derailment", plan="houston", occurred_at=self.now - timedelta(minutes=61))
        with self.database.write() as session:
            incidents.open_incident(session, CALLER, facts=facts)
        with self.action(60) as act:
            requests.declare_level(act, level_id=act.plan.levels[-1].id)
            for number in range(UNITS):
                kind = "bus" if number % 25 == 24 else ("als_ambulance", "bls_ambulance")[number % 2]
                status = "responding" if number >= UNITS - RESPONDING else "staged"
                units.add_unit(act, entry=UnitIn(call_sign=f"Unit {number + 1}", kind=kind, status=status))
        for number in range(HOSPITALS):
            with self.action(59) as act:
                abilities = ["burn", "head"] if number % 10 == 0 else []
                place = HospitalIn(
                    name=f"Hospital {number + 1}", trauma_level=1 + number % 4, capabilities=abilities
                )
                offer = {
                    colour: self.count // share
                    for colour, share in (("red", 150), ("yellow", 100), ("green", 70))
                }
                report = ReportIn(**offer, travel_minutes=6 + number)
                hospitals.record_report(
                    act, hospital_id=hospitals.add_hospital(act.session, facts=place).id, report=report
                )

    def triage(self) -> None:
        for first in range(0, self.count, BATCH):
            with self.action(58 * (1 - first / self.count)) as act:
                for number in range(first, min(first + BATCH, self.count)):
                    admitted = self.random.random() < IN_TREATMENT / (1 - ARRIVED)
                    facts = PatientIn.model_validate(
                        entry(self.random, f"T{number:05}", in_treatment=admitted)
                    )
                    patient_entry.add_patient(act, entry=facts)

    def carry(self) -> None:
        """The first to be found have gone, two to a trip."""
        trips = int(self.count * ARRIVED) // 2
        for first in range(0, trips + ON_THE_ROAD, BATCH):
            with self.action(0) as act:
                for trip in range(first, min(first + BATCH, trips + ON_THE_ROAD)):
                    self._trip(act, trip, done=trip < trips)
                act.record("transport.departed", "Loads sent")

    def _trip(self, act: Action, trip: int, *, done: bool) -> None:
        aboard = [act.get(Patient, 2 * trip + each) for each in (1, 2)]
        left = (
            min(self.now, aboard[1].found_at + timedelta(minutes=8))
            if done
            else self.now - timedelta(minutes=5)
        )
        over = min(self.now, left + timedelta(minutes=12)) if done else None
        unit, hospital_id = act.get(Unit, 1 + trip % ON_THE_ROAD), 1 + trip % HOSPITALS
        times = {"loaded_at": left, "departed_at": left, "arrived_at": over, "unit_freed_at": over}
        loads.put_aboard(act.add(Transport(unit=unit, hospital_id=hospital_id, **times)), aboard)
        for patient in aboard:
            patient.arrived_at = over

    def invite(self, keyring: Keyring) -> list[tuple[str, str]]:
        """A board for each hospital, and the rest spread evenly over the other boards."""
        others = islice(cycle(role for role in ROLES if role != "hospital"), SOCKETS - HOSPITALS)
        wanted = [InvitationIn(role=role) for role in others]
        wanted += [InvitationIn(role="hospital", hospital_id=number + 1) for number in range(HOSPITALS)]
        with self.action(0) as act:
            made = [invitations.invite(act, keyring, entry=each) for each in wanted]
        return [(f"/incidents/1/{each.role}/live", keyring.token(each.seed)) for each in made]


def fill(folder: Path, count: int) -> Scene:
    database, token = Database(Settings(data_dir=folder, database_url=None)), new_secret()
    database.migrate()
    with database.write() as session:
        accounts.create_token(session, entry=TokenIn(name="Benchmark", kind="administrator"), secret=token)
    filler = _Filler(database, count)
    filler.open()
    filler.triage()
    filler.carry()
    sockets = filler.invite(Keyring(folder))
    database.close()
    return Scene(token, sockets)
