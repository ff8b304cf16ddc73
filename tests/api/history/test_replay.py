from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from tests.support.driving import ago, ok, refused
from tests.support.wanderer import Wanderer

REPLAYED = ("patients", "units", "requests", "transports", "hospitals")
FOR_THE_WANDERER = ("/waiting", "/notifications")


@pytest.mark.parametrize("seed", [11, 12])
@pytest.mark.slow
def test_the_replay_at_every_log_entry_is_the_state_that_the_incident_had_then(incident, admin, seed):
    random = Random(seed)
    wanderer = Wanderer(
        random, [ok(admin.post("/api/v1/hospitals", json={"name": name}))["id"] for name in "AB"]
    )
    history = {}

    def look():
        state = {name: incident.get(f"/{name}") for name in REPLAYED} | {"incident": incident.get()}
        history[state["incident"]["sequence"]] = state
        return {f"/{name}": state[name] for name in REPLAYED} | {
            path: incident.get(path) for path in FOR_THE_WANDERER
        }

    look()
    for start in (lambda: incident.post("/patients/greens", count=4), incident.unit, incident.unit):
        start()
        state = look()
    for _ in range(70):
        verb, path, body = wanderer.next_action(state)
        first, second = (random.choice(state["/patients"])["id"] for _ in range(2))
        if (draw := random.random()) < 0.2:
            verb, path, body = "POST", f"/log/{max(3, max(history) - random.randrange(3))}/undo", {}
        elif draw < 0.3:
            verb, path, body = (
                "POST",
                f"/patients/{first}/merge",
                {"other_id": second, "override_reason": "Same"},
            )
        if "MCI-Sequence" in incident.send(verb, path, **body).headers:
            state = look()

    assert sorted(history) == [*range(1, incident.sequence + 1)] and len(history) > 35
    assert {"log.undone", "patient.merged"} <= {each["action"] for each in incident.get("/log")}
    for sequence, expected in history.items():
        replayed = incident.get(f"/replay?sequence={sequence}")
        del replayed["at"]
        assert replayed == expected, sequence


def test_a_moment_shows_what_the_boards_showed_and_not_what_was_still_on_its_way(incident):
    incident.patient("red")
    between = datetime.now(UTC)
    incident.patient("green", occurred_at=ago(30))

    def colours(moment):
        answer = ok(incident.client.get(f"{incident.path}/replay", params={"at": moment.isoformat()}))
        return [each["category"] for each in answer["patients"]]

    assert colours(between - timedelta(days=1)) == []
    assert colours(between) == ["red"]
    assert colours(datetime.now(UTC)) == ["red", "green"]
    assert "no entry 99" in refused(incident.send("GET", "/replay?sequence=99"), 404)
