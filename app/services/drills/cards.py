"""A drill's patients, as its seed deals them, and what a responder sees of each."""

from math import ceil
from random import Random

from app.rules import tag_numbers
from app.rules.triage import evaluate
from app.schemas.drills import CardOut
from app.schemas.findings import Findings
from app.schemas.patients import PatientIn, TriageIn
from app.services.drills.scenario import Case, Condition, Scenario, Wave, method_for
from app.vocabulary import Method

#: What can be seen, for true and for false. Judgements, such as "sick", are the trainee's to make.
SIGNS = {
    "walking": ("Walking", "Cannot walk"),
    "cannot_normally_walk": ("Has never been able to walk", ""),
    "breathing": ("Breathing", "Not breathing"),
    "breathes_after_airway": ("Breathes once the airway is opened", "No breath with the airway open"),
    "breathes_after_rescue_breaths": ("Breathes after rescue breaths", "No breath after rescue breaths"),
    "respiratory_rate_over_30": ("Over 30 breaths a minute", "30 breaths a minute or fewer"),
    "irregular_breathing": ("Irregular breathing", ""),
    "respiratory_distress": ("Struggling to breathe", ""),
    "pulse": ("Radial pulse present", "No radial pulse"),
    "cap_refill_over_2_seconds": ("Cap refill over 2 s", "Cap refill 2 s or less"),
    "follows_commands": ("Follows commands", "Does not follow commands"),
    "uncontrolled_bleeding": ("Still bleeding heavily", ""),
    "significant_injury": ("Marked outward injury", "No marked outward injury"),
}
MEASURES = {"respiratory_rate": "{:g} breaths a minute", "cap_refill_seconds": "Cap refill {:g} s"}
WORDS = {
    "alert": "Alert",
    "voice": "Responds to voice",
    "pain_appropriate": "Pulls away from pain",
    "pain_inappropriate": "Postures to pain",
    "unresponsive": "Unresponsive",
    "under_15": "Under 15 breaths a minute",
    "15_to_45": "15 to 45 breaths a minute",
    "over_45": "Over 45 breaths a minute",
}


def in_words(findings: Findings) -> list[str]:
    def say(name: str, value: bool | float | str) -> str:
        if isinstance(value, bool):
            return SIGNS.get(name, ("", ""))[not value]
        return WORDS[value] if isinstance(value, str) else MEASURES[name].format(value)

    return [words for name, value in findings.given().items() if (words := say(name, value))]


class Change(Condition):
    at: float
    sign: str


class Card(Condition):
    tag: str
    found_at: float
    age: int
    location: str
    injuries: str
    needs: list[str]
    tourniquet: bool
    change: Change | None

    def condition_at(self, minute: float) -> Condition:
        return self.change if self.change and self.change.at <= minute else self

    def face(self, minute: float = 0) -> CardOut:
        """It never gives the colour."""
        now = self.condition_at(minute)
        return CardOut(
            **self.model_dump(include={"tag", "age", "location", "injuries", "tourniquet"}),
            sign=now.sign if isinstance(now, Change) else None,
            findings=in_words(now.findings),
        )

    def triage(self, minute: float, method: Method) -> TriageIn:
        """By this method, or by the tree for their age where it cannot give the true colour."""
        now = self.condition_at(minute)
        judged = {
            "sick_not_sick": {"sick": now.colour == "red"},
            "salt": {"likely_to_survive": True, "minor_injuries_only": now.colour == "green"},
        }.get(method)
        findings = now.findings.model_copy(update=judged)
        if judged and evaluate(method, findings.given()).category == now.colour:
            return TriageIn(method=method, findings=findings)
        return TriageIn(method=method_for(self.age), findings=now.findings)

    def entry(self, minute: float, method: Method) -> PatientIn:
        details = self.model_dump(include={"tag", "location", "injuries", "needs", "tourniquet"})
        return PatientIn(**dict(self.triage(minute, method)), **details, age_years=self.age)


def _card(random: Random, wave: Wave, case: Case, injuries: str, *, position: int, found_at: float) -> Card:
    change = None
    if worse := case.worsens:
        at = ceil(found_at) + random.randint(*worse.after)
        change = Change(colour=worse.colour, findings=worse.findings, sign=worse.sign, at=at)
    return Card(
        **case.model_dump(include={"colour", "findings", "needs", "tourniquet"}),
        tag=tag_numbers.tag_at(position),
        found_at=found_at,
        age=random.randint(*case.ages),
        location=random.choice(wave.locations),
        injuries=injuries,
        change=change,
    )


def deal(scenario: Scenario, seed: int) -> list[Card]:
    """In the order they are found. Tags run in that order too, so a tag says nothing of a colour."""
    random = Random(f"{scenario.name} {seed}")
    first = random.randrange(tag_numbers.POSITIONS)
    cards: list[Card] = []
    for wave in scenario.waves:
        hurt = [(case, injuries) for case in wave.patients for injuries in case.injuries]
        random.shuffle(hurt)
        for place, (case, injuries) in enumerate(hurt):
            found_at = round(wave.at + wave.over * place / len(hurt), 2)
            cards.append(_card(random, wave, case, injuries, position=first + len(cards), found_at=found_at))
    return sorted(cards, key=lambda each: each.found_at)
