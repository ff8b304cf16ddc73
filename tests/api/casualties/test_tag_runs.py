from concurrent.futures import ThreadPoolExecutor

from tests.support.driving import ok, refused

RUNS = "/api/v1/tag-runs"


def test_no_two_runs_share_a_number_at_once_or_after_a_restart(server, admin):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: ok(admin.post(RUNS, json={"sheets": 2})), range(4)))
    server.stop()
    server.start()
    client = server.client(server.token)
    retried = [ok(client.post(RUNS, json={}, headers={"Idempotency-Key": "one"})) for _ in range(2)]
    assert retried[0] == retried[1]
    tags = [tag for run in ok(client.get(RUNS)) for tag in run["tags"]]
    assert len(tags) == len(set(tags)) == 90


def test_a_chosen_start_is_used_and_repeating_numbers_needs_a_reason(admin):
    assert ok(admin.post(RUNS, json={"first": "k231"}))["tags"][0] == "K231F"
    assert "Already printed: 4 of these, from K231F" in refused(admin.post(RUNS, json={"first": "K225"}), 409)
    again = ok(admin.post(RUNS, json={"first": "K225", "override_reason": "Paper jam"}))
    assert again["override_reason"] == "Paper jam"
    assert ok(admin.post(RUNS, json={}))["tags"][0].startswith("K241")
    assert "like K200" in admin.post(RUNS, json={"first": "100"}).json()["detail"][0]["msg"]
    assert [admin.post(RUNS, json={"sheets": count}).status_code for count in (0, 51)] == [422, 422]
    assert [admin.get(f"/tags/{run}").status_code for run in (3, 4)] == [200, 404]


def test_the_scene_prints_tags_and_dispatch_does_not(incident):
    ok(incident.client.post(RUNS, json={}))
    for role, status in (("triage", 200), ("dispatch", 403)):
        client = incident.as_role(role).client
        assert {client.get(path).status_code for path in ("/tags", "/tags/1", RUNS)} == {status}
        assert ('href="/tags"' in client.get(f"/incidents/{incident.id}/{role}").text) == (status == 200)
