"""A Houston incident the size of a real train collision, driven through the API. The hospitals are made up.

`Collision.open(server, client).triage().treat().until_halfway()` gives boards at their busiest.
"""

from collections import Counter
from itertools import cycle, islice, zip_longest

from tests.support.driving import Incident, ago

PATIENTS = {"red": 22, "yellow": 68, "green": 58}
UNTAGGED_GREENS = 30
AMBULANCES = 12
BUS_LOAD = 15

#: Name, adult trauma level, travel minutes, and the places offered for red, yellow and green.
HOSPITALS = (
    ("Bayou University Medical Center", 1, 12, 5, 8, 5),
    ("Gulf Plain General", 1, 14, 5, 8, 5),
    ("Live Oak Regional", 2, 18, 4, 6, 10),
    ("Ship Canal Memorial", 2, 21, 3, 6, 10),
    ("Prairie View Point Trauma", 2, 34, 3, 6, 10),
    ("Cypress Bend", 3, 16, 2, 6, 15),
    ("Pecan Hollow Medical", 3, 23, 2, 6, 15),
    ("Salt Grass Regional", 3, 27, 2, 6, 10),
    ("Heron Lake Community", 4, 9, 0, 6, 20),
    ("Old Mill Road", 4, 13, 0, 4, 20),
    ("Magnolia Crossing", None, 8, 0, 4, 20),
    ("Egret Park Community", None, 15, 0, 4, 15),
    ("Longleaf District", None, 19, 0, 4, 15),
    ("Tallow Creek", None, 25, 0, 4, 10),
)
LOCATIONS = ("Lead car", "Second car", "Third car", "Embankment")
INJURIES = {
    "red": ("Flail chest", "Pelvic fracture", "Head injury", "Bleeding thigh wound"),
    "yellow": ("Femur fracture", "Back pain", "Open ankle fracture", "Abdominal pain"),
    "green": ("Scalp cut", "Wrist injury", "Bruising"),
}


class Collision:
    """Keeps its own tally of where everyone is, to check the product's figures against."""

    def __init__(self, incident):
        self.incident = incident
        self.patients, self.stage, self.hospitals = [], {}, []
        self.offered, self.left = {}, {}
        self.ambulances, self.buses, self.on_the_road = [], [], []

    @classmethod
    def open(cls, server, client):
        """Level 3 is declared, the hospitals have reported, and the first vehicles are staged."""
        facts = {"name": "Train collision", "timezone": "America/Chicago", "estimated_patients": 150}
        collision = cls(Incident.open(server, client, "houston", occurred_at=ago(40), **facts))
        collision._call_for_help()
        collision._poll_hospitals()
        return collision

    def _call_for_help(self):
        incident = self.incident
        incident.post("/level", level="3", occurred_at=ago(38))
        incident.post("/requests/acknowledge")
        for request in incident.get("/requests"):
            if prefix := {"als_ambulance": "Medic", "bls_ambulance": "Amb"}.get(request["kind"]):
                signs = [f"{prefix} {number + 1}" for number in range(request["quantity"])]
                incident.post(f"/requests/{request['id']}/fill", call_signs=signs)
        self.ambulances = incident.get("/units")[:AMBULANCES]
        for unit in self.ambulances:
            incident.post(f"/units/{unit['id']}/status", status="staged")
        self.buses = [incident.unit("bus", "METRO 1")]

    def _poll_hospitals(self):
        for name, level, minutes, *offer in HOSPITALS:
            places = dict(zip(PATIENTS, offer, strict=True))
            hospital = self.incident.hospital(name, trauma_level=level, travel_minutes=minutes, **places)
            self.hospitals.append(hospital)
            self.offered[hospital["id"]], self.left[hospital["id"]] = places, Counter(places)

    def triage(self):
        tagged = PATIENTS | {"green": PATIENTS["green"] - UNTAGGED_GREENS}
        mixed = zip_longest(*([colour] * total for colour, total in tagged.items()))
        for number, colour in enumerate(colour for group in mixed for colour in group if colour):
            self.incident.patient(
                colour,
                tag=f"HFD-2026-{100200 + number}" if number % 10 == 0 else f"H{100200 + number}",
                location=LOCATIONS[number % len(LOCATIONS)],
                injuries=INJURIES[colour][number % len(INJURIES[colour])],
                age_years=18 + number * 7 % 60,
                occurred_at=ago(35 - number / 5),
            )
        self.incident.post("/patients/greens", count=UNTAGGED_GREENS, location="Parking lot")
        self.patients = self.incident.get("/patients")
        self._move(self.patients, "scene")
        return self

    def treat(self):
        """Treatment receives three in four. The rest are loaded from where they lie."""
        received = [each for number, each in enumerate(self.patients) if number % 4 != 3]
        self.incident.post("/treatment/admit", patient_ids=[each["id"] for each in received])
        self._move(received, "treatment")
        for patient in received[::12]:
            self.incident.on(patient, "notes", vitals={"pulse": 112, "systolic": 104}, treatments=["Oxygen"])
            self.incident.on(patient, "ready")
        return self

    def send_wave(self):
        """Each ambulance leaves with a red and a yellow, or with two yellows, and the bus with greens."""
        for unit in self.ambulances:
            self._send(unit, (self.waiting("red")[:1] + self.waiting("yellow"))[:2])
        for unit in self.buses:
            self._send(unit, self.waiting("green")[:BUS_LOAD])
        return self

    def _send(self, unit, riders):
        if not riders:
            return
        wanted = Counter(each["category"] for each in riders)
        turn = len(self.on_the_road)
        in_turn = islice(cycle(self.hospitals), turn, turn + len(self.hospitals))
        hospital = next(each for each in in_turn if wanted <= self.left[each["id"]])
        self.left[hospital["id"]].subtract(wanted)
        self.on_the_road.append((self.incident.load(unit, riders, hospital, depart=True), riders))
        self._move(riders, "en_route")

    def deliver(self, loads=None):
        """That many loads arrive, or all of them, and their units come back."""
        for load, riders in self.on_the_road[:loads]:
            self.incident.post(f"/transports/{load['id']}/arrive")
            self.incident.post(f"/units/{load['unit_id']}/status", status="staged")
            self._move(riders, "arrived")
        del self.on_the_road[:loads]
        return self

    def until_halfway(self):
        """Half have left the scene. Some loads are on the road and some units are back."""
        return self.send_wave().deliver().send_wave().deliver(6)

    def _move(self, patients, stage):
        self.stage |= {each["id"]: stage for each in patients}

    def waiting(self, *colours):
        here = [each for each in self.patients if self.stage[each["id"]] in ("scene", "treatment")]
        return [each for each in here if not colours or each["category"] in colours]

    def tally(self):
        """Patients by colour and stage."""
        return Counter((each["category"], self.stage[each["id"]]) for each in self.patients)
