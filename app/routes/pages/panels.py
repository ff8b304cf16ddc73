"""Drawing a panel once for everyone who sees the same thing. No panel is given the caller."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.live.frame import Frame
from app.models import Patient
from app.routes.templating.environment import CARE_AREAS, fragment
from app.rules.alerts import Alert
from app.services.alerting import board_alerts, crew_notices
from app.services.caching.query_cache import cached_query
from app.services.casualties import names, offline_index
from app.services.command import incidents
from app.services.drills import cues, instructor
from app.services.drills.world import require_world, world_of
from app.services.permissions import Caller, Can
from app.services.reunification import matches, referrals, searches
from app.services.state import log_queries, staffed_boards
from app.services.state.picture import Picture
from app.services.storage import change_counters
from app.services.transport import crew_loads, forecasts


@dataclass(frozen=True)
class Viewer:
    """Everything that can make one person's panel differ from another's."""

    frame: Frame
    caller: Caller
    board: str
    incident_id: int | None
    patient_id: int | None
    hospital_id: int | None
    asked_area_id: int | None
    whole: bool = False

    @property
    def area_id(self) -> int | None:
        """A board that was set to an area shows everyone again once that area has closed."""
        if not (self.incident_id and self.asked_area_id):
            return None
        areas = self.frame.picture(self.incident_id).areas_of(*CARE_AREAS)
        return next((each.id for each in areas if each.id == self.asked_area_id), None)

    @property
    def device(self) -> str:
        return self.caller.device

    @property
    def unit_id(self) -> int:
        return self.caller.own_unit(self.incident_id or 0) or 0

    @property
    def incident_ids(self) -> tuple[int, ...]:
        return tuple(each.id for each in incidents.visible_incidents(self.frame.session, self.caller))

    @property
    def sees_counts(self) -> bool:
        """Never on the reunification board, whoever works it: families can see that screen."""
        return self.board != "reunification" and self.caller.can(Can.SEE_COUNTS, self.incident_id or 0)

    @property
    def sees_scene(self) -> bool:
        """A hospital is told the totals, and not who is still to come."""
        return any(self.caller.can(each, self.incident_id or 0) for each in (Can.SEE_REQUESTS, Can.PLACE))

    @property
    def instructs(self) -> bool:
        return self.caller.can(Can.COMMAND, self.incident_id or 0)

    @property
    def uncounted_ids(self) -> tuple[int, ...]:
        """The incidents that this caller follows without seeing their counts."""
        return tuple(each for each in self.caller.invited if not self.caller.can(Can.SEE_COUNTS, each))

    @property
    def desk_ids(self) -> tuple[int, ...]:
        """The open incidents that this caller dispatches for, and the page's own."""

        def find() -> tuple[int, ...]:
            running = self.frame.once("open", lambda: change_counters.open_ids(self.frame.session))
            ids = {each for each in running if self.caller.can(Can.DISPATCH, each)}
            return tuple(sorted(ids | {self.incident_id} if self.incident_id else ids))

        return self.frame.once(
            ("desk", self.incident_id, self.caller.kind, *self.caller.invited.items()), find
        )


#: The attributes of `Viewer` that a panel depends on. Its template gets them under the same names.
DEPENDS_ON = {
    "alerts": ("board", "hospital_id"),
    "drill_bar": ("instructs", "sees_counts"),
    "totals": ("sees_counts", "sees_scene"),
    "incidents": ("incident_ids", "uncounted_ids"),
    **dict.fromkeys(("my_entries", "search_results"), ("device",)),
    **dict.fromkeys(("status_board", "duties"), ("board",)),
    **dict.fromkeys(("offer", "inbound"), ("hospital_id",)),
    "arrived": ("hospital_id", "whole"),
    "everyone": ("whole",),
    **dict.fromkeys(("next_load", "unit_chips"), ("board",)),
    **dict.fromkeys(
        ("waiting", "advice", "black_list", "decon", "to_number", "register", "extraction"), ("whole",)
    ),
    **dict.fromkeys(("areas", "incoming", "area_choice"), ("area_id", "whole")),
    **dict.fromkeys(("patient", "history"), ("patient_id",)),
    **dict.fromkeys(("requests", "notifications", "responding", "desk_alerts"), ("desk_ids",)),
    **dict.fromkeys(("crew_heading", "crew_alerts", "crew_load", "crew_actions"), ("unit_id",)),
}


def _patient(picture: Picture, patient: Patient | None) -> dict[str, Any]:
    earlier = names.earlier_names(picture.uncached_session(), patient) if patient else []
    return {"patient": patient, "earlier_names": earlier}


#: What a panel needs besides the incident's picture.
QUERIES: dict[str, Callable[[Picture, Viewer], dict[str, Any]]] = {
    "forecast": lambda p, _: {"forecast": forecasts.forecast(p)},
    "positions": lambda p, _: {"holders": staffed_boards.holders(p), "joined": staffed_boards.joined(p)},
    "hand_over": lambda p, _: {"joined": staffed_boards.joined(p)},
    "roster_news": lambda p, _: {"news": offline_index.recent(p).model_dump(mode="json")},
    "latest": lambda p, _: {"lines": log_queries.recent(p, 25)},
    "timeline": lambda p, _: {"lines": log_queries.recent(p, log_queries.PAGE)},
    "my_entries": lambda p, v: {"lines": log_queries.own_triage(p, v.device)},
    "history": lambda p, v: {"lines": log_queries.latest(p, limit=None, patient_id=v.patient_id)},
    "patient": lambda p, v: _patient(p, p.find(Patient, v.patient_id or 0)),
    "search_results": lambda p, v: {"search": searches.on_screen(p, v.device)},
    "missing_persons": lambda p, _: {"missing": matches.every_report(p)},
    "referrals": lambda p, _: {"referrals": referrals.every_referral(p)},
    "searches": lambda p, _: {"searches": searches.every_search(p)},
    "drill_bar": lambda p, _: {"world": require_world(p)},
    "drill_card": lambda p, _: {"world": require_world(p), "cards": cues.next_cards(require_world(p))},
    **dict.fromkeys(
        ("drill_controls", "drill_roles", "drill_coming"),
        lambda p, _: {"drill": instructor.overview(require_world(p))},
    ),
    "crew_alerts": lambda p, v: {"notices": crew_notices.unseen(p, v.unit_id)},
    **dict.fromkeys(
        ("crew_heading", "crew_load", "crew_actions"), lambda p, v: {"run": crew_loads.run_of(p, v.unit_id)}
    ),
}


@cached_query
def _unseen(picture: Picture, board: str, hospital_id: int | None = None) -> list[Alert]:
    return board_alerts.alerts_for(picture, board, hospital_id)


def draw(name: str, viewer: Viewer) -> str:
    """A panel is drawn once for all who see the same thing, and again only when something in it changes."""
    key: tuple[Any, ...] = (name, viewer.incident_id)
    for each in DEPENDS_ON.get(name, ()):
        key += (getattr(viewer, each),)
    return viewer.frame.once(key, _kept_or_drawn, key, viewer)


def _kept_or_drawn(key: tuple[Any, ...], viewer: Viewer) -> str:
    name, incident_id, *values = key
    audience = dict(zip(DEPENDS_ON.get(name, ()), values, strict=True))
    if not incident_id:
        return _render(name, None, viewer, audience)
    picture = viewer.frame.picture(incident_id)
    return picture.queries.cached_part(picture, key, lambda: _render(name, picture, viewer, audience))


def _render(name: str, picture: Picture | None, viewer: Viewer, audience: dict[str, Any]) -> str:
    picture_of = viewer.frame.outline if name == "incidents" else viewer.frame.picture
    context = {"p": picture, "picture_of": picture_of, "unseen": _unseen, **audience}
    if picture is None:
        return fragment(f"panels/{name}.html", context)
    if any(each != viewer.incident_id for each in audience.get("desk_ids", ())):
        picture.queries.do_not_keep()  # It shows other incidents too, which this one's cache does not follow.
    if name in QUERIES:
        context |= QUERIES[name](picture, viewer)
    if name == "alerts" and (world := world_of(picture)):
        name, context["cues"] = "drill_alerts", cues.cues(world, viewer.board, viewer.hospital_id)
    return fragment(f"panels/{name}.html", context)
