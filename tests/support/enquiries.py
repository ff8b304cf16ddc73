"""Short ways to work the reunification desk."""


def with_an_enquiry(furnish):
    incident, ids = furnish()
    return incident, ids | {"missing_id": incident.post("/missing-persons", name="Test Missing")["id"]}


def search(desk, query):
    return desk.post("/searches", query=query)["results"]


def try_decide(desk, report, patient, verdict):
    return desk.send("PUT", f"/missing-persons/{report['id']}/matches/{patient['id']}", verdict=verdict)


def enquire(incident, text):
    """Something on each panel of the reunification board and of Command's enquiries."""
    found = [incident.patient(colour, name=f"Sought {text}") for colour in ("yellow", "black", "green")]
    details = {"name": f"Sought {text}", "description": text, "enquirer": text, "contact": text}
    first, second = (incident.post("/missing-persons", **details) for _ in range(2))
    assert try_decide(incident, first, found[0], "confirmed").is_success
    incident.post(f"/missing-persons/{second['id']}/refer")
    third = incident.post("/missing-persons", **details)
    incident.put(f"/missing-persons/{first['id']}/duplicates/{third['id']}", verdict="confirmed")
    search(incident, f"Sought {text}")
    return first
