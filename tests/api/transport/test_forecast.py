def test_the_forecast_shuttles_the_fleet_and_offers_only_additions_that_help(incident):
    """A round trip is 3 + 10 + 10 + 10 minutes, and extra ambulances load from minute 15."""
    incident.hospital(travel_minutes=10)
    incident.unit()
    for colour in ("red", "red", "yellow", "yellow", "yellow", "black"):
        incident.patient(colour)

    forecast = incident.as_role("medical").get("/forecast")

    outlooks = [
        (each["extra_ambulances"], each["last_red_minutes"], each["last_patient_minutes"])
        for each in (forecast["present"], *forecast["with_more"])
    ]
    assert outlooks == [(0, 36, 69), (2, 18, 18)]
    assert (forecast["waiting"], forecast["waiting_red"], forecast["vehicles"]) == (5, 2, 1)
    assert "Loading takes 3 min, each way 10 min and unloading 10 min." in forecast["assumptions"]
    assert incident.post("/requests", kind=forecast["kind"], quantity=2)["status"] == "requested"


def test_the_forecast_gives_no_time_when_no_vehicle_can_take_the_patients(incident):
    incident.patient("red")
    incident.unit("bus")

    forecast = incident.get("/forecast")

    assert (forecast["present"]["last_red_at"], forecast["present"]["last_patient_at"]) == (None, None)
    assert [each["last_red_minutes"] for each in forecast["with_more"]] == [18]


def test_the_forecast_waits_for_a_unit_that_is_on_a_trip(incident):
    incident.load(incident.unit(), [incident.patient("red")], incident.hospital(travel_minutes=20))
    incident.patient("red")
    assert incident.get("/forecast")["present"]["last_red_minutes"] == 20 + 10 + 20 + 3
