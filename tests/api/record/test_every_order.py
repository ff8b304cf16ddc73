"""The same entries give the same record in every order of arrival."""

from itertools import permutations
from random import Random

import pytest

from app.vocabulary import CATEGORIES, DISPOSITION_WORDS, LIMB_WORDS
from tests.support.driving import ago, ok

#: These differ from one copy of the patient to the next. A question may depend on who could have seen what.
NOT_COMPARED = ("id", "number", "label", "questions")


def kinds_of_entry(chance, areas):
    """Entries that bear on each other, in groups. Each is a verb, a path and a body."""
    either, pick = chance.random() < 0.5, chance.choice
    color = ("POST", "/patients/{}/triage", {"category": pick(CATEGORIES)})
    return {
        "color": [color, color, ("POST", "/treatment/recheck", {})],
        "death": [
            ("POST", "/patients/{}/triage", {"category": pick(["black", "black", "red"])}),
            ("POST", "/patients/{}/confirm-death", {}),
        ],
        "tourniquet": [
            ("POST", "/patients/{}/tourniquet", {"on": either, "limb": pick([None, *LIMB_WORDS][:3])})
        ],
        "dangers": [("PATCH", "/patients/{}", {pick(["trapped", "contaminated"]): either})],
        "name": [
            ("PATCH", "/patients/{}", {"name": pick(["Test Name", "Other Name", None])}),
            ("PATCH", "/patients/{}", {"name": "Test Name", "name_source": pick(["id", "companion"])}),
            ("POST", "/patients/{}/confirm-name", {"name": "Test Name", "confirmed": chance.random() < 0.8}),
        ],
        "details": [
            ("PATCH", "/patients/{}", {"age_years": pick([None, 9, 40]), "needs": pick([[], ["burn"]])}),
            (
                "PATCH",
                "/patients/{}",
                {pick(["location", "injuries", "description"]): pick([None, "A", "B"])},
            ),
        ],
        "place": [
            color,
            ("POST", "/treatment/admit", {"area_id": pick(areas)}),
            ("POST", "/patients/{}/move", {"area_id": pick(areas)}),
            ("POST", "/patients/{}/ready", {"ready": either}),
            ("POST", "/patients/{}/release", {"disposition": pick([*DISPOSITION_WORDS])}),
        ],
    }


@pytest.mark.parametrize("kind", list(kinds_of_entry(Random(), [0])))
def test_random_entries_give_one_record_in_every_order(incident, kind):
    chance, found_at = Random(kind), ago(60)
    areas = [incident.area("treatment", name)["id"] for name in ("North", "South")]
    phones = [incident.as_role("treatment") for _ in range(4)]
    for size in (3, 3, 4) if kind in ("color", "tourniquet") else (3, 3):
        # Entries of different phones may share an instant. Some are dated, and some were made with no signal.
        times = [ago(minutes) for minutes in (5, 10, 20, 30)]
        entries = [
            (
                phone,
                chance.choice(kinds_of_entry(chance, areas)[kind]),
                chance.choice(times),
                chance.random() < 0.5,
            )
            for phone in phones[:size]
        ]
        if kind not in ("color", "tourniquet", "dangers"):
            entries = [
                (*each[:2], at, each[3]) for each, at in zip(entries, chance.sample(times, size), strict=True)
            ]
        records = []
        for order in permutations(entries):
            patient = incident.patient("green", name="Test Name", occurred_at=found_at)
            for phone, (verb, path, body), at, offline in order:
                whom = {} if "{}" in path else {"patient_ids": [patient["id"]]}
                knowing = {"seen": 1} if offline else {}
                ok(phone.send(verb, path.format(patient["id"]), **body, **whom, **knowing, occurred_at=at))
            record = incident.reread(patient)
            records.append({name: value for name, value in record.items() if name not in NOT_COMPARED})
        assert all(each == records[0] for each in records), entries
