"""The live screens: which panels each is made of, and who may open it."""

from collections.abc import Hashable
from dataclasses import dataclass

from app.live.frame import Frame, View
from app.routes.pages.panels import DEPENDS_ON, Viewer, draw
from app.services.drills.world import world_of
from app.services.errors import NotFound
from app.services.permissions import Caller, Can
from app.vocabulary import ROLES, SOLO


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
PAGE = (*STRIP, "alerts")
BOARD = (*PAGE, "duties")
DESK_PANELS = ("requests", "notifications", "responding", "desk_alerts")
HOSPITAL_PANELS = ("offer", "inbound", "arrived", "alerts")
SOLO_PANELS = ("next_load", "finish", "everyone", "unit_chips", "loads", "status_board", "hand_over", "level")


def _board(name: str, panels: str, *, follows_others: bool = False) -> Screen:
    return Screen(name, (*BOARD, *panels.split()), follows_others=follows_others)


SCREENS = {
    screen.name: screen
    for screen in (
        _board(
            "command",
            "level briefing stages benchmarks run_card positions latest forecast",
            follows_others=True,
        ),
        _board(
            "medical",
            "groups locations longest_waits needs hospital_summary chart forecast",
            follows_others=True,
        ),
        _board("triage", "entry_options decon to_number my_entries"),
        _board("treatment", "areas incoming black_list area_choice"),
        _board(
            "transportation",
            "waiting vehicles advice loads status_board next_load unit_chips",
            follows_others=True,
        ),
        _board("staging", "queue check_in on_scene"),
        Screen("dispatch", (*STRIP, "duties", *DESK_PANELS), follows_others=True),
        _board("control", "unplaced all_call unconfirmed status_board", follows_others=True),
        Screen("hospital", (*STRIP, *HOSPITAL_PANELS), follows_others=True),
        _board("reunification", "search_results missing_persons"),
        Screen(SOLO, (*PAGE, *SOLO_PANELS), Can.COMMAND, follows_others=True),
        Screen("scene", (*PAGE, "places", "divisions", "extraction"), Can.TRIAGE),
        Screen("chart", (*PAGE, "ics", "channels", "past_reports"), Can.ON_SCENE),
        Screen("distribution", (*PAGE, "distribution", "unconfirmed"), Can.PLACE, follows_others=True),
        Screen("units", (*PAGE, "roster"), Can.MANAGE_UNITS),
        Screen("register", (*PAGE, "register"), Can.SEE_NAMES),
        Screen("timeline", (*PAGE, "timeline"), Can.SEE_LOG),
        Screen("enquiries", (*PAGE, "referrals", "searches"), Can.COMMAND),
    )
}
PATIENT = Screen("patient", (*PAGE, "patient", "history"), Can.SEE_LOG)
INSTRUCTOR = Screen("drill", (*STRIP, "drill_controls", "drill_roles", "drill_coming", "latest"), Can.COMMAND)
#: Those that open by name. Only a drill has an instructor's page, so it is no tab.
NAMED = {**SCREENS, INSTRUCTOR.name: INSTRUCTOR}
#: It has none of the strip's panels, which speak of the whole incident.
CREW = Screen("crew", ("crew_heading", "crew_alerts", "crew_load", "crew_actions"), follows_others=True)
NAMED[CREW.name] = CREW
#: These two belong to no incident.
HOME = Screen("home", ("incidents",))
DESK = Screen("dispatch", DESK_PANELS, Can.DISPATCH)


def screen_named(name: str) -> Screen:
    if name not in NAMED:
        raise NotFound(f"There is no such board. The boards are {', '.join(ROLES)}.")
    return NAMED[name]


def tabs(caller: Caller, incident_id: int) -> list[str]:
    roles = caller.roles(incident_id)
    return [
        name
        for name, screen in SCREENS.items()
        if (caller.can(screen.permission, incident_id) if screen.permission else name in roles)
    ] + [CREW.name] * caller.can(Can.CREW, incident_id)


def _crew_view(frame: Frame, caller: Caller, incident_id: int) -> View:
    """Its own panels and no others, whatever else its reader may see."""
    viewer = Viewer(frame, caller, CREW.name, incident_id, None, None, None)
    sequence = frame.picture(incident_id).incident.sequence
    return View(sequence, {name: draw(name, viewer) for name in CREW.panels})


@dataclass(frozen=True)
class Showing:
    """A screen, with the incident and the patient, hospital or area that it is about, if any."""

    screen: Screen
    incident_id: int | None = None
    patient_id: int | None = None
    hospital_id: int | None = None
    area_id: int | None = None
    #: Long lists are not cut short.
    whole: bool = False

    def admit(self, caller: Caller) -> None:
        self.screen.admit(caller, self.incident_id)
        if self.incident_id and self.hospital_id:
            caller.require_hospital(self.hospital_id, self.incident_id)

    def hospital_for(self, caller: Caller) -> int | None:
        """The one that was asked for, or else the caller's own."""
        return self.hospital_id or caller.own_hospital(self.incident_id or 0)

    def audience(self, caller: Caller) -> Hashable:
        """Equal for callers who are shown the same."""
        if self.screen is CREW:
            return repr((self, caller.own_unit(self.incident_id or 0)))
        own = any("device" in DEPENDS_ON.get(name, ()) for name in self.screen.panels)
        return repr(
            (self, caller.kind, sorted(caller.invited.items()), caller.hospitals, own and caller.device)
        )

    def render(self, frame: Frame, caller: Caller) -> View:
        screen = self.screen
        hospital_id = self.hospital_for(caller) if screen.name == "hospital" else None
        board = screen.name
        if screen is CREW and self.incident_id:
            return _crew_view(frame, caller, self.incident_id)
        if self.incident_id and board not in (*ROLES, SOLO):
            # A page that is no role's board carries the alerts of its reader's own.
            board = caller.roles(self.incident_id)[0]
        viewer = Viewer(
            frame, caller, board, self.incident_id, self.patient_id, hospital_id, self.area_id, self.whole
        )
        names = STRIP if screen.name == "hospital" and hospital_id is None else screen.panels
        if self.incident_id and caller.can(Can.TRIAGE, self.incident_id):
            names = (*names, "roster_news")
        if self.incident_id and world_of(frame.picture(self.incident_id)):
            names = (*names, "drill_bar", *(("drill_card",) if screen.name == "triage" else ()))
        sequence = frame.picture(self.incident_id).incident.sequence if self.incident_id else 0
        return View(sequence, {name: draw(name, viewer) for name in names})
