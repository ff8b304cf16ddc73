"""Joining from a phone: the address in an invitation, the call sign, and the sheet."""

import io

from PIL import Image

from app.network.site import LOOPBACK_ONLY
from app.vocabulary import ROLES
from tests.support.driving import ok
from tests.support.networks import as_if_on_lan, plug_in


def test_an_invitation_made_on_the_laptop_carries_the_address_for_phones(server, incident, monkeypatch):
    plug_in(monkeypatch, eth0="10.1.2.3", wlan0="192.168.1.20")
    made = incident.post("/invitations", role="triage")
    dialog = f"/incidents/{incident.id}/dialogs/invitation/{made['id']}"
    assert made["url"].startswith(server.url)
    assert incident.get("/invitations/network")["problem"] == LOOPBACK_ONLY
    assert LOOPBACK_ONLY in incident.client.get(dialog).text

    as_if_on_lan(server)
    wifi, wired = (f"http://{host}:{server.port}" for host in ("192.168.1.20", "10.1.2.3"))
    assert incident.get(f"/invitations/{made['id']}")["url"] == f"{wifi}/join/{made['token']}"
    assert [each["url"] for each in incident.get("/invitations/network")["addresses"]] == [wifi, wired]
    assert f"{wired}/join/{made['token']}" in incident.client.get(f"{dialog}?address=10.1.2.3").text
    assert f"192.168.1.20:{server.port}" in incident.client.get(f"/incidents/{incident.id}/command").text


def test_a_scan_asks_once_for_a_call_sign_and_the_plain_link_never_does(server, incident):
    triage, staging = (incident.post("/invitations", role=role) for role in ("triage", "staging"))
    hospital = incident.post("/invitations", role="hospital", hospital_id=incident.hospital()["id"])
    board, phone = f"/incidents/{incident.id}/triage", server.client()
    assert server.client().get(triage["url"]).headers["location"] == board
    assert server.client().get(hospital["scan_url"]).status_code == 303
    assert server.client().post(triage["scan_url"], data={"call_sign": " "}).headers["location"] == board

    assert "Your call sign" in phone.get(triage["scan_url"]).text
    refused = phone.post(triage["scan_url"], data={"call_sign": "<b>" * 100})
    assert (refused.status_code, "&lt;b&gt;" * 100 in refused.text, len(phone.cookies)) == (422, True, 0)
    assert phone.post(triage["scan_url"], data={"call_sign": "Engine 41"}).headers["location"] == board
    assert phone.get(staging["scan_url"]).headers["location"].endswith("/staging")
    assert ok(phone.get("/api/v1/me"))["name"] == "Engine 41"

    incident.post(f"/invitations/{triage['id']}/revoke")
    assert server.client().post(triage["scan_url"], data={"call_sign": "Engine 9"}).status_code == 404


def test_the_sheet_makes_only_the_invitations_that_are_missing(incident):
    hospital = incident.hospital()
    shared = incident.post("/invitations", role="triage")
    personal = incident.post("/invitations", role="staging", label="Engine 41")
    before = incident.sequence

    sheet = incident.post("/invitations/sheet")

    by_role = {each["role"]: each for each in sheet}
    assert sorted(each["role"] for each in sheet) == sorted(ROLES)
    assert (by_role["triage"], by_role["hospital"]["hospital_id"]) == (shared, hospital["id"])
    assert by_role["staging"]["id"] != personal["id"]
    assert (incident.post("/invitations/sheet"), incident.sequence) == (sheet, before + 1)

    incident.post(f"/invitations/{shared['id']}/revoke")
    path = f"/incidents/{incident.id}/invitations/sheet"
    page = incident.client.get(path).text
    assert [each["role"] for each in sheet if each["code"] not in page] == ["triage"]
    assert [each["role"] for each in incident.post("/invitations/sheet") if each not in sheet] == ["triage"]
    control = incident.as_role("control")
    assert [control.client.get(path).status_code, control.send("POST", "/invitations/sheet").status_code] == [
        403
    ] * 2


def test_a_stranger_gets_the_manifest_and_its_icons_but_no_certificate_where_there_is_none(server):
    phone = server.client()
    assert 'href="/static/manifest.webmanifest"' in phone.get("/join").text
    manifest = ok(phone.get("/static/manifest.webmanifest"))
    assert (manifest["start_url"], manifest["scope"], manifest["display"]) == ("/", "/", "standalone")
    for icon in manifest["icons"]:
        assert "{}x{}".format(*Image.open(io.BytesIO(phone.get(icon["src"]).content)).size) == icon["sizes"]
    assert [phone.get(path).status_code for path in ("/certificate", "/certificate/mci-command.crt")] == [
        404
    ] * 2
