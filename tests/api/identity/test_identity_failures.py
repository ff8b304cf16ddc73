"""What went wrong with names and tags, at real incidents and in trials."""

import re

from tests.support.driving import ago, refused
from tests.support.identity import about, found, merge, reversibly, try_merge


def test_a_name_has_a_source_and_shows_as_unconfirmed_everywhere_until_confirmed(incident):
    """In Boston in 2013, a patient was given the name found in someone else's handbag.

    Every page must mark a name as unconfirmed until someone confirms it.
    """
    other = incident.patient("green")
    patient = incident.patient("red", name="Test Name", name_source="belongings")
    own, theirs = f"patients/{patient['id']}", f"patients/{other['id']}/dialogs"
    pages = ("register", own, "dialogs/find", f"dialogs/patient/{patient['id']}", f"{own}/dialogs/split")
    pages += (f"{theirs}/merge", f"{theirs}/compare?other_id={patient['id']}")

    def standings():
        """The word that follows the name, wherever a page shows it."""
        texts = (incident.client.get(f"/incidents/{incident.id}/{each}").text for each in pages)
        return [re.findall(r"Test Name\s*(\w*)", re.sub(r"<[^>]*>", " ", each)) for each in texts]

    assert (patient["name_source"], patient["name_confirmed"]) == ("belongings", False)
    assert standings() == [["Unconfirmed"]] * len(pages)

    confirmed = reversibly(incident, lambda: incident.on(patient, "confirm-name", name="Test Name"))

    assert (confirmed["name_confirmed"], confirmed["name_confirmed_by"]) == (True, "Tester")
    assert standings() == [["Confirmed"]] * len(pages)
    renamed = incident.patch(f"/{own}", name="Other Name")
    assert (renamed["name_confirmed"], renamed["name_source"]) == (False, None)
    assert not any("Name" in each["summary"] for each in incident.get("/log"))


def test_look_alike_tags_are_flagged_and_a_partial_search_picks_neither(incident):
    """In Boston and in Orlando, patients were given identifiers that were hard to tell apart.

    Similar tags must be flagged, and only a whole tag may count as an exact match.
    """
    first, second, _ = (incident.patient("red", tag=tag) for tag in ("100231", "100213", "100232"))
    sequence = incident.sequence

    hits = incident.get("/patients/search?q=1002")

    assert [(each["patient"]["tag"], each["look_alikes"], each["exact"]) for each in hits] == [
        ("100232", [], False),
        ("100213", ["100231"], False),
        ("100231", ["100213"], False),
    ]
    assert [each["exact"] for each in incident.get("/patients/search?q=213")] == [False]
    assert [each["exact"] for each in incident.get("/patients/search?q=100213")] == [True]
    assert "look alike" in refused(try_merge(incident, first, second), 409)
    assert incident.sequence == sequence
    assert incident.patient("green", tag="213")["id"] != second["id"]


def test_one_tag_on_two_devices_loses_neither_entry(incident):
    """In the WIISARD trial, 47% of the identifiers on paper were either absent or used twice.

    When two devices enter the same tag, both entries must be kept until someone settles the clash.
    """
    patient = incident.as_role("triage").patient("red", tag="7", location="Front")
    incident.as_role("triage").patient("green", tag="7", location="Rear")

    assert [each["category"] for each in about(incident, patient, "assessments")] == ["red", "green"]
    reversibly(incident, lambda: incident.on(patient, "resolve", category="red"))
    incident.undo()
    reversibly(incident, lambda: incident.on(patient, "split", tag="7B"))
    assert incident.colours() == {"red": 1, "green": 1}


def test_a_lost_tag_is_replaced_and_a_late_entry_under_it_makes_no_new_patient(incident):
    """Paper tags get lost. An entry under the old tag must still reach the same patient."""
    patient = incident.patient("yellow", tag="ab-1", occurred_at=ago(20))

    assert reversibly(incident, lambda: incident.on(patient, "replace-tag", tag="C9"))["tag"] == "C9"
    late = incident.as_role("triage").patient("red", tag=" AB-1", occurred_at=ago(10))

    assert (late["id"], late["tag"], incident.colours()) == (patient["id"], "C9", {"red": 1})
    assert "under former tag AB-1" in incident.last_entry()["summary"]
    assert found(incident, "ab1") == ["C9"]


def test_two_records_can_be_merged_and_split_again(incident):
    """One person can get two tags. Merging the records must be reversible, with nothing lost."""
    first, second = incident.patient("red", tag="A1"), incident.patient("green", tag="B2")

    reversibly(incident, lambda: merge(incident, first, second))
    assert incident.colours() == {"red": 1}
    reversibly(incident, lambda: incident.on(first, "separate"))

    assert incident.get("/patients") == [first, second]
