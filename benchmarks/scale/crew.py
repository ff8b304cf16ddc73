"""The writes of a busy scene, in a seeded order. Each is one that the server accepts."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import Any

import httpx

from benchmarks.scale.scene import HOSPITALS, entry

API = "/api/v1/incidents/1"
#: Out of 100 writes.
MIX = {
    "triage": 30,
    "retriage": 10,
    "admit": 14,
    "note": 12,
    "load": 8,
    "depart": 8,
    "arrive": 7,
    "back": 7,
    "report": 4,
}


@dataclass(frozen=True)
class Write:
    kind: str
    path: str
    body: dict[str, Any]
    method: str = "POST"
    #: The invitation that makes it, if not the administrator.
    token: str | None = None
    then: Callable[[Any], None] = lambda _: None


class Crew:
    def __init__(self, client: httpx.Client, triage_tokens: list[str]) -> None:
        self.random, self.tags, self.phones = Random(2), count(), triage_tokens
        waiting = [
            each
            for each in client.get(f"{API}/waiting").json()
            if each["category"] in ("red", "yellow", "green")
        ]
        self.random.shuffle(waiting)
        self.incoming = deque(each["id"] for each in waiting if each["status"] == "scene")
        self.admitted = deque(each["id"] for each in waiting if each["status"] == "treatment")
        self.staged = deque(each["id"] for each in client.get(f"{API}/queue").json())
        self.on_the_road = deque(
            each for each in client.get(f"{API}/transports").json() if each["status"] == "en_route"
        )
        self.loaded: deque[Any] = deque()
        self.unloaded: deque[Any] = deque()

    def next(self) -> Write:
        needs = {
            "admit": self.incoming,
            "load": self.staged and len(self.admitted) > 20,
            "depart": self.loaded,
        }
        needs |= {"arrive": self.on_the_road, "back": self.unloaded}
        possible = {kind: share for kind, share in MIX.items() if needs.get(kind, True)}
        (kind,) = self.random.choices(list(possible), list(possible.values()))
        path, body, *more = getattr(self, f"_{kind}")()
        return Write(kind, f"{API}/{path}", body, **(more[0] if more else {}))

    def _hospital(self) -> int:
        return self.random.randint(1, HOSPITALS)

    def _triage(self) -> tuple[Any, ...]:
        more = {
            "token": self.random.choice(self.phones),
            "then": lambda made: self.incoming.append(made["id"]),
        }
        return "patients", entry(self.random, f"N{next(self.tags):05}"), more

    def _retriage(self) -> tuple[Any, ...]:
        colour = self.random.choice(("red", "yellow", "green"))
        return f"patients/{self.random.choice(self.admitted)}/triage", {"category": colour}

    def _admit(self) -> tuple[Any, ...]:
        patient = self.incoming.popleft()
        return (
            "treatment/admit",
            {"patient_ids": [patient]},
            {"then": lambda _: self.admitted.append(patient)},
        )

    def _note(self) -> tuple[Any, ...]:
        return f"patients/{self.random.choice(self.admitted)}/notes", {
            "vitals": {"pulse": self.random.randint(60, 140)}
        }

    def _load(self) -> tuple[Any, ...]:
        order = {"unit_id": self.staged.popleft(), "patient_ids": [self.admitted.popleft() for _ in range(2)]}
        order |= {"hospital_id": self._hospital(), "override_reason": "Best available"}
        return "transports", order, {"then": self.loaded.append}

    def _depart(self) -> tuple[Any, ...]:
        return f"transports/{self.loaded.popleft()['id']}/depart", {}, {"then": self.on_the_road.append}

    def _arrive(self) -> tuple[Any, ...]:
        return f"transports/{self.on_the_road.popleft()['id']}/arrive", {}, {"then": self.unloaded.append}

    def _back(self) -> tuple[Any, ...]:
        unit = self.unloaded.popleft()["unit_id"]
        return f"units/{unit}/status", {"status": "staged"}, {"then": lambda _: self.staged.append(unit)}

    def _report(self) -> tuple[Any, ...]:
        places = {colour: self.random.randint(2, 12) for colour in ("red", "yellow", "green")}
        return f"hospitals/{self._hospital()}", places, {"method": "PUT"}
