"""What went wrong between the scene and the hospitals, at real incidents and in drills."""

from datetime import timedelta

from app import clock
from tests.support.driving import ago, refused


def page(responder, board):
    return responder.client.get(f"/incidents/{responder.id}/{board}").text


def test_walk_ins_past_the_offer_are_all_accepted_and_advice_moves_elsewhere(incident):
    """In Las Vegas in 2017, many of the injured went to the closest hospital by private car.

    A hospital must be able to record more walk-ins than it has places, and advice must then avoid it.
    """
    nearest = incident.hospital(green=10, travel_minutes=5)
    further = incident.hospital(green=10, travel_minutes=25)
    incident.patient("green")
    incident.unit()
    assert incident.advice()["loads"][0]["hospital_id"] == nearest["id"]

    added = incident.as_hospital(nearest).post(f"/hospitals/{nearest['id']}/walk-ins", count=30)

    assert (len(added), incident.colours(), incident.remaining(nearest)["green"]) == (30, {"green": 31}, -20)
    for board in ("transportation", "control", "distribution", f"hospital?hospital_id={nearest['id']}"):
        assert ">20 over<" in page(incident, board), board
    assert incident.advice()["loads"][0]["hospital_id"] == further["id"]


def test_three_hours_on_everyone_is_still_signed_in_and_old_capacity_is_stale(server, incident, monkeypatch):
    """In Orlando in 2016, more patients arrived three hours after the first ones.

    By then nobody may have been signed out, and the hospitals' early figures must be marked as old.
    """
    hospital = incident.hospital()
    triage, desk = incident.as_role("triage"), incident.as_hospital(hospital)
    browser = server.client()
    browser.get(incident.post("/invitations", role="transportation")["url"])
    board = f"/incidents/{incident.id}/transportation"
    assert "Old report" not in browser.get(board).text

    now = clock.now
    monkeypatch.setattr(clock, "now", lambda: now() + timedelta(hours=3))

    assert triage.patient("red")["late"] is False
    assert "Old report" in browser.get(board).text and "Old report" in page(desk, "hospital")
    assert desk.get("/hospitals")[0]["stale"] is True
    assert desk.report(hospital, red=1, yellow=2, green=3)["stale"] is False


def test_the_unconfirmed_are_listed_with_elapsed_time_and_closing_warns_of_them(incident):
    """In drills in Chicago, as little as 57% of arrivals were confirmed by the hospitals.

    Everyone who was sent and not confirmed must stay on a list, and closing the incident must warn of them.
    """
    hospital, greens = incident.hospital(), incident.post("/patients/greens", count=10)
    for riders, minutes in ((greens[:5], 50), (greens[5:], 12)):
        incident.load(incident.unit(), riders, hospital, depart=True, occurred_at=ago(minutes))
    confirmed = [each["id"] for each in greens[2:8]]
    incident.as_hospital(hospital).post(f"/hospitals/{hospital['id']}/arrivals", patient_ids=confirmed)

    early, late = incident.get("/unconfirmed")

    assert [each["number"] for load in (early, late) for each in load["patients"]] == [1, 2, 9, 10]
    assert early["minutes_gone"] >= 50 > late["minutes_gone"] >= 12
    assert (early["overdue"], late["overdue"]) == (True, False)
    assert "Sent, not confirmed</h2><b>4</b>" in page(incident, "control")
    warning = refused(incident.send("POST", "/close"), 409)
    assert "4 patients unaccounted for" in warning
