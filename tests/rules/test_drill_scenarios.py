"""Scenario files, the cards dealt from them, and a drill's clock."""

import re
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from pathlib import Path

import pytest

from app.models import Incident
from app.plans import builtin_plans
from app.rules import tag_numbers
from app.rules.triage import evaluate
from app.services.drills.cards import deal
from app.services.drills.library import builtin_scenarios, parse
from app.services.errors import Invalid
from app.services.incident_clock import set_speed, time_in
from app.vocabulary import METHODS

BUS = (files("app.services.drills") / "builtin" / "bus_crash.toml").read_text(encoding="utf-8")
every_scenario = pytest.mark.parametrize("scenario", builtin_scenarios().values(), ids=builtin_scenarios())


@every_scenario
def test_every_true_colour_is_what_the_trees_give_and_no_card_shows_it(scenario):
    for card in deal(scenario, scenario.seed):
        for minute in (0, scenario.minutes):
            true = card.condition_at(minute)
            by_age = "jumpstart" if card.age <= 8 else "start"
            assert evaluate(by_age, true.findings.given()).category == true.colour
            for method in METHODS:
                choice = card.triage(minute, method)
                assert evaluate(choice.method, choice.findings.given()).category == true.colour
            assert card.triage(minute, "salt").method == "salt"
            shown = card.face(minute).model_dump_json()
            assert not re.search(r"\b(red|yellow|green|black|sick|minor|dead)\b", shown, re.IGNORECASE)


@every_scenario
def test_a_seed_deals_the_same_drill_with_everything_in_it(scenario):
    cards = deal(scenario, 5)
    assert cards == deal(scenario, 5) != deal(scenario, 6)
    assert len({tag_numbers.position_of(card.tag) for card in cards} - {None}) == scenario.patient_count
    assert any(card.change for card in cards) and len(scenario.waves) > 1
    assert any(each.diverts for each in scenario.hospitals)
    for plan in builtin_plans().values():
        assert {unit.kind for unit in scenario.units} <= set(plan.unit_kinds)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'colour = "red"',
            'colour = "yellow"',
            "waves 1 patients 1: START makes these findings red, not yellow",
        ),
        ("ages = [3, 6]", "ages = [6, 3]", "ages: Put the smaller number first"),
        ("minutes = 90", "minutes = 10", "A wave runs past the end"),
        ("seed = 1", "sed = 1", "sed: No such key"),
        ('"Medic 2"', '"medic 1"', "Medic 1 is listed twice"),
        ("seed = 1", "seed = ", "not a TOML file: Invalid value (at line 4"),
    ],
)
def test_a_faulty_scenario_is_refused_with_its_place_and_cause(old, new, message):
    with pytest.raises(Invalid, match=re.escape(message)):
        parse(BUS.replace(old, new, 1))


def test_the_manuals_example_is_a_scenario():
    manual = (Path(__file__).parents[2] / "docs" / "drills.md").read_text(encoding="utf-8")
    assert parse(manual.split("```toml")[1].split("```")[0]).patient_count == 2


def test_the_clock_speeds_up_pauses_and_keeps_order():
    def real(seconds):
        return datetime(2026, 3, 14, tzinfo=UTC) + timedelta(seconds=seconds)

    incident = Incident()
    assert time_in(incident, real(7)) == real(7)
    for speed, seconds in ((10, 0), (0, 60), (1, 660)):
        set_speed(incident, speed, real(seconds))
    shown = [(time_in(incident, real(each)) - real(0)).total_seconds() for each in (-5, 30, 60, 600, 670)]
    assert shown == pytest.approx([-5, 300, 600, 600, 610], abs=0.1)
    assert time_in(incident, real(100)) < time_in(incident, real(100.02))
