"""Merging two records, separating them again, and splitting one."""

from itertools import combinations
from random import Random

from app.vocabulary import CATEGORIES
from tests.support.coherence import assert_coherent
from tests.support.driving import ago, ok, refused
from tests.support.identity import about, merge, reversibly, try_merge, whole_state


def history(incident, patient):
    return incident.client.get(f"/incidents/{incident.id}/patients/{patient['id']}").text


def test_a_merge_loses_nothing_and_separating_gives_each_their_own_back(incident):
    kept = incident.patient("yellow", needs=["head"], injuries="Scalp", name="Test Name", occurred_at=ago(9))
    facts = {"needs": ["burn"], "injuries": "Arm", "age_years": 30, "description": "Blue coat"}
    other = incident.patient(
        "red", tag="B1", name="Other Name", tourniquet=True, occurred_at=ago(30), **facts
    )
    incident.on(other, "replace-tag", tag="B2")
    incident.on(other, "confirm-name", name="Other Name")
    incident.on(other, "notes", vitals={"pulse": 131})
    incident.post("/treatment/admit", patient_ids=[other["id"]])
    before = whole_state(incident)

    merged = reversibly(incident, lambda: merge(incident, kept, other, "Seen to be one"))

    expected = {"tag": "B2", "category": "red", "status": "treatment", "name": "Other Name", "age_years": 30}
    expected |= {"injuries": "Scalp; Arm", "needs": ["head", "burn"], "triaged_at": kept["triaged_at"]}
    expected |= {name: other[name] for name in ("tourniquet_at", "found_at", "description")}
    assert expected.items() <= merged.items()
    assert incident.get("/patients") == [merged]
    known = about(incident, kept, "identity")
    assert (known["former_tags"], known["other_names"]) == (["B1"], ["Test Name"])
    assert [each["category"] for each in about(incident, kept, "assessments")] == ["red", "yellow", "red"]
    assert all("B2: HR 131" in history(incident, each) for each in (kept, other))
    reversibly(incident, lambda: incident.on(kept, "separate"))
    assert whole_state(incident) == before


def test_the_more_urgent_living_colour_stands_whichever_is_later_and_nobody_turns_black_unseen(incident):
    order = ("red", "yellow", "gray", "green", None, "black")
    for earlier, later in (*combinations(order, 2), ("black", "red"), ("green", "yellow")):
        first, second = incident.patient(earlier, occurred_at=ago(5)), incident.patient(later)
        answer = try_merge(incident, second, first)
        if {earlier, later} in ({None, "black"}, {None, "gray"}):
            assert "unexamined" in refused(try_merge(incident, second, first, override_reason="Sure"), 409)
            continue
        if "black" in (earlier, later):
            assert "is black" in refused(answer, 409)
            answer = try_merge(incident, second, first, override_reason="Sure")
        assert ok(answer)["category"] == min(earlier, later, key=order.index)


def test_a_body_in_the_morgue_merged_with_a_red_is_waiting_to_be_fetched(incident):
    morgue, dead, red = incident.area("morgue"), incident.patient("black"), incident.patient("red")
    incident.on(dead, "move", area_id=morgue["id"])
    incident.on(dead, "confirm-death")
    before = whole_state(incident)

    merged = reversibly(incident, lambda: merge(incident, dead, red, "Breathing"))

    assert (merged["category"], merged["death_confirmed_at"], merged["area_id"]) == ("red", None, None)
    incident.on(dead, "separate")
    assert whole_state(incident) == before


def test_actions_on_a_merged_id_reach_the_survivor_through_a_chain_of_merges(incident, open_incident):
    first, second, third = (incident.patient("green", occurred_at=ago(20)) for _ in range(3))
    hospital = incident.hospital()
    incident.on(third, "triage", category="yellow", occurred_at=ago(25))
    merge(incident, second, third)
    merge(incident, first, second)

    assert incident.on(third, "triage", category="red", occurred_at=ago(10))["id"] == first["id"]
    incident.on(second, "notes", text="Queued")
    assert incident.load(incident.unit(), [third, second], hospital)["patient_ids"] == [first["id"]]
    ids = [each["id"] for each in (first, second, third)]
    assert len(incident.post(f"/hospitals/{hospital['id']}/arrivals", patient_ids=ids)) == 1

    assert (incident.colours(), len(about(incident, first, "notes"))) == ({"red": 1}, 1)
    assert "one record already" in refused(try_merge(incident, second, third), 409)
    assert open_incident().send("GET", f"/patients/{third['id']}").status_code == 404
    wrong = incident.send("POST", f"/patients/{first['id']}/separate", merged_id=third["id"])
    assert "Separate it first" in refused(wrong, 422)
    assert incident.on(first, "separate")["id"] == incident.reread(third)["id"] == second["id"]


def test_a_queued_black_or_tag_from_before_a_merge_hides_neither_the_red_nor_its_tag(incident):
    red, other = incident.patient("red", tag="A1", occurred_at=ago(20)), incident.patient(occurred_at=ago(20))
    merge(incident, red, other)

    late = incident.on(other, "triage", category="black", occurred_at=ago(10))
    incident.patch(f"/patients/{other['id']}", tag="B1", occurred_at=ago(9))

    assert (late["category"], late["conflict"]) == ("red", True)
    assert incident.patient("red", tag="A1")["id"] == red["id"]


def test_a_walk_in_who_was_on_a_load_confirms_it_and_is_counted_once(incident):
    planned, reached, sent = incident.hospital(), incident.hospital(), incident.patient("red", tag="A1")
    incident.load(incident.unit(), [sent], planned)
    (walk_in,) = incident.post(f"/hospitals/{reached['id']}/walk-ins", category="red")
    before = whole_state(incident)

    merged = reversibly(incident, lambda: merge(incident, walk_in, sent))

    assert (merged["status"], merged["hospital_id"], merged["walk_in"]) == ("arrived", reached["id"], False)
    assert [incident.remaining(each)["red"] for each in (planned, reached)] == [5, 4]
    assert incident.get("/transports")[0]["status"] == "arrived"
    reversibly(incident, lambda: incident.on(walk_in, "separate"))
    assert whole_state(incident) == before


def test_two_loads_or_a_clash_are_refused_and_leaving_the_lists_needs_a_reason(incident):
    one, two, waiting, clashing = (incident.patient("red", tag=tag) for tag in "ABCD")
    incident.patient("green", tag="D")
    hospital = incident.hospital()
    for patient in (one, two):
        incident.load(incident.unit(), [patient], hospital, depart=True)

    for pair, words in (((one, two), "on both"), ((one, clashing), "clash")):
        assert words in refused(try_merge(incident, *pair, override_reason="Sure"), 409)
        assert words in about(incident, pair[0], f"merge?other_id={pair[1]['id']}")["obstacle"]
    assert "nobody will come" in refused(try_merge(incident, waiting, one), 409)
    assert merge(incident, waiting, one, "Same coat")["status"] == "en_route"
    assert incident.last_entry()["reason"].startswith("Same coat (warned: C is listed at the scene")


def test_later_entries_stop_an_undo_and_separating_gives_them_to_whoever_is_chosen(incident):
    first, second = incident.patient("yellow", tag="A1"), incident.patient("green", tag="B1")
    incident.on(first, "triage", category="green")
    retriaged = incident.sequence
    merge(incident, first, second)
    merged = incident.sequence
    incident.on(second, "triage", category="red")
    note = incident.on(second, "notes", text="Bleeding")
    incident.on(second, "tourniquet")
    load = incident.load(incident.unit(), [second], incident.hospital(), depart=True)

    assert "either person's" in refused(incident.try_undo(merged), 409)
    assert "merged since" in refused(incident.try_undo(retriaged), 409)
    red = about(incident, first, "assessments")[-1]
    chosen = {"assessment_ids": [red["id"]], "note_ids": [note["id"]], "moves": ["tourniquet", "whereabouts"]}
    back = reversibly(incident, lambda: incident.on(first, "separate", **chosen))

    assert (back["id"], back["tag"], back["category"]) == (second["id"], "B1", "red")
    assert (back["transport_id"], about(incident, back, "notes")) == (load["id"], [note])
    left = incident.reread(first)
    assert (left["category"], left["status"], left["tourniquet_at"]) == ("green", "scene", None)
    assert back["tourniquet_at"] and "re-triaged green to red" in history(incident, back)


def test_a_clash_under_the_merged_tag_follows_that_tag_and_hides_no_red(incident):
    first, second = incident.patient("yellow", tag="A1"), incident.patient("red", tag="B1")
    merge(incident, first, second)
    incident.as_role("triage").patient("green", tag="b1")

    back = reversibly(incident, lambda: incident.on(first, "separate"))

    assert (back["category"], back["conflict"], incident.reread(first)) == ("red", True, first)


def test_a_record_is_split_by_choosing_its_entries(incident):
    patient = incident.patient("red", tag="A1", name="Test Name", tourniquet=True, occurred_at=ago(9))
    incident.on(patient, "triage", category="green")
    theirs, own = (incident.on(patient, "notes", text=text) for text in ("Bleeding", "Walking"))
    red, green = (each["id"] for each in about(incident, patient, "assessments"))
    path = f"/patients/{patient['id']}/split"
    assert "Leave at least one" in refused(incident.send("POST", path, assessment_ids=[red, green]), 422)
    assert "note_ids" in refused(incident.send("POST", path, note_ids=[999]), 422)
    assert "Choose at least" in refused(incident.send("POST", path, assessment_ids=[]), 422)

    chosen = {"assessment_ids": [red], "note_ids": [theirs["id"]], "tag": "A2"}
    second = reversibly(incident, lambda: incident.on(patient, "split", **chosen))

    first, shown = incident.reread(patient), ("category", "name", "tourniquet_at")
    assert [second[each] for each in shown] == [patient[each] for each in shown]
    assert [first[each] for each in shown] == ["green", None, None]
    assert [about(incident, each, "notes") for each in (first, second)] == [[own], [theirs]]
    assert "A1 entered as red" in history(incident, second)
    assert "re-triaged" not in history(incident, second)


def random_step(chance, state, units, hospitals):
    one, two = (chance.choice(state["/patients"])["id"] for _ in range(2))
    own, hospital, sure = f"/patients/{one}", chance.choice(hospitals), {"override_reason": "Sure"}
    load = f"/transports/{chance.choice(state['/transports'] or [{'id': 1}])['id']}"
    moves = chance.sample(["tourniquet", "whereabouts"], chance.randint(0, 2))
    merged = [each["id"] for each in state["/patients"] if state[each["id"], "identity"]["merged"]]
    entry = chance.choice(state[one, "assessments"])["id"]
    return chance.choice(
        [
            *[(f"{own}/merge", {"other_id": two, **sure})] * 4,
            *[(f"/patients/{chance.choice(merged or [one])}/separate", {"moves": moves})] * 3,
            (f"{own}/split", {"assessment_ids": [entry], "moves": moves}),
            (f"{own}/replace-tag", {"tag": chance.choice("ABCDEFG")}),
            (f"{own}/triage", {"category": chance.choice(CATEGORIES)}),
            (f"{own}/{chance.choice(['tourniquet', 'next', 'ready'])}", {}),
            (f"{own}/release", {"reason": "Left"}),
            (f"{own}/arrive", {"hospital_id": hospital}),
            ("/patients", {"tag": chance.choice("ABCDEFG"), "category": chance.choice(CATEGORIES)}),
            ("/transports", {"unit_id": chance.choice(units), "patient_ids": [*{one, two}], **sure}),
            (f"{load}/{chance.choice(['depart', 'arrive', 'cancel'])}", {}),
            ("/treatment/admit", {"patient_ids": [one]}),
        ]
    )


def test_any_run_of_merges_and_splits_counts_right_and_each_can_be_undone_exactly(incident):
    chance = Random(0)
    units, hospitals = (
        [incident.unit()["id"] for _ in range(2)],
        [incident.hospital()["id"] for _ in range(2)],
    )
    for colour, tag in (("red", "A"), ("green", "B"), ("yellow", None), ("black", None)):
        incident.patient(colour, tag=tag)
    state, done = whole_state(incident), 0

    for _ in range(24):
        path, body = random_step(chance, state, units, hospitals)
        answer = incident.send("POST", path, **body)
        assert answer.status_code in (200, 201, 404, 409, 422), (path, body, answer.text)
        if "MCI-Sequence" not in answer.headers:
            continue
        before, state = state, whole_state(incident)
        assert_coherent(state)
        if change := {"merge": -1, "separate": 1, "split": 1}.get(path.rpartition("/")[2]):
            done += 1
            assert len(state["/patients"]) == len(before["/patients"]) + change
            for expected in (before, state):
                summary = incident.undo()["summary"]
                assert whole_state(incident) == expected, summary
    assert done > 3
