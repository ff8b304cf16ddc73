"""The Checklist button and its dialog."""

import re

from app.plans import builtin_plans


def test_a_shared_board_puts_its_leaders_checklist_first_and_counts_that_one(incident):
    items = len(builtin_plans()["kitsap"].positions["triage"].checklist)
    incident.send("PUT", "/checklists/triage/2", done=True).raise_for_status()
    home = f"/incidents/{incident.id}"
    assert f"Checklist&nbsp;1/{items}" in incident.client.get(f"{home}/triage").text
    lists = re.findall(r'id="list-(\w+)"', incident.client.get(f"{home}/dialogs/duties?board=triage").text)
    assert lists[:2] == ["triage", "extraction"]


def test_commands_button_counts_the_calls_of_empty_boards_until_they_are_filled(incident):
    def calls():
        html = incident.client.get(f"/incidents/{incident.id}/dialogs/duties?board=command").text
        flag = re.search(r">(\d+) calls?<", incident.client.get(f"/incidents/{incident.id}/command").text)
        assert html.count('id="notice-') == (int(flag[1]) if flag else 0)
        return html

    incident.post("/level", level="2")
    assert "Open Protocols apply" in calls()
    incident.send("PUT", "/positions/medical", holder="Medic 1").raise_for_status()
    assert "Open Protocols apply" not in calls()
