from random import Random

import pytest

from tests.api.wanderer import Wanderer
from tests.support.driving import ok

SEEDS = range(3)
STEPS = 50


def assert_coherent(state):
    counts, patients, loads = state["incident"]["counts"], state["/patients"], state["/transports"]
    assert counts["total"] == len(patients)
    assert sum(counts["by_category"].values()) == sum(counts["by_status"].values()) == counts["total"]
    aboard = sorted((patient_id, load["id"]) for load in loads for patient_id in load["patient_ids"])
    assert aboard == [(each["id"], each["transport_id"]) for each in patients if each["transport_id"]]
    assert all(bool(load["patient_ids"]) == (load["status"] != "cancelled") for load in loads)
    held = [load["unit_id"] for load in loads if load["patient_ids"] and not load["unit_freed_at"]]
    assert len(held) == len(set(held))
    sent = sum(each["hospital_id"] is not None for each in patients)
    assert sum(line["total_sent"] for line in state["/hospitals"]) == sent
    assert all(each["category"] == "black" for each in patients if each["death_confirmed_at"])
    assert all(each["status"] == "arrived" for each in patients if each["outcome"] or each["walk_in"])


@pytest.mark.parametrize("seed", SEEDS)
def test_any_run_of_actions_and_undos_stays_coherent_and_the_last_can_be_undone_exactly(
    incident, admin, seed
):
    random = Random(seed)
    hospitals = [ok(admin.post("/api/v1/hospitals", json={"name": name}))["id"] for name in "AB"]
    wanderer = Wanderer(random, hospitals)
    incident.post("/patients/greens", count=3)
    for _ in range(3):
        incident.unit()
    state, standing = incident.state(), [incident.sequence]

    for _ in range(STEPS):
        verb, path, body = wanderer.next_action(state)
        if random.random() < 0.25:
            verb, path, body = "POST", f"/log/{random.choice(standing[-8:])}/undo", {}
        answer = incident.send(verb, path, **body)
        refusals = (404, 409, 422) if path.endswith("/outcome") else (409, 422)
        assert answer.status_code in (200, 201, *refusals), (verb, path, body, answer.text)
        if "MCI-Sequence" not in answer.headers:
            continue
        before, state = state, incident.state()
        assert_coherent(state)
        undone = incident.undo(answer.headers["MCI-Sequence"])
        assert incident.state() == before, undone["summary"]
        restored = incident.undo(undone["sequence"])
        assert incident.state() == state, restored["summary"]
        standing.append(restored["sequence"])

    assert len(standing) > STEPS / 3
    assert [entry["sequence"] for entry in incident.get("/log")] == [*range(1, incident.sequence + 1)]
