"""Leaving identities out, and marking the names that are left in."""

import re

from sqlalchemy import JSON, String, inspect

from app.models import Incident
from app.services.privacy import redaction
from app.services.storage.tables import incident_models
from tests.support.free_text import MARK, plant_elsewhere, plant_on_patients
from tests.support.paperwork import csv_rows, everything, fetch, xlsx_rows

#: The text columns that hold labels, keys or the program's own words, and so stay.
KEPT = """
incidents name plan_copy timezone kind location level clock_segments past_epochs
acknowledgements board alert
incidents time_shifts
aliases tag tag_key author device
all_calls sent_by
areas kind name place entry exit direction
assessments category method findings overrode reason warning device author kind
care_notes vitals treatments author device
closings shared
hazards raised_by
hospital_reports status reported_by
invitations role label seed token_hash code_hash
log_entries action actor role device
log_entries ticket
match_decisions decided_by
missing_persons taken_by
notifications text board done_by
patients tag tag_key needs hot_zone category triage_reason triage_warning loaded_as outcome
incidents ribbon_numbers
patients sex age_band
patients questions disposition tourniquets partings earlier_steps
postings position holder
radio_channels key name
referral_closures subjects closed_by
reports kind label author
report_pairs decided_by
requests kind level requested_by awaiting
searches patient_ids referred_ids searched_by device
statements subject_table fact device author
tag_distinctions patient_ids shape decided_by
statements former
assessments former
care_notes former
aliases former
teams name
ticks position done_by
transports chosen_by warnings notified_by
transports former_ids diversions
units call_sign call_sign_key kind assignment mutual_aid
units plain_call_sign
"""
#: Stripped in part.
NESTED = {
    "assessments.details",
    "aliases.merge",
    "log_entries.changes",
    "log_entries.summary",
    "statements.value",
}
NESTED |= {"match_decisions.evidence", "report_pairs.evidence"}


def test_every_text_column_is_either_stripped_or_known_to_hold_no_free_text():
    """A new column fails here until it is in `redaction.COLUMNS` or in `KEPT`."""
    texts = {
        f"{model.__tablename__}.{name}"
        for model in (Incident, *incident_models())
        for name, column in inspect(model).columns.items()
        if isinstance(column.type, String | JSON)
    }
    stripped = {f"{table}.{name}" for table, names in redaction.COLUMNS.items() for name in names}
    kept = {
        f"{table}.{name}" for table, *names in map(str.split, KEPT.strip().splitlines()) for name in names
    }
    assert texts - stripped - NESTED - kept == set()


def test_without_identities_no_free_text_survives_anywhere(incident):
    hospital = incident.hospital(red=0)
    plant_on_patients(incident, hospital)
    plant_elsewhere(incident, hospital)

    for name, text in everything(incident, identities=False).items():
        assert MARK.lower() not in text.lower(), (name, re.findall(f"(?i).*{MARK}", text))
    assert [name for name, text in everything(incident).items() if MARK not in text] == []
    tables = fetch(incident, "incident.json").json()["tables"]
    for table, columns in redaction.COLUMNS.items():
        for column in columns if table in tables else ():
            if not column.startswith("name_"):
                assert MARK in str([row[column] for row in tables[table]]), (table, column)
    assert [row["Tag"] for row in csv_rows(incident, identities=False)][:2] == ["A", "C"]


def test_an_unconfirmed_name_is_marked_in_every_print_and_export(incident):
    incident.patient("red", name="Test Guess", name_source="belongings")
    known = incident.patient("red", name="Test Known")
    incident.on(known, "confirm-name", name="Test Known")
    incident.on(
        known, "merge", other_id=incident.patient("red", name="Other One")["id"], override_reason="Same"
    )

    expected = [("Test Guess", "Unconfirmed", None), ("Test Known", "Confirmed", "Other One (unconfirmed)")]
    titles = ("Name", "Name status", "Other names")
    assert [tuple(row[each] or None for each in titles) for row in csv_rows(incident)] == expected
    assert [tuple(row[each].value for each in titles) for row in xlsx_rows(incident)] == expected
    patients = fetch(incident, "incident.json").json()["tables"]["patients"]
    assert [each["name_status"] for each in patients] == ["unconfirmed", "confirmed"]
    for form in ("register", "mci-log"):
        text = re.sub("<.*?>", "", fetch(incident, form).text)
        assert re.findall(r"Test (\w+) \((\w+)\)", text) == [("Guess", "unconfirmed"), ("Known", "confirmed")]
