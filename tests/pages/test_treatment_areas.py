"""A Treatment board that is set to one area."""

import re


def board(incident, area):
    return incident.client.get(f"/incidents/{incident.id}/treatment?area_id={area['id']}").text


def test_each_areas_board_receives_into_its_own_area_and_shows_everyone_once_it_closes(incident):
    north, south = (incident.post("/areas", kind="treatment", name=name) for name in ("North", "South"))
    incident.patient("red", tag="A1", area_id=north["id"])
    incident.patient("red", tag="A2")
    for area in (north, south):
        assert re.findall(r'"area_id": (\w+)', board(incident, area)) == [str(area["id"])]
    assert "Mark ready: A1" not in board(incident, south)
    incident.patch(f"/areas/{south['id']}", closed=True)
    assert "Mark ready: A1" in board(incident, south)
    assert re.findall(r'"area_id": (\w+)', board(incident, south)) == ["null"]


def test_rows_follow_a_patients_decontamination_and_tag_in_each_plans_words(open_incident):
    for plan, clean in (("houston", "Gross decon done"), ("kitsap", "White flag")):
        incident = open_incident(plan, hazmat=True)
        path = f"/patients/{incident.patient('red')['id']}"

        def flags(incident=incident):
            html = incident.client.get(f"/incidents/{incident.id}/transportation").text
            return re.findall(
                r'class="flag[^"]*">([^<]+)', re.search(r'<li id="waiting-.*?</li>', html, re.S)[0]
            )

        assert flags() == ["Needs decon", "Needs tag"]
        incident.patch(path, contaminated=False)
        assert flags() == [clean, "Needs tag"]
        incident.patch(path, tag="A1")
        assert flags() == [clean]
