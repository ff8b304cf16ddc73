from concurrent.futures import ThreadPoolExecutor

from tests.support.driving import ok, refused

KEY = {"Idempotency-Key": "first-try"}


def enter(incident, category="red", headers=KEY):
    return incident.send("POST", "/patients", headers=headers, category=category)


def test_a_repeated_write_counts_once_and_answers_the_same_even_after_later_changes(incident):
    first = enter(incident)
    incident.on(first.json(), "triage", category="yellow")

    again = enter(incident)

    assert (again.status_code, again.json()) == (201, first.json())
    assert again.headers["MCI-Sequence"] == first.headers["MCI-Sequence"] == "2"
    assert (incident.colours(), incident.sequence) == ({"yellow": 1}, 3)


def test_copies_sent_at_the_same_moment_count_once(incident):
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: ok(enter(incident)), range(8)))

    assert answers == [answers[0]] * 8
    assert incident.colours() == {"red": 1}


def test_a_key_outlives_a_restart(server, incident):
    first = ok(enter(incident))
    server.stop()
    server.start()

    assert ok(enter(incident)) == first
    assert incident.colours() == {"red": 1}


def test_a_key_reused_for_another_patient_is_refused_instead_of_dropping_them_silently(incident):
    ok(enter(incident))
    assert refused(enter(incident, "green"), 422).startswith("Idempotency-Key")


def test_two_devices_that_choose_the_same_key_both_count(incident):
    ok(enter(incident))
    ok(enter(incident.as_role("triage")))
    assert incident.colours() == {"red": 2}


def test_a_refused_write_leaves_its_key_free_for_the_override(incident):
    order = incident.unit(), [incident.patient("black")]

    assert incident.try_load(*order, headers=KEY).status_code == 409
    assert incident.try_load(*order, headers=KEY, override_reason="Morgue").status_code == 201


def test_a_late_retry_does_not_bring_back_what_was_undone(incident):
    ok(enter(incident))
    incident.undo()
    ok(enter(incident))
    assert incident.colours() == {}


def test_writes_outside_the_log_and_those_that_give_secrets_repeat_too(admin, incident):
    for path, body, listed in (
        ("/api/v1/incidents", {"name": "Fire", "plan": "pierce"}, 2),
        ("/api/v1/hospitals", {"name": "General"}, 1),
        ("/api/v1/tokens", {"name": "Feed"}, 2),
        (f"{incident.path}/invitations", {"role": "triage"}, 1),
    ):
        assert ok(admin.post(path, json=body, headers=KEY)) == ok(admin.post(path, json=body, headers=KEY))
        assert len(ok(admin.get(path))) == listed


def test_the_log_has_no_gaps_when_many_write_at_once_and_some_are_refused(incident):
    def write(number):
        return (
            enter(incident, None, headers=None) if number % 3 else incident.send("POST", "/level", level="9")
        )

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(write, range(45)))

    assert sorted(int(each.headers["MCI-Sequence"]) for each in answers if each.is_success) == [*range(2, 32)]
    assert [entry["sequence"] for entry in incident.get("/log")] == [*range(1, 32)]
    assert [patient["number"] for patient in incident.get("/patients")] == [*range(1, 31)]
