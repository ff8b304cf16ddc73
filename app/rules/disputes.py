"""The questions that are asked when two people, who had not seen each other's entry, disagree on a danger.

Until someone answers, the later statement stands.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from app.rules.facts import FACTS, NO_LIMB, State, tourniquets_on
from app.rules.questions import Choice, Question
from app.rules.statements import Merge, Said, in_order, is_baseline, unanswered
from app.vocabulary import LIMB_WORDS, URGENCY, Category, Role

AT_THE_SCENE: tuple[Role, ...] = ("triage", "treatment", "transportation", "medical")
AFTER_TRIAGE: tuple[Role, ...] = ("treatment", "transportation", "medical")


@dataclass(frozen=True)
class Dispute:
    stands: Said
    rivals: list[Said]

    @property
    def sides(self) -> list[Said]:
        return [self.stands, *self.rivals]


def _stamp(disputes: Iterable[Dispute]) -> str:
    return str(max(each.sequence for dispute in disputes for each in dispute.sides))


def _dispute(
    fact: str,
    statements: Iterable[Said],
    merges: Sequence[Merge],
    stance: Callable[[Said], object],
    now: object,
) -> Dispute | None:
    danger = FACTS[fact].danger
    ordered = in_order(statements, danger)
    stands = next((each for each in reversed(ordered) if stance(each) == now), None)
    rivals = unanswered(ordered, stands, stance, danger, merges) if stands else []
    return Dispute(stands, rivals) if stands and rivals else None


def about_color(stands: Category, others: Iterable[Category], stamp: int) -> Question:
    colors = sorted({stands, *others}, key=URGENCY.index)
    text = f"People who had not seen each other's entry gave {' and '.join(colors)}. It is {stands} for now."
    choices = tuple(Choice(each, f"Is {each}") for each in colors)
    return Question("color", text, choices, AT_THE_SCENE, str(stamp))


_FLAGS = {
    "trapped": ("trapped", "freed", "Is trapped", "Is free"),
    "contaminated": ("needs decon", "decontaminated", "Needs decon", "Is clean"),
}


def _about_flag(
    fact: str, statements: Sequence[Said], merges: Sequence[Merge], now: State
) -> Question | None:
    dispute = _dispute(fact, statements, merges, lambda each: each.value[fact], now[fact])
    if dispute is None:
        return None
    yes, no, *labels = _FLAGS[fact]
    text = f"One entry says {yes}, and another says {no}. The boards show {yes if now[fact] else no} for now."
    choices = (Choice("yes", labels[0]), Choice("no", labels[1]))
    return Question(fact, text, choices, AT_THE_SCENE, _stamp([dispute]))


def _as_to_limb(said: Said, limb: str) -> Said | None:
    """What this statement says of one limb, if anything."""
    rule, value = FACTS["tourniquet"], said.value
    since = tourniquets_on(rule.apply(rule.blank, said)).get(limb)
    took_off = not value["on"] and value.get("limb") in (None, limb)
    speaks = since or is_baseline(value) or took_off or (limb == NO_LIMB and value.get("same"))
    return replace(said, value={"on": since is not None, "since": since}) if speaks else None


def disputed_tourniquets(
    statements: Sequence[Said], merges: Sequence[Merge], now: State
) -> dict[str, Dispute]:
    """By limb."""
    found, on = {}, tourniquets_on(now)
    for limb in (NO_LIMB, *LIMB_WORDS):
        said = filter(None, (_as_to_limb(each, limb) for each in statements))
        if dispute := _dispute("tourniquet", said, merges, lambda each: each.value["on"], limb in on):
            found[limb] = dispute
    return found


def applied_at(dispute: Dispute) -> datetime:
    """When a disputed tourniquet went on."""
    since: datetime = min(each.value["since"] for each in dispute.sides if each.value["on"])
    return since


def _about_tourniquet(
    _: str, statements: Sequence[Said], merges: Sequence[Merge], now: State
) -> Question | None:
    disputes = disputed_tourniquets(statements, merges, now)
    if not disputes:
        return None
    limbs = " and ".join(words.lower() for limb, words in LIMB_WORDS.items() if limb in disputes)
    which = f"the tourniquet on the {limbs}" if limbs else "a tourniquet"
    text = f"One entry says that {which} is on, and another that it is off. Look at the patient."
    choices = (Choice("on", "It is on"), Choice("off", "It is off"))
    return Question("tourniquet", text, choices, AT_THE_SCENE, _stamp(disputes.values()))


def other_name(statements: Sequence[Said], merges: Sequence[Merge], now: State) -> Said | None:
    """The latest name that disagrees with the one that stands, where one of the two was confirmed."""
    named = (
        each
        for each in statements
        if "name" in each.value and not each.value.get("fills") and each.value.get("confirmed") is not False
    )
    dispute = _dispute("name", named, merges, lambda each: each.value["name"], now["name"])
    rivals = dispute.rivals if dispute else []
    confirmed = FACTS["name"].danger
    return next((each for each in reversed(rivals) if now["name_confirmed_at"] or confirmed(each)), None)


def _about_name(_: str, statements: Sequence[Said], merges: Sequence[Merge], now: State) -> Question | None:
    if other_name(statements, merges, now) is None:
        return None
    text = "Two people gave different names, and one was confirmed. The patient's sheet shows both."
    choices = (Choice("keep", "Keep this name"), Choice("other", "Use the other name"))
    return Question("name", text, choices, AFTER_TRIAGE, str(max(each.sequence for each in statements)))


def about_death(category: Category | None, confirmed_at: datetime) -> Question:
    text = f"A death was confirmed, but the patient is {category or 'not triaged'}. Look at them again."
    choices = (Choice("alive", "Is alive"), Choice("dead", "Is dead"))
    return Question("death", text, choices, AT_THE_SCENE, f"{confirmed_at.timestamp():.0f}")


def about_leaving(statements: Sequence[Said], merges: Sequence[Merge], now: State) -> Question | None:
    """One person saw the patient leave, and another saw them at the scene. Dated entries need no question."""
    said = [
        each for each in statements if each.value.get("did") and (merges or not each.value.get("founding"))
    ]
    gone = now["released_at"] is not None
    dispute = _dispute("place", said, merges, lambda each: each.value["did"] == "release", gone)
    if dispute is None or all(each.seen is None for each in dispute.rivals):
        return None
    text = "One entry says that they left without transport, and another that they are at the scene."
    choices = (Choice("here", "Is at the scene"), Choice("gone", "Has left"))
    return Question("leaving", text, choices, AFTER_TRIAGE, _stamp([dispute]))


def about_release(call_sign: str, released_at: datetime) -> Question:
    text = f"Recorded as leaving without transport, after being loaded on {call_sign}. Which is right?"
    choices = (Choice("aboard", f"On {call_sign}"), Choice("released", "Left without transport"))
    return Question("place", text, choices, ("transportation", "medical"), f"{released_at.timestamp():.0f}")


def about_whose(other: str, stamp: int) -> Question:
    """`other` is the label of the patient on the other side of a split."""
    text = (
        f"An entry could be about this patient or {other}, who were one record. "
        "Check color, tourniquet and whereabouts."
    )
    return Question("whose", text, (Choice("checked", "I have checked"),), AT_THE_SCENE, str(stamp))


def to_check(topic: str, news: str, stamp: int) -> Question:
    """For a late entry that no longer fits the record, so that only a look at the patient can settle it."""
    text = f"{news}. Check the patient and their record."
    return Question(topic, text, (Choice("checked", "I have checked"),), AT_THE_SCENE, str(stamp))


#: By fact, what to ask. Each is given the fact, its statements, the merges and what stands.
ASKED: dict[str, Callable[[str, Sequence[Said], Sequence[Merge], State], Question | None]] = {
    "trapped": _about_flag,
    "contaminated": _about_flag,
    "tourniquet": _about_tourniquet,
    "name": _about_name,
}
