from random import Random

import pytest
from sqlalchemy import select

from app.models import Base
from tests.support.coherence import assert_coherent
from tests.support.driving import PATIENT_FLOW_ROUTES, STATE_ROUTES, ok
from tests.support.wanderer import Wanderer

WALKS = [*((seed, PATIENT_FLOW_ROUTES) for seed in range(1)), (3, STATE_ROUTES)]
STEPS = 50
#: An undo adds to these tables, and never winds back these counters.
HISTORY = {"log_entries", "mentions", "receipts"}
COUNTERS = {"sequence", "last_patient_number", "horizon"}
TABLES = {
    name: select(*(each for each in table.columns if each.name not in COUNTERS)).order_by(*table.primary_key)
    for name, table in Base.metadata.tables.items()
    if name not in HISTORY
}


def stored_rows(server):
    with server.database.engine.connect() as connection:
        return {name: connection.execute(query).all() for name, query in TABLES.items()}


@pytest.mark.parametrize(("seed", "routes"), WALKS)
@pytest.mark.slow
def test_any_run_of_actions_and_undos_stays_coherent_and_the_last_can_be_undone_exactly(
    server, incident, admin, seed, routes
):
    random = Random(seed)
    hospitals = [ok(admin.post("/api/v1/hospitals", json={"name": name}))["id"] for name in "AB"]
    wanderer = Wanderer(random, hospitals)
    incident.post("/patients/greens", count=3)
    for _ in range(3):
        incident.unit()
    if "/areas" in routes:
        incident.post("/teams")
        incident.area("morgue")
        for colour in ("black", "red", "yellow"):
            incident.patient(colour)
    state, standing = incident.state(routes), [incident.sequence]
    rows = stored_rows(server)

    def assert_back_at(wanted_state, wanted_rows, entry):
        """The same rows give the same answers, so the API is asked when they differ and every fifth time."""
        if stored_rows(server) != wanted_rows or len(standing) % 5 == 0:
            assert incident.state(routes) == wanted_state, entry["summary"]

    for _ in range(STEPS):
        verb, path, body = wanderer.next_action(state)
        if random.random() < 0.25:
            verb, path, body = "POST", f"/log/{random.choice(standing[-8:])}/undo", {}
        answer = incident.send(verb, path, **body)
        refusals = (404, 409, 422) if path.endswith("/outcome") else (409, 422)
        assert answer.status_code in (200, 201, *refusals), (verb, path, body, answer.text)
        if "MCI-Sequence" not in answer.headers:
            continue
        before = state, rows
        state, rows = incident.state(routes), stored_rows(server)
        assert_coherent(state)
        undone = incident.undo(answer.headers["MCI-Sequence"])
        assert_back_at(*before, undone)
        restored = incident.undo(undone["sequence"])
        assert_back_at(state, rows, restored)
        standing.append(restored["sequence"])

    assert len(standing) > STEPS / 3
    assert [entry["sequence"] for entry in incident.get("/log")] == [*range(1, incident.sequence + 1)]
