"""Which of a patient's assessments decides their color.

Most assessments are someone's own look at one patient, and the latest of those stands. The other kinds
never lower a color that their author had not seen:

- A `renewal`, such as "still green" for a group, restarts the re-triage clock and changes no color.
- A `settlement` ends a tag clash, and an `answer` chooses between two looks.
- A `worsening` is a crew's word that a patient is worse, which cannot mean that they are better.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Protocol, TypeVar

from app.rules.statements import Merge, Said, fold, had_seen, in_order, unanswered
from app.vocabulary import URGENCY, Category


class Assessed(Protocol):
    @property
    def id(self) -> int: ...
    @property
    def category(self) -> Category | None: ...
    @property
    def occurred_at(self) -> datetime: ...
    @property
    def contested(self) -> bool: ...


A = TypeVar("A", bound=Assessed)


def _said(assessment: Assessed) -> Said:
    """An assessment that has only the members of `Assessed` counts as a look, placed at its time."""
    more = {name: getattr(assessment, name, None) for name in _OPTIONAL}
    return Said(
        value={"row": assessment, "category": assessment.category} | more,
        occurred_at=assessment.occurred_at,
        placed_at=more["placed_at"] or assessment.occurred_at,
        device=more["device"] or "",
        sequence=more["log_sequence"] or 0,
        seen=more["seen"],
        serial=assessment.id or 0,
        about=more["about_id"],
        former=more["former"] or (),
    )


_OPTIONAL = ("kind", "warning", "placed_at", "device", "log_sequence", "seen", "about_id", "former")


def _danger(said: Said) -> int:
    return -URGENCY.index(said.value["category"])


def _arrival(said: Said) -> tuple[int, int]:
    return said.sequence, said.serial


def _most_urgent(candidates: Iterable[Said | None]) -> Said | None:
    """Of equal colors, one with a warning, and then the latest."""
    colored = (each for each in candidates if each and each.value["category"])
    return max(
        colored,
        key=lambda each: (_danger(each), bool(each.value["warning"]), each.placed_at, each.serial),
        default=None,
    )


def _last_of_each_device(ordered: Iterable[Said]) -> list[Said]:
    looks = (each for each in ordered if each.value["category"] and each.value["kind"] != "renewal")
    return list({(each.device, each.about): each for each in looks}.values())


def _latest(ordered: Sequence[Said], merges: Iterable[Merge]) -> Said | None:
    def apply(stands: Said | None, said: Said) -> Said | None:
        if said.value["kind"] == "renewal":
            same = stands and all(stands.value[name] == said.value[name] for name in ("category", "warning"))
            return said if stands and same and said.occurred_at >= stands.occurred_at else stands
        if said.value["kind"]:
            earlier = _last_of_each_device(ordered[: ordered.index(said)])
            graver = (each for each in earlier if _danger(each) > _danger(said) and not had_seen(said, each))
            return _most_urgent(graver) or said
        return said if said.value["category"] else stands

    return fold(ordered, merges, None, apply, lambda one, other: _most_urgent((one, other)))


def _during_clash(ordered: list[Said], contested: list[Said], merges: Iterable[Merge]) -> Said | None:
    """The most urgent of what stood when the clash began, the clashing entries, and the re-triages since."""
    incumbent, *challengers = contested
    founded = ordered.index(min(ordered, key=_arrival))
    begins = min(map(ordered.index, challengers), default=-1)
    if begins < founded:
        begins = ordered.index(incumbent) + 1
    before, since = (
        [each for each in part if each not in challengers] for part in (ordered[:begins], ordered[begins:])
    )
    return _most_urgent([_latest(before, merges), *challengers, *_last_of_each_device(since)])


def standing(assessments: Sequence[A], merges: Iterable[Merge] = ()) -> A | None:
    """The one that stands, whatever order they arrived in.

    Of two records that were merged, the more urgent stands until someone looks again.
    """
    ordered = in_order(map(_said, assessments), _danger)
    contested = sorted((each for each in ordered if each.value["row"].contested), key=_arrival)
    stands = _during_clash(ordered, contested, merges) if contested else _latest(ordered, merges)
    return stands.value["row"] if stands else None


def disputing(assessments: Sequence[A], stands: A, merges: Iterable[Merge] = ()) -> list[A]:
    """The results that differ from the one that stands, and that nobody has knowingly overruled."""
    looks = (each for each in map(_said, assessments) if each.value["category"])
    ordered = in_order((each for each in looks if each.value["kind"] != "renewal"), _danger)
    rivals = unanswered(ordered, _said(stands), lambda each: each.value["category"], _danger, merges)
    return [each.value["row"] for each in rivals]
