"""What went wrong with patients' records, at real incidents or in similar products."""

from datetime import datetime

from app import clock
from tests.support.driving import ago, refused


def test_not_breathing_is_never_black_without_the_airway_step(incident):
    """At the crash of Asiana 214, a passenger was taken for dead without being examined.

    No triage method may give black for a patient who is not breathing until the airway has been opened.
    """
    for method in ("start", "jumpstart", "salt"):
        for apnoea in ({"breathing": False}, {"respiratory_rate": 0}):
            findings = {"walking": False, "pulse": False, **apnoea}
            entered = incident.send("POST", "/patients", method=method, findings=findings)
            assert "breathes_after_airway" in refused(entered, 422)
    assert incident.colours() == {}


def test_black_can_be_reversed_even_after_the_death_was_confirmed(incident):
    """A patient can be taken for dead by mistake. Re-triage must put them back on the waiting list."""
    patient = incident.patient("black")
    incident.on(patient, "confirm-death")

    revived = incident.on(patient, "triage", category="red")

    assert (revived["category"], revived["death_confirmed_at"]) == ("red", None)
    assert incident.get("/waiting") == [revived]


def test_the_untriaged_are_counted(incident):
    """A commercial tracker's counts omitted patients who had no category. The total must include them."""
    incident.patient()
    incident.patient("red")
    assert (incident.get()["counts"]["total"], incident.colours()) == (2, {"red": 1, "untriaged": 1})


def test_an_entry_that_arrives_after_closing_is_kept_and_flagged(incident):
    """A commercial tracker threw away edits when an incident closed.

    A late entry must be saved and marked late, and Command must be told.
    """
    triage = incident.as_role("triage")
    incident.post("/close")

    assert triage.patient("red", occurred_at=ago(10))["late"]

    assert incident.colours() == {"red": 1}
    assert incident.get("/log")[-1]["late"]
    assert incident.alerts("command") == ["1 entry arrived after the incident was closed. See the timeline."]


def test_entering_one_tag_never_changes_another_patient(incident):
    """In a commercial tracker, scanning a tag wrote over whichever record was open.

    Entering a second tag must leave the first patient exactly as they were.
    """
    first = incident.patient("red", tag="100231", name="Test Name")
    incident.patient("green", tag="100213", name="Other Name")
    assert incident.reread(first) == first


def test_a_stale_tabs_note_and_edit_leave_the_patient_red(incident):
    """In another incident system, saving in one tab wiped out what had been saved in a second.

    A note or an edit from an out-of-date tab must not change the color or any other field.
    """
    patient = incident.patient("yellow")
    stale = incident.as_role("treatment")
    incident.on(patient, "triage", category="red")
    incident.patch(f"/patients/{patient['id']}", injuries="Open femur")

    stale.on(patient, "notes", text="Asking for water")
    edited = stale.patch(f"/patients/{patient['id']}", age_years=40)

    assert (edited["category"], edited["injuries"]) == ("red", "Open femur")
    assert "category" in refused(stale.send("PATCH", f"/patients/{patient['id']}", category="yellow"), 422)


def test_times_keep_their_order_across_midnight_and_the_repeated_autumn_hour(incident):
    """Another dispatch product gave times in its reports that were wrong by five hours.

    Entries must be ordered by when they really happened, and shown in the incident's time zone.
    """
    patient = incident.patient("green", occurred_at="2024-11-02T23:58:00-07:00")
    incident.on(patient, "triage", category="red", occurred_at="2024-11-03T01:10:00-08:00")
    last = incident.on(patient, "triage", category="yellow", occurred_at="2024-11-03T01:50:00-07:00")

    times = [each["occurred_at"] for each in incident.get(f"/patients/{patient['id']}/assessments")]

    assert last["category"] == "red"
    assert times == ["2024-11-03T06:58:00Z", "2024-11-03T08:50:00Z", "2024-11-03T09:10:00Z"]
    moments = [datetime.fromisoformat(each) for each in times]
    shown = [clock.wall_time(each, incident.get()["timezone"], today=moments[-1]) for each in moments]
    assert shown == ["Nov 2 23:58", "01:50 PDT", "01:10 PST"]
