"""The printed forms, and their agreement with the screen and the exports."""

import re
import time
from collections import Counter
from datetime import datetime

import pytest

from app import clock
from tests.support.driving import ago
from tests.support.paperwork import FORMS, csv_rows, fetch, xlsx_rows


@pytest.fixture
def _server_in_utc():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "UTC")
        time.tzset()
        yield
    time.tzset()


def _totals(html):
    return {name: int(count) for name, count in re.findall(r'data-count="(\w+)"[^>]*>(\d+)', html)}


def _register_times(html):
    rows = html[html.index("Arrived</th>") :]
    return re.findall(r"<time [^>]*>(.*?)</time>", rows[: rows.index("</tbody>")])


def test_screen_print_and_exports_agree_across_midnight_and_the_repeated_hour(
    _server_in_utc, open_incident, monkeypatch
):
    monkeypatch.setattr(clock, "now", lambda: datetime.fromisoformat("2025-11-02T10:15:00Z"))
    incident = open_incident(occurred_at="2025-11-02T06:40:00Z")
    patient = incident.patient("red", occurred_at="2025-11-02T06:50:59Z")
    incident.patient(None)
    late = incident.hospital("Added later")
    load = incident.load(incident.unit(), [patient], late, depart=True, occurred_at="2025-11-02T08:30:00Z")
    incident.post(f"/transports/{load['id']}/arrive", occurred_at="2025-11-02T09:30:00Z")
    incident.post(f"/hospitals/{late['id']}/walk-ins", category="green")

    screen = incident.client.get(f"/incidents/{incident.id}/register").text
    shown = ["Nov 1 23:50", "01:30 PDT", "01:30 PST", "02:15", "02:15", "02:15"]
    assert _register_times(screen) == _register_times(fetch(incident, "register").text) == shown
    rows, cells, titles = csv_rows(incident), xlsx_rows(incident), ("Found", "Left", "Arrived")
    written = ["2025-11-01 23:50:59-07:00", "2025-11-02 01:30:00-07:00", "2025-11-02 01:30:00-08:00"]
    assert [rows[0][each] for each in titles] == written
    assert [str(cells[0][each].value) for each in titles] == [each[:19] for each in written]
    assert [cells[0][each].number_format[-4:-1] for each in titles] == ["PDT", "PDT", "PST"]
    archive = fetch(incident, "incident.json").json()
    assert archive["tables"]["patients"][0]["arrived_at"] == "2025-11-02T09:30:00Z"
    assert "LastUpdateTime>2025-11-02T02:15:00-08:00<" in (have := fetch(incident, "have.xml").text)
    assert "Sent from this incident: 2." in have

    counts = incident.get()["counts"]
    totals = counts["by_category"] | {"total": 3}
    assert _totals(screen) == totals and archive["counts"] == counts
    assert Counter(row["Colour"] for row in rows) == Counter(counts["by_category"])
    for form in FORMS:
        html = fetch(incident, form).text
        assert "As of 2025-11-02 02:15 PST" in html and "America/Los_Angeles" in html and "DRILL" not in html
        assert _totals(html) == ({} if form in ("ics-213rr", "ics-214") else totals)
    for form in ("mci-log", "ics-214"):
        assert re.search("(?s)01:30 PDT.*01:30 PST", fetch(incident, form).text)


def test_ics_209_counts_only_confirmed_deaths_and_214_keeps_to_its_position_and_period(open_incident):
    incident = open_incident(occurred_at=ago(300))
    dead, _ = (incident.patient("black", occurred_at=ago(200)) for _ in range(2))
    incident.on(dead, "confirm-death")
    incident.patient("red", tag="EARLY", occurred_at=ago(200))
    incident.as_role("triage").patient("yellow", tag="LATER", trapped=True)
    hospital = incident.hospital()
    (walk_in,) = incident.post(f"/hospitals/{hospital['id']}/walk-ins", category="red", occurred_at=ago(150))
    incident.put(f"/hospitals/{hospital['id']}/patients/{walk_in['id']}/outcome", outcome="died")

    figures = re.findall(r'data-figure="\w+">(\d*)<', fetch(incident, "ics-209", hours=1).text)
    assert figures == ["2", "2", "0", "1", "1", "2", "1", "1", "", "", "", ""]
    for params, tags in (
        ({"role": ""}, ["EARLY", "LATER"]),
        ({"hours": 1}, ["LATER"]),
        ({"role": "triage"}, ["LATER"]),
    ):
        assert re.findall("EARLY|LATER", fetch(incident, "ics-214", **params).text) == tags


@pytest.mark.parametrize("plan", ["birmingham", "pierce"])
def test_a_plan_prints_its_blank_forms_and_every_form_of_a_new_incident(admin, open_incident, plan):
    incident = open_incident(plan, drill=True)
    for path in (f"/plans/{plan}", f"/incidents/{incident.id}/paperwork"):
        links = re.findall(r'href="([^"]*/blank/[^"]*)"', admin.get(path).text)
        assert [admin.get(each).text.count('class="write"') >= 15 for each in links] == [True] * 3
    assert incident.sequence == 1
    for form in FORMS:
        assert ">DRILL<" in fetch(incident, form).text


def test_forms_are_for_the_roles_that_see_what_is_on_them(incident):
    here = f"/incidents/{incident.id}/paperwork"
    triage, treatment = (incident.as_role(role).client for role in ("triage", "treatment"))
    assert {triage.get(path).status_code for path in (here, *(f"{here}/{each}" for each in FORMS))} == {403}
    assert triage.get(f"{here}/blank/register").status_code == 200
    assert "status board</b>" not in treatment.get(here).text
    tried = (
        "register",
        "status-board",
        "nothing",
        "blank/nothing",
        "ics-209?hours=-1",
        "blank/register?sheets=999",
    )
    assert [treatment.get(f"{here}/{each}").status_code for each in tried] == [200, 403, 404, 404, 422, 422]
