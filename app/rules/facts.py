"""What stands of each fact about a patient, other than their color and their journey.

A fact fills a few of the patient's columns. Its rule takes the statements in order, and says what each does
to those columns. What was typed along with a triage entry counts as a statement too.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from app.rules.misreading import same_name
from app.rules.statements import Merge, Said, fold, in_order, is_baseline
from app.vocabulary import Category

State = dict[str, Any]
Value = Mapping[str, Any]

#: The key of a tourniquet whose limb was not given.
NO_LIMB = ""


@dataclass(frozen=True, slots=True)
class Entry:
    """An assessment, as it bears on the other facts."""

    details: Value
    category: Category | None = None
    #: It began the record. A later entry of the same tag only fills blanks.
    founding: bool = False
    #: It raised a tag clash, so it may be about someone else.
    doubtful: bool = False
    #: Someone looked at the patient for it.
    looked: bool = True


@dataclass(frozen=True)
class Fact:
    #: Its columns, before anything is said.
    blank: State
    #: What one statement changes.
    change: Callable[[State, Said], State]
    #: What two merged records come to. The first is the one that is kept.
    join: Callable[[State, State], State]
    #: What an entry says of this fact, if anything.
    entered: Callable[[Entry], Value | None] = field(default=lambda _: None)
    #: Whether overlooking this statement could do harm. It breaks a tie.
    danger: Callable[[Said], int] = field(default=lambda _: 0)

    def apply(self, state: State, said: Said) -> State:
        if not is_baseline(said.value):
            return state | self.change(state, said)
        given = {column: said.value[column] for column in self.blank}
        times = {name: each for name, each in given.items() if each and name.endswith("_at")}
        return state | given | {name: datetime.fromisoformat(each) for name, each in times.items()}

    def stands(self, statements: Iterable[Said], merges: Iterable[Merge] = ()) -> State:
        state = fold(in_order(statements, self.danger), merges, self.blank, self.apply, self.join)
        return {column: state[column] for column in self.blank}


def _earliest(*times: datetime | None) -> datetime | None:
    return min(filter(None, times), default=None)


def _given(entry: Entry, *columns: str) -> Value | None:
    """A name or an age from a clashing entry is held back, because it may be the other person's."""
    given = {name: entry.details[name] for name in columns if entry.details.get(name) not in (None, [])}
    return given | {"fills": not entry.founding} if given and not entry.doubtful else None


def _detail(column: str, join: Callable[[Any, Any], Any]) -> Fact:
    def change(state: State, said: Said) -> State:
        keep = said.value.get("fills") and state[column] is not None
        return {} if keep else {column: said.value.get(column)}

    return Fact(
        {column: None},
        change,
        lambda kept, other: {column: join(kept[column], other[column])},
        lambda entry: _given(entry, column),
    )


def _either(kept: Any, other: Any) -> Any:
    return other if kept is None else kept


def _known_sex(kept: str | None, other: str | None) -> str | None:
    return (other or kept) if kept in (None, "unknown") else kept


def _both_texts(kept: str | None, other: str | None) -> str | None:
    return "; ".join(dict.fromkeys(filter(None, (kept, other)))) or None


def _both_needs(kept: State, other: Value) -> State:
    return {"needs": list(dict.fromkeys([*kept["needs"], *other["needs"]]))}


def _needs(state: State, said: Said) -> State:
    return _both_needs(state, said.value) if said.value.get("fills") else {"needs": list(said.value["needs"])}


_NO_NAME = dict.fromkeys(("name", "name_source", "name_confirmed_at", "name_confirmed_by"))


def _name(state: State, said: Said) -> State:
    """A new name has neither the source nor the confirmation of the old one."""
    value = said.value
    name = value.get("name", state["name"])
    if value.get("fills") and ("name" not in value or state["name"] not in (None, name)):
        return {}
    if value.get("confirmed") is False and name != state["name"]:
        return {}
    named = state if name == state["name"] else _NO_NAME | {"name": name}
    if name is None:
        return named
    only_fills = value.get("fills") or "confirmed" in value
    if "name_source" in value and not (only_fills and named["name_source"]):
        named = named | {"name_source": value["name_source"]}
    if "confirmed" in value and value["confirmed"] != bool(named["name_confirmed_at"]):
        confirmation = (said.occurred_at, said.author) if value["confirmed"] else (None, None)
        named = named | dict(zip(("name_confirmed_at", "name_confirmed_by"), confirmation, strict=True))
    return named


def _join_names(kept: State, other: State) -> State:
    if not kept["name"] or (other["name"] and other["name_confirmed_at"] and not kept["name_confirmed_at"]):
        return other
    alike = same_name(kept["name"], other["name"])
    return kept | {"name_source": kept["name_source"] or other["name_source"]} if alike else kept


def _contamination(state: State, said: Said) -> State:
    if not said.value["contaminated"]:
        return {"contaminated": False, "decontaminated_at": said.occurred_at} if state["contaminated"] else {}
    ribbon = said.value.get("hot_zone") or state["hot_zone"]
    return {"contaminated": True, "decontaminated_at": None, "hot_zone": ribbon}


def _join_contamination(kept: State, other: State) -> State:
    dirty = kept["contaminated"] or other["contaminated"]
    washed = None if dirty else _either(kept["decontaminated_at"], other["decontaminated_at"])
    ribbon = _either(kept["hot_zone"], other["hot_zone"])
    return {"contaminated": dirty, "decontaminated_at": washed, "hot_zone": ribbon}


def _entered_contaminated(entry: Entry) -> Value | None:
    ribbon = entry.details.get("hot_zone")
    return {"contaminated": True, "hot_zone": ribbon} if ribbon or entry.details.get("contaminated") else None


def tourniquets_on(state: Value) -> dict[str, datetime]:
    """When each went on, by limb."""
    if state["tourniquets"]:
        return {limb: datetime.fromisoformat(since) for limb, since in state["tourniquets"].items()}
    return {NO_LIMB: state["tourniquet_at"]} if state["tourniquet_at"] else {}


def _with_tourniquets(*sets: Mapping[str, datetime]) -> State:
    """The earliest time is kept for each limb: tightening a tourniquet must not make it look recent."""
    limbs = sorted({limb for each in sets for limb in each})
    on = {limb: min(each[limb] for each in sets if limb in each) for limb in limbs}
    by_limb = {limb: since.isoformat() for limb, since in on.items()} if any(on) else None
    return {"tourniquet_at": _earliest(*on.values()), "tourniquets": by_limb}


def _tourniquet(state: State, said: Said) -> State:
    """Taking one off with no limb named takes them all off. `same` gives a limb to the one that has none."""
    on, limb = tourniquets_on(state), said.value.get("limb")
    if said.value["on"]:
        since = datetime.fromisoformat(said.value["since"]) if "since" in said.value else said.occurred_at
        if said.value.get("same"):
            since = on.pop(NO_LIMB, since)
        return _with_tourniquets(on, {limb or NO_LIMB: since})
    return _with_tourniquets({each: since for each, since in on.items() if limb not in (None, each)})


def _ready(state: State, said: Said) -> State:
    return {"ready_at": (state["ready_at"] or said.occurred_at) if said.value["ready"] else None}


_HERE: State = {"released_at": None, "disposition": None}
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


def _place(state: State, said: Said) -> State:
    """Whoever sees, receives or moves a patient after their release shows that they are still here."""
    value, at = said.value, said.occurred_at
    if value["did"] == "release":
        disposition = value["disposition"] or state["disposition"]
        return {"released_at": state["released_at"] or at, "disposition": disposition, "last": said.placed_at}
    changed = {"last": said.placed_at} | ({} if value.get("founding") else _HERE)
    if value.get("received"):
        changed["admitted_at"] = state["admitted_at"] or at
    arriving = state["admitted_at"] is None or state["released_at"]
    entered_in = value["did"] == "see" and value.get("area_id") and (value["moves"] or not state["area_id"])
    if entered_in or value["did"] == "move" or (value["did"] == "admit" and arriving):
        changed["area_id"] = value["area_id"]
    return changed


def _entered_place(entry: Entry) -> Value | None:
    """A clashing entry moves nobody out of an area, and only a black entry puts anyone in the morgue."""
    details = entry.details
    received, chosen = bool(details.get("in_treatment")), details.get("area_id")
    if not entry.looked:
        return None
    if not received and (entry.doubtful or entry.category != "black"):
        chosen = None
    where = {"area_id": chosen or details.get("usual_area_id"), "moves": bool(chosen and not entry.doubtful)}
    return {"did": "see", "founding": entry.founding, "received": received} | where


def _join_places(kept: State, other: State) -> State:
    """They have left only if that is the last word on either record."""
    placed = [each for each in (kept, other) if each["area_id"]]
    received = [each for each in placed if each["admitted_at"]]
    last = max(received, key=lambda each: each["admitted_at"]) if received else (placed or [kept])[0]
    gone = [each for each in (kept, other) if each["released_at"]]
    latest = max(kept, other, key=lambda each: each.get("last") or _LONG_AGO)
    left = min(gone, key=lambda each: each["released_at"]) if latest in gone else _HERE
    admitted_at = _earliest(kept["admitted_at"], other["admitted_at"])
    joined = {"admitted_at": admitted_at, "area_id": last["area_id"], "last": latest.get("last")}
    return joined | {name: left[name] for name in _HERE}


def _death(state: State, said: Said) -> State:
    confirmed_at = (state["death_confirmed_at"] or said.occurred_at) if said.value["dead"] else None
    return {"death_confirmed_at": confirmed_at, "alive": said.value.get("alive", False)}


def _entered_alive(entry: Entry) -> Value | None:
    return {"dead": False, "alive": entry.category != "black", "look": True} if entry.category else None


def _look_or_death(state: State, said: Said) -> State:
    """Finding someone black again leaves their confirmed death alone."""
    return {"alive": False} if said.value.get("look") and not said.value["alive"] else _death(state, said)


def _join_deaths(kept: State, other: State) -> State:
    alive = kept.get("alive") or other.get("alive")
    confirmed_at = _earliest(kept["death_confirmed_at"], other["death_confirmed_at"])
    return {"death_confirmed_at": None if alive else confirmed_at, "alive": alive}


FACTS: dict[str, Fact] = {
    "name": Fact(
        _NO_NAME,
        _name,
        _join_names,
        lambda entry: _given(entry, "name", "name_source"),
        lambda said: bool(said.value.get("confirmed") or said.value.get("name_confirmed_at")),
    ),
    "description": _detail("description", _both_texts),
    "injuries": _detail("injuries", _both_texts),
    "age_years": _detail("age_years", _either),
    "age_band": _detail("age_band", _either),
    "sex": _detail("sex", _known_sex),
    "location": _detail("location", _either),
    "needs": Fact({"needs": []}, _needs, _both_needs, lambda entry: _given(entry, "needs")),
    "trapped": Fact(
        {"trapped": False},
        lambda _, said: {"trapped": said.value["trapped"]},
        lambda kept, other: {"trapped": kept["trapped"] or other["trapped"]},
        lambda entry: {"trapped": True} if entry.details.get("trapped") else None,
        lambda said: said.value["trapped"],
    ),
    "contaminated": Fact(
        {"contaminated": False, "decontaminated_at": None, "hot_zone": None},
        _contamination,
        _join_contamination,
        _entered_contaminated,
        lambda said: said.value["contaminated"],
    ),
    "tourniquet": Fact(
        {"tourniquet_at": None, "tourniquets": None},
        _tourniquet,
        lambda kept, other: _with_tourniquets(tourniquets_on(kept), tourniquets_on(other)),
        lambda entry: {"on": True} if entry.details.get("tourniquet") else None,
        lambda said: bool(said.value.get("on") or said.value.get("tourniquet_at")),
    ),
    "ready": Fact(
        {"ready_at": None},
        _ready,
        lambda kept, other: {"ready_at": _earliest(kept["ready_at"], other["ready_at"])},
    ),
    "place": Fact(
        {"admitted_at": None, "area_id": None} | _HERE,
        _place,
        _join_places,
        _entered_place,
        lambda said: said.value.get("did") != "release",
    ),
    "death": Fact(
        {"death_confirmed_at": None},
        _look_or_death,
        _join_deaths,
        _entered_alive,
        lambda said: bool(said.value.get("alive")),
    ),
}
