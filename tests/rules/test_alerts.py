from dataclasses import replace

import pytest

from app.plans.procedures import Thresholds
from app.rules import alerts
from app.rules.alerts import Aged, Waiter

LIMITS = Thresholds(
    red_wait_minutes=20,
    idle_reds=3,
    idle_minutes=4,
    retriage_minutes={"red": 15, "yellow": 30},
    tourniquet_minutes=90,
    keep_loading_zone_filled=True,
)


def waiter(number=1, **facts):
    fresh = Waiter(number, f"#{number}", "red", "Rear", 0, 0, f"{number}-a", None, False, True)
    return replace(fresh, **facts)


def keys(found):
    return [each.key for each in found]


def zone(waiters, limits=LIMITS, in_zone=0, next_up=None):
    return list(alerts.loading_zone_empty(limits, waiters, in_zone=in_zone, next_up=next_up, trips=0))


@pytest.mark.parametrize(
    ("reds", "waited", "idle_units", "raised"),
    [
        (2, 3, 1, []),
        (3, 0, 1, ["idle"]),
        (1, 4, 1, ["idle"]),
        (3, 19, 0, []),
        (1, 20, 0, ["red-wait"]),
        (1, 20, 1, ["idle"]),
    ],
)
def test_reds_raise_one_alert_from_the_threshold(reds, waited, idle_units, raised):
    waiters = [waiter(number, waited=waited) for number in range(reds)]
    assert keys(alerts.reds_waiting(LIMITS, waiters, idle_units=idle_units)) == raised


def test_other_colours_are_not_counted_as_reds():
    waiters = [waiter(category=colour, waited=99) for colour in ("yellow", "green", "gray", "black", None)]
    assert keys(alerts.reds_waiting(LIMITS, waiters, idle_units=1)) == []


def test_a_red_who_cannot_be_loaded_leads_to_the_patient_and_not_to_a_unit():
    (alert,) = alerts.reds_waiting(LIMITS, [waiter(7, waited=20, loadable=False)], idle_units=2)
    assert (alert.key, alert.patient_id, alert.lead) == ("red-wait", 7, None)


def test_reds_are_counted_by_place_with_the_largest_group_first():
    waiters = [waiter(1, place="Front"), waiter(2), waiter(3)]
    (alert,) = alerts.reds_waiting(LIMITS, waiters, idle_units=1)
    assert alert.text == "3 reds waiting beside 1 idle unit: 2 at Rear, 1 at Front."


def test_a_long_wait_is_something_new_about_a_red_beside_an_idle_unit():
    early, still, late = (
        set(next(alerts.reds_waiting(LIMITS, [waiter(waited=minutes)], idle_units=1)).subjects)
        for minutes in (4, 19, 20)
    )
    assert early == still < late


@pytest.mark.parametrize(
    ("facts", "raised"),
    [
        ({"triaged": 14}, []),
        ({"triaged": 15}, ["retriage-triage"]),
        ({"triaged": 15, "in_treatment": True}, ["retriage-treatment"]),
        ({"triaged": 29, "category": "yellow"}, []),
        ({"triaged": 30, "category": "yellow"}, ["retriage-triage"]),
        ({"triaged": 999, "category": "black"}, []),
        ({"triaged": None, "category": None}, []),
        ({"tourniquet": 89}, []),
        ({"tourniquet": 90}, ["tourniquet"]),
    ],
)
def test_care_is_overdue_from_the_threshold_on_the_board_that_has_the_patient(facts, raised):
    assert keys(alerts.care_overdue(LIMITS, [waiter(**facts)])) == raised


def test_one_line_names_three_patients_and_covers_them_all():
    (alert,) = alerts.care_overdue(LIMITS, [waiter(number, triaged=15) for number in range(1, 6)])
    assert alert.text == "Re-triage is overdue: #1, #2, #3 and 2 more."
    assert len(set(alert.subjects)) == 5


def test_a_threshold_of_nothing_switches_its_alert_off():
    off = dict.fromkeys(("red_wait_minutes", "idle_reds", "idle_minutes", "tourniquet_minutes"), 0)
    limits = Thresholds(**off, retriage_minutes={"red": 0}, keep_loading_zone_filled=False)
    waiters = [waiter(number, waited=999, triaged=999, tourniquet=999) for number in range(9)]
    assert keys(alerts.reds_waiting(limits, waiters, idle_units=5)) == []
    assert keys(alerts.care_overdue(limits, waiters)) == zone(waiters, limits) == []


def test_an_empty_loading_zone_matters_only_while_someone_could_be_loaded():
    assert zone([waiter(category="black"), waiter(loadable=False)]) == zone([waiter()], in_zone=1) == []
    assert zone([waiter()], next_up=(4, "Medic 4"))[0].lead.action == "units/4/call-up"
    assert zone([waiter()])[0].lead.dialog == "request"


def test_stale_reports_lead_to_the_oldest():
    reports = [Aged(1, "a", "North", 29), Aged(2, "a", "South", 30), Aged(3, "a", "East", 45)]
    (alert,) = alerts.reports_stale(30, reports)
    assert (alert.text, alert.lead.dialog) == (
        "Hospital beds are over 30 min old: East, South.",
        "report/3",
    )


def test_unanswered_requests_give_the_longest_wait():
    asked = [Aged(1, "a", "1 × Bus", 1), Aged(2, "a", "2 × Engine", 2), Aged(3, "a", "1 × Chief", 7)]
    (alert,) = alerts.requests_unanswered(2, asked, by="dispatch", boards=("command",))
    assert alert.text == "Dispatch has not answered for 7 min: 2 × Engine, 1 × Chief."
