"""Steps and checks shared by the tests of tags, merges and splits."""

from tests.support.driving import ok

ROUTES = ("/patients", "/waiting", "/transports", "/hospitals")


def try_merge(incident, kept, other, **more):
    return incident.send("POST", f"/patients/{kept['id']}/merge", other_id=other["id"], **more)


def merge(incident, kept, other, reason=None):
    return ok(try_merge(incident, kept, other, override_reason=reason))


def about(incident, patient, part):
    return incident.get(f"/patients/{patient['id']}/{part}")


def found(incident, text):
    hits = ok(incident.client.get(f"{incident.path}/patients/search", params={"q": text}))
    return [each["patient"]["label"] for each in hits]


def whole_state(incident):
    state = incident.state(ROUTES)
    parts = ("assessments", "notes", "identity")
    return state | {
        (each["id"], part): about(incident, each, part) for each in state["/patients"] for part in parts
    }


def reversibly(incident, do):
    """Does it, and checks that undo and redo give back exactly the state before and after."""
    before = whole_state(incident)
    result = do()
    after = whole_state(incident)
    assert after != before
    incident.undo()
    assert whole_state(incident) == before
    incident.undo()
    assert whole_state(incident) == after
    return result
