"""The live screens: which panels each is made of, who may open it, and how its panels are drawn."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from app.live.frame import Frame, View
from app.models import Patient
from app.routes.rendering import fragment
from app.services import alerts, forecasts, incidents, log, positions
from app.services.errors import NotFound
from app.services.permissions import Caller, Can
from app.vocabulary import ROLES


@dataclass(frozen=True)
class Screen:
    #: Its template in `boards/`. Each panel is a template in `panels/`.
    name: str
    panels: tuple[str, ...]
    #: Without one, it is a role's board and opens to that role.
    permission: Can | None = None
    #: It shows other incidents, or hospitals whose places they share.
    follows_others: bool = False

    def admit(self, caller: Caller, incident_id: int | None) -> None:
        if incident_id is None:
            if self.permission:
                caller.require_account("administrator", "staff", "dispatcher")
        elif self.permission:
            caller.require(self.permission, incident_id)
        else:
            caller.require_board(self.name, incident_id)


STRIP = ("heading", "totals")
BOARD = (*STRIP, "alerts")
DESK_PANELS = ("requests", "notifications", "responding")
HOSPITAL_PANELS = ("offer", "inbound", "arrived")

SCREENS = {
    screen.name: screen
    for screen in (
        Screen(
            "command",
            (*BOARD, "level", "stages", "benchmarks", "run_card", "positions", "latest", "forecast"),
            follows_others=True,
        ),
        Screen(
            "medical",
            (
                *BOARD,
                "groups",
                "locations",
                "longest_waits",
                "needs",
                "hospital_summary",
                "chart",
                "forecast",
            ),
            follows_others=True,
        ),
        Screen("triage", (*BOARD, "my_entries")),
        Screen("treatment", (*BOARD, "areas", "incoming", "black_list")),
        Screen(
            "transportation",
            (*BOARD, "waiting", "vehicles", "advice", "loads", "status_board"),
            follows_others=True,
        ),
        Screen("dispatch", (*STRIP, *DESK_PANELS), follows_others=True),
        Screen(
            "control", (*BOARD, "unplaced", "all_call", "unconfirmed", "status_board"), follows_others=True
        ),
        Screen("hospital", (*STRIP, *HOSPITAL_PANELS), follows_others=True),
        Screen("distribution", (*STRIP, "distribution", "unconfirmed"), Can.PLACE, follows_others=True),
        Screen("units", (*STRIP, "roster"), Can.MANAGE_UNITS),
        Screen("register", (*STRIP, "register"), Can.SEE_NAMES),
        Screen("timeline", (*STRIP, "timeline"), Can.SEE_LOG),
    )
}
PATIENT = Screen("patient", (*STRIP, "patient", "history"), Can.SEE_LOG)
#: These two belong to no incident.
HOME = Screen("home", ("incidents",))
DESK = Screen("dispatch", DESK_PANELS, Can.DISPATCH)


def screen_named(name: str) -> Screen:
    if name not in SCREENS:
        raise NotFound(f"There is no such board. The boards are {', '.join(ROLES)}.")
    return SCREENS[name]


def tabs(caller: Caller, incident_id: int) -> list[str]:
    roles = caller.roles(incident_id)
    return [
        name
        for name, screen in SCREENS.items()
        if (caller.can(screen.permission, incident_id) if screen.permission else name in roles)
    ]


@dataclass(frozen=True)
class Showing:
    """A screen, with the incident and the patient or hospital that it is about, where it has them."""

    screen: Screen
    incident_id: int | None = None
    patient_id: int | None = None
    hospital_id: int | None = None

    def admit(self, caller: Caller) -> None:
        self.screen.admit(caller, self.incident_id)
        if self.incident_id and self.hospital_id:
            caller.require_hospital(self.hospital_id, self.incident_id)

    def hospital_for(self, caller: Caller) -> int | None:
        """The one that was asked for, or else the caller's own."""
        own = (hospital for incident, hospital in sorted(caller.hospitals) if incident == self.incident_id)
        return self.hospital_id or next(own, None)

    def render(self, frame: Frame, caller: Caller) -> View:
        names = [
            name for name in self.screen.panels if name not in HOSPITAL_PANELS or self.hospital_for(caller)
        ]
        panels = {name: self._panel(frame, caller, name) for name in names}
        return View(frame.picture(self.incident_id).incident.sequence if self.incident_id else 0, panels)

    def _panel(self, frame: Frame, caller: Caller, name: str) -> str:
        """Drawn once for everyone with the same audience. No panel is given the caller."""
        audience = self._audience(frame, caller, name)

        def draw() -> str:
            picture = frame.picture(self.incident_id) if self.incident_id else None
            context = {"p": picture, **self._extras(frame, name, audience)}
            return fragment(f"panels/{name}.html", context)

        return frame.once((name, self.incident_id, audience), draw)

    def _audience(self, frame: Frame, caller: Caller, panel: str) -> Hashable:
        """The one thing, besides the incident, that the panel depends on."""
        match panel:
            case "alerts" | "status_board":
                return self.screen.name
            case _ if panel in HOSPITAL_PANELS:
                return self.hospital_for(caller)
            case "my_entries":
                return caller.device
            case "patient" | "history":
                return self.patient_id
            case "incidents":
                return tuple(each.id for each in incidents.visible_incidents(frame.session, caller))
            case _ if panel in DESK_PANELS:
                return frame.once(
                    ("desk", self.incident_id, caller.device), lambda: self._desk(frame, caller)
                )
        return None

    def _desk(self, frame: Frame, caller: Caller) -> tuple[int, ...]:
        running = incidents.visible_incidents(frame.session, caller, open_only=True)
        ids = {each.id for each in running if caller.can(Can.DISPATCH, each.id)}
        return tuple(sorted(ids | {self.incident_id} if self.incident_id else ids))

    def _extras(self, frame: Frame, panel: str, audience: Any) -> dict[str, Any]:
        if self.incident_id is None or panel in DESK_PANELS:
            return {"pictures": [frame.picture(each) for each in audience]}
        picture = frame.picture(self.incident_id)
        match panel:
            case "alerts":
                return {"board": audience, "alerts": alerts.alerts_for(picture, audience)}
            case "status_board":
                return {"board": audience}
            case _ if panel in HOSPITAL_PANELS:
                return {"hospital_id": audience}
            case "forecast":
                return {"forecast": forecasts.forecast(picture)}
            case "my_entries":
                return {"lines": log.latest(picture, limit=8, device=audience, actions=log.TRIAGE_ACTIONS)}
            case "positions":
                return {"holders": positions.holders(picture), "joined": positions.joined(picture)}
            case "latest":
                return {"lines": log.latest(picture, limit=25)}
            case "timeline":
                return {"lines": log.latest(picture, limit=log.PAGE)}
            case "patient":
                return {"patient": picture.find(Patient, audience)}
            case "history":
                return {"lines": log.latest(picture, limit=None, patient_id=audience)}
        return {}
