from html import unescape

from sqlalchemy import update

from app.models import StoredPlan
from app.plans import builtin_plans
from tests.support.driving import ok, refused
from tests.support.plan_samples import FILE, ROOT, upload

PLANS = "/api/v1/plans"


def listed(client):
    return [each["id"] for each in ok(client.get(PLANS))]


def text_of(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return unescape(response.text)


def test_an_uploaded_plan_is_served_like_a_built_in_one(admin):
    answer = ok(upload(admin, FILE.encode("utf-16")))

    assert answer == {"id": "canon", "name": "Cañon County’s plan", "replaced": False, "notes": []}
    assert listed(admin) == [*builtin_plans(), "canon"]
    assert ok(admin.get(f"{PLANS}/canon/response?patients=7"))["resources"] == {"engine": 2}
    assert ok(admin.get(f"{PLANS}/canon/needs?green=41"))["buses"] == 2
    assert admin.get(f"{PLANS}/canon/file").text == FILE
    assert "Uploaded by Tester" in text_of(admin, "/plans")
    assert "Cañon County’s plan" in text_of(admin, "/")


def test_a_downloaded_plan_is_accepted_once_its_id_is_changed(admin):
    download = admin.get(f"{PLANS}/pierce/file")
    assert download.content == (ROOT / "app/plans/builtin/pierce.toml").read_bytes()
    assert download.headers["content-disposition"] == 'attachment; filename="pierce.toml"'
    assert "Change the id" in refused(upload(admin, download.content), 422)

    answer = ok(upload(admin, download.text.replace('id = "pierce"', 'id = "ours"')))

    assert "also called Pierce County" in answer["notes"][0]
    assert ok(admin.get(f"{PLANS}/ours")) == ok(admin.get(f"{PLANS}/pierce")) | {"id": "ours"}


def test_a_refused_file_lists_every_problem_and_changes_nothing(admin):
    ok(upload(admin, FILE))

    response = upload(admin, FILE.replace("engine", "engines").replace("= 11", "= 10"))

    assert response.status_code == 422
    keys = [each["msg"].split(":")[0] for each in response.json()["detail"]]
    assert keys == ["levels[2].min_patients", "levels[1].resources"]
    assert "empty" in refused(upload(admin, b""), 422)
    assert "too large" in refused(upload(admin, FILE + "#" * 300_000), 422)
    assert refused(admin.post(PLANS, json={}), 422) == "file: This is required"
    assert refused(admin.post(PLANS, data={"file": FILE}), 422).startswith("file: ")
    assert admin.get(f"{PLANS}/canon/file").text == FILE


def test_a_retried_upload_gets_its_first_answer_with_the_note_on_encoding(admin):
    key = {"Idempotency-Key": "one"}
    first = ok(upload(admin, FILE.encode("cp1252"), headers=key))

    assert "read as Windows-1252" in first["notes"][0]
    assert ok(upload(admin, FILE.encode("cp1252"), headers=key)) == first
    assert "already used" in refused(upload(admin, FILE, headers=key), 422)


def test_an_incident_keeps_its_plan_when_that_is_replaced_or_removed(admin, open_incident):
    ok(upload(admin, FILE))
    earlier = open_incident("canon")

    assert ok(upload(admin, FILE.replace("Level 1", "Stage one")))["replaced"]
    later = open_incident("canon")
    ok(admin.delete(f"{PLANS}/canon"))

    kept = text_of(earlier.as_role("triage").client, f"/incidents/{earlier.id}/plan")
    assert "Level 1" in kept and "Stage one" not in kept
    assert "Stage one" in text_of(admin, f"/incidents/{later.id}/plan")
    assert "no plan called canon" in refused(admin.get(f"{PLANS}/canon"), 404)
    assert "built in" in refused(admin.delete(f"{PLANS}/houston"), 409)
    assert listed(admin) == list(builtin_plans())


def test_a_responder_can_neither_change_the_library_nor_read_another_incidents_plan(admin, open_incident):
    ok(upload(admin, FILE))
    responder, other = open_incident().as_role("command").client, open_incident()

    assert upload(responder, FILE).status_code == 403
    assert responder.delete(f"{PLANS}/canon").status_code == 403
    assert "Upload plan" not in text_of(responder, "/plans")
    assert responder.get(f"/incidents/{other.id}/plan").status_code == 404


def test_a_stored_plan_that_fails_newer_checks_is_set_aside_until_mended(server, admin):
    ok(upload(admin, FILE))
    with server.database.write() as session:
        session.execute(update(StoredPlan).values(source=f"retired_key = 1\n{FILE}"))

    assert "canon" not in listed(admin)
    assert "Cannot be used" in text_of(admin, "/plans")
    assert "retired_key" in refused(upload(admin, admin.get(f"{PLANS}/canon/file").content), 422)
    assert ok(upload(admin, FILE))["replaced"]


def test_a_card_shows_all_of_its_plans_words(admin):
    for plan in builtin_plans().values():
        card = text_of(admin, f"/plans/{plan.id}")
        words = [plan.control_name, plan.register_name, plan.marking.note, plan.areas["staging"]]
        words += [each.text for each in plan.notices] + plan.levels[-1].notifications
        words += [item for each in plan.positions.values() for item in (each.label, *each.checklist)]
        words += [item.label for each in plan.reports.values() for item in each.items]
        words += [each.label for each in (*plan.levels, *plan.benchmarks, *plan.channels.values())]
        assert [word for word in words if word not in card] == []
