"""The boards' long lists. Each shows its first few of every colour unless it is asked for all."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from app.models import Patient
from app.services.caching.query_cache import cached_query
from app.services.state.picture import Picture
from app.vocabulary import COLOURS, URGENCY, AreaKind, Category

#: More than fill a bus, and than anyone scrolls through instead of searching.
SHOWN = 60
REGISTER_ROWS = 200
#: As many as one request may name.
MOST_IDS = 1000
#: The kinds of area that a Treatment board can be set to.
CARE_AREAS: tuple[AreaKind, ...] = ("treatment", "green_area", "field_treatment_site")

T = TypeVar("T")


@dataclass(frozen=True)
class Window(Generic[T]):
    shown: Sequence[T]
    total: int

    @property
    def hidden(self) -> int:
        return self.total - len(self.shown)


def window(items: Sequence[T], whole: bool, most: int = SHOWN) -> Window[T]:
    return Window(items if whole else items[:most], len(items))


@cached_query
def to_load_as(picture: Picture, category: Category | None, whole: bool) -> Window[Patient]:
    waiting = picture.waiting_as(category)
    return window(
        [each for each in waiting if not each.death_confirmed_at] if category == "black" else waiting, whole
    )


def to_load(picture: Picture, whole: bool) -> dict[Category | None, Window[Patient]]:
    return {category: to_load_as(picture, category, whole) for category in URGENCY}


@cached_query
def incoming_as(picture: Picture, category: Category | None, whole: bool) -> Window[Patient]:
    """The untriaged are incoming wherever they are."""
    return window(picture.in_order(category, "scene") if category else picture.waiting_as(None), whole)


def incoming(picture: Picture, whole: bool) -> dict[Category | None, Window[Patient]]:
    return {category: incoming_as(picture, category, whole) for category in (None, *COLOURS)}


@cached_query
def in_treatment(picture: Picture, category: Category, area_id: int | None) -> list[Patient]:
    """Only another open area hides a patient, so everyone is on some board."""
    patients = picture.in_order(category, "treatment")
    elsewhere = {each.id for each in picture.areas_of(*CARE_AREAS) if each.id != area_id} if area_id else ()
    return [each for each in patients if each.area_id not in elsewhere] if elsewhere else patients


@cached_query
def greens_to_receive(picture: Picture) -> list[int]:
    return [each.id for each in picture.in_order("green", "scene")[:MOST_IDS]]


@cached_query
def greens_to_recheck(picture: Picture, area_id: int | None) -> list[int]:
    greens = in_treatment(picture, "green", area_id)
    return [each.id for each in greens if not (each.retriaged or each.triage_warning)][:MOST_IDS]


@cached_query
def to_number(picture: Picture) -> list[Patient]:
    if not picture.areas_of("funnel"):
        return []
    return [each for each in picture.waiting if not each.tag and each.category != "black"]


@cached_query
def gone(picture: Picture) -> list[Patient]:
    """Everyone who is no longer waiting at the scene."""
    return [each for each in picture.patients if not each.waiting]


@cached_query
def cleaned(picture: Picture) -> list[Patient]:
    """Decontaminated, and still to be triaged."""
    return [each for each in picture.waiting_as(None) if each.decontaminated_at]
