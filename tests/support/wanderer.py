"""Picks actions at random, as a crowd of hurried responders might. Many of them are refused."""

from tests.support.driving import ago

COLOURS = ("red", "red", "yellow", "green", "gray", "black")
KINDS = ("als_ambulance", "bls_ambulance", "bus")


class Wanderer:
    def __init__(self, random, hospital_ids):
        self.random, self.hospital_ids = random, hospital_ids

    def next_action(self, state):
        """`(verb, path, body)`. Given a state with the areas in it, most are about the scene and command."""
        self.state = state
        areas = (self._patients, self._patients, self._loads, self._loads, self._supply, self._hospitals)
        if "/areas" in state:
            areas = (self._ground, self._ground, self._ground, self._command, self._patients, self._loads)
        actions = (action for action in self.random.choice(areas)() if "/None" not in action[1])
        verb, path, body = self.random.choice(list(actions))
        if verb != "DELETE" and self.random.random() < 0.2:
            body["occurred_at"] = ago(self.random.randint(1, 60))
        return verb, path, body

    def _any(self, *options):
        return self.random.choice(options)

    def _id(self, path, **wanted):
        """Of a recent row, by preference one with these values."""
        rows = self.state[path]
        fitting = [row for row in rows if wanted.items() <= row.items()]
        return self._any(*(fitting or rows)[-4:])["id"] if rows else None

    def _patients(self):
        patient, clash = (f"/patients/{self._id('/patients', **each)}" for each in ({}, {"conflict": True}))
        colour, tag, flag = self._any(*COLOURS), self._any("A", "B", None), self._any(True, False)
        entry = {"category": self._any(colour, colour, None), "tag": tag, "tourniquet": flag}
        return [
            *[("POST", "/patients", entry | {"location": self._any("Front", None)})] * 4,
            *[("POST", f"{patient}/triage", {"category": colour})] * 3,
            ("POST", "/patients/greens", {"count": 2}),
            ("PATCH", patient, self._any({"tag": tag}, {"contaminated": flag}, {"needs": ["burn"]})),
            ("POST", f"{clash}/resolve", {"category": colour}),
            ("POST", f"{clash}/split", {}),
            ("POST", f"{patient}/release", {"reason": "Went home"}),
            ("POST", f"{patient}/{self._any('ready', 'next', 'next')}", {}),
            ("POST", f"{patient}/notes", {"text": "Stable"}),
            ("POST", f"/patients/{self._id('/patients', category='black')}/confirm-death", {}),
            ("POST", "/treatment/recheck", {"patient_ids": [self._id("/patients", category="green")]}),
            ("POST", "/treatment/admit", {"patient_ids": [self._id("/patients")]}),
        ]

    def _loads(self):
        load, unit = f"/transports/{self._id('/transports')}", self._id("/units", status="staged")
        where = {"hospital_id": self._any(*self.hospital_ids, None)}
        waiting = sorted({self._id("/waiting"), self._id("/waiting")})
        aboard = self._id("/patients", status=self._any("loaded", "en_route"))
        order = {"unit_id": unit, "patient_ids": waiting, "depart": self._any(True, False), **where}
        edit = self._any(
            where, {"unit_id": unit}, {"add_patient_ids": waiting}, {"remove_patient_ids": [aboard]}
        )
        return [
            *[("POST", "/transports", order | {"override_reason": "No choice"})] * 3,
            *[("PATCH", load, edit | {"override_reason": "No choice"})] * 2,
            ("POST", f"{load}/{self._any('depart', 'cancel')}", {}),
            ("POST", f"{load}/arrive", where),
            ("POST", f"/patients/{aboard}/arrive", where),
            ("POST", "/departures", {"call_sign": self._any("Car 1", "Car 2"), "untriaged": 1, **where}),
            ("POST", f"/units/{self._id('/units')}/status", {"status": self._any("staged", "released")}),
        ]

    def _hospitals(self):
        hospital_id = self._any(*self.hospital_ids)
        door, sent = f"/hospitals/{hospital_id}", self._id("/patients", hospital_id=hospital_id)
        anyone, anyway = self._any(*self.state["/patients"]), {"override_reason": "No choice"}
        order = {"unit_id": self._id("/units", status="staged"), "patient_ids": [self._id("/waiting")]}
        place = {"hospital_id": hospital_id, "replace": self._any(True, False), **anyway}
        return [
            ("POST", "/recommendations/accept", order | anyway | {"warnings": self._any([], ["Shown."])}),
            *[("POST", f"/transports/{self._id('/transports', hospital_id=None)}/destination", place)] * 2,
            ("POST", f"{door}/arrivals", {"patient_ids": [sent]}),
            *[("POST", f"{door}/unexpected", {"tag": anyone["tag"] or f"#{anyone['number']}", **anyway})] * 2,
            ("POST", f"{door}/walk-ins", {"count": self._any(1, 2), "category": self._any(*COLOURS)}),
            ("PUT", f"{door}/patients/{sent}/outcome", {"outcome": self._any("admitted", "died", None)}),
            ("PUT", door, {"critical": 1, "non_critical": 3}),
            ("POST", "/all-calls", {}),
            ("PUT", "/control", {"reachable": self._any(True, False)}),
        ]

    def _ground(self):
        area, team = self._id("/areas"), f"/teams/{self._id('/teams')}"
        waiting, carried = self._id("/waiting"), {"patient_id": self._id("/waiting", status="scene")}
        black, morgue = self._id("/patients", category="black"), self._id("/areas", kind="morgue")
        entry = {"category": self._any(*COLOURS), "tag": self._any("A", "B", None), "area_id": area}
        return [
            ("POST", "/areas", {"kind": self._any("treatment", "green_area", "morgue", "loading")}),
            ("PATCH", f"/areas/{area}", self._any({"closed": True}, {"closed": False}, {"name": "Front"})),
            ("POST", "/patients", entry),
            ("POST", f"/patients/{waiting}/move", {"area_id": area}),
            ("POST", f"/patients/{black}/move", {"area_id": morgue}),
            ("POST", f"/patients/{black}/triage", {"category": "red"}),
            *[("POST", f"{team}/send", carried)] * 2,
            ("POST", f"{team}/deliver", {"patient_id": self.state["/teams"][0]["patient_id"]}),
            ("POST", f"{team}/recall", {"stand_down": self._any(True, False)}),
            ("POST", f"/units/{self._id('/units')}/call-up", {}),
        ]

    def _command(self):
        holder, anyway = self._any("Engine 1", "Battalion 2"), {"override_reason": "No choice"}
        answers = {"hazards": self._any("Fuel", "None"), "staging": self._any("North", "South")}
        return [
            ("POST", "/reports", {"kind": "size_up", "answers": answers}),
            ("POST", "/progress-report", {}),
            ("POST", "/command-transfers", {"holder": holder}),
            ("PUT", "/positions/medical", {"holder": self._any(holder, None)}),
            ("PUT", "/checklists/command/1", {"done": self._any(True, False)}),
            ("PUT", "/channels/medical", {"name": self._any("Tac 1", "Tac 2")}),
            ("POST", f"/hazards/{self._id('/hazards')}/clear", {}),
            ("POST", f"/transports/{self._id('/transports')}/notice", {}),
            ("POST", "/demobilize", {}),
            ("POST", self._any("/units/release", "/stand-down"), anyway),
        ]

    def _supply(self):
        request, hospital = (
            f"/requests/{self._id('/requests')}",
            f"/hospitals/{self._any(*self.hospital_ids)}",
        )
        call_sign, kind = f"Unit {self.random.randint(1, 8)}", self._any(*KINDS)
        return [
            *[("POST", "/units", {"call_sign": call_sign, "kind": kind})] * 2,
            ("POST", f"/units/{self._id('/units')}/status", {"status": "assigned", "assignment": "triage"}),
            ("POST", "/level", {"level": self._any("1", "2")}),
            ("POST", "/requests", {"kind": kind}),
            ("POST", f"{request}/fill", {"call_signs": [call_sign]}),
            ("POST", f"{request}/{self._any('acknowledge', 'unable', 'cancel')}", {}),
            ("POST", f"/notifications/{self._id('/notifications')}/done", {}),
            ("PUT", hospital, self._any({"red": 1, "green": 3}, {"status": "closed"}, {"travel_minutes": 9})),
            ("DELETE", hospital, {}),
            ("PATCH", "", {self._any("hazmat", "soonest_care_first"): self._any(True, False)}),
        ]
