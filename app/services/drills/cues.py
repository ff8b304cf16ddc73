"""What someone at a board would see or hear at a real scene, and in a drill must be told."""

from collections.abc import Iterator

from app.schemas.drills import CardOut, CueOut, CuesOut
from app.services.drills.world import World

#: Minutes for which news stays on the boards.
NEWS_LASTS = 3
HEAR_NEWS = ("command", "medical", "triage", "treatment", "transportation", "staging", "control")
#: Enough for several people to triage at once, or for one to carry on through a gap in the signal.
CARDS_AHEAD = 8


def next_cards(world: World) -> list[CardOut]:
    if world.drill.state in ("ready", "ended") or world.drill.printed_cards:
        return []
    return [card.face(world.minute) for card in world.untriaged[:CARDS_AHEAD]]


def _news(world: World) -> Iterator[CueOut]:
    """The first wave's is the briefing, which is read before the start."""
    for number, wave in enumerate(world.scenario.waves):
        if 0 <= world.minute - wave.at < (NEWS_LASTS if number else 0.5):
            yield CueOut(key=f"news-{number}", text=wave.news)


def _changes(world: World) -> Iterator[CueOut]:
    for card, patient in world.worsened:
        face = card.face(world.minute)
        text = f"{patient.label} has changed. {face.sign}. {'. '.join(face.findings)}."
        yield CueOut(key=f"change-{card.tag}", text=text, patient_id=patient.id)


def _at_staging(world: World) -> Iterator[CueOut]:
    for unit in world.at_staging:
        yield CueOut(key=f"unit-{unit.id}", text=f"{unit.call_sign} has pulled in.", unit_id=unit.id)


def _at_hospital(world: World, hospital_id: int) -> Iterator[CueOut]:
    if hospital_id in world.hospitals and world.owes_report(hospital_id):
        places = ", ".join(f"{count} {colour}" for colour, count in world.free_places(hospital_id).items())
        if world.picture.hospitals[hospital_id].destination.status == "open":
            yield CueOut(key="places", text=f"Your charge nurse has room for {places}.")
    for load in world.at_hospitals:
        if load.hospital_id == hospital_id:
            yield CueOut(key=f"load-{load.id}", text=f"{load.unit.call_sign} is at your door.")


def cues(world: World, board: str, hospital_id: int | None = None) -> list[CueOut]:
    if world.drill.state == "ended":
        return []
    return [
        *(_changes(world) if board == "treatment" else ()),
        *(_at_staging(world) if board == "staging" and world.drill.state != "ready" else ()),
        *(_at_hospital(world, hospital_id) if board == "hospital" and hospital_id else ()),
        *(_news(world) if board in HEAR_NEWS else ()),
    ]


def for_board(world: World, board: str, hospital_id: int | None) -> CuesOut:
    return CuesOut(
        state=world.drill.state,
        cues=cues(world, board, hospital_id),
        cards=next_cards(world) if board == "triage" else [],
    )
