"""Checks that the API's lists and counts of one incident agree with each other."""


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
    if "/areas" in state:
        assert_scene_coherent(state)


def assert_scene_coherent(state):
    areas = {each["id"]: each for each in state["/areas"]}
    placed = [(each, areas[each["area_id"]]) for each in state["/waiting"] if each["area_id"]]
    for patient, area in placed:
        assert not area["closed"]
        assert (
            patient["category"] == "black" if area["kind"] == "morgue" else patient["status"] == "treatment"
        )
    assert sum(sum(each["present"].values()) for each in areas.values() if each["kind"] != "loading") == len(
        placed
    )
    errands = [each["team_id"] for each in state["/patients"] if each["team_id"]]
    assert len(errands) == len(set(errands))
    assert all(each["status"] == "staged" for each in state["/units"] if each["called_up_at"])
