"""After a restore, no id, number or Undo from before it reaches anything else."""

import json

import pytest

from tests.support.driving import ok, refused
from tests.support.server import open_socket

MACHINES = pytest.mark.parametrize("fresh", [False, True], ids=["same machine", "fresh machine"])


def test_a_restore_shows_in_the_timeline_and_a_client_can_tell_that_the_log_was_rewound(incident, backups):
    incident.patient("red")
    file = backups.make()
    incident.patient("red")
    backups.restore(file)

    epoch, log = incident.get()["epoch"], incident.get("/log")
    assert epoch != 1
    assert [(each["sequence"], each["epoch"]) for each in log] == [(1, 1), (2, 1), (3, epoch)]
    assert log[-1]["action"] == "incident.restored"
    assert incident.send("GET", "/log?after=3").headers["MCI-Epoch"] == str(epoch)
    assert incident.get("/epochs")["past"] == [{"epoch": 1, "sequence": 2}]
    with open_socket(incident.client, f"{incident.path}/live") as socket:
        assert json.loads(socket.recv(timeout=30)) == {"sequence": 3, "epoch": epoch}
    assert "Restored from the backup of" in incident.client.get(f"/incidents/{incident.id}/timeline").text
    assert len(incident.get("/replay?sequence=3")["patients"]) == 1
    assert incident.get("/after-action")["counts"]["total"] == 1


@MACHINES
def test_the_same_backup_restored_twice_gives_no_epoch_id_or_number_twice(open_incident, backups, fresh):
    incident = open_incident("pierce")
    funnel = incident.area("funnel")
    file, given = backups.make(), []
    for turn in range(3):
        if turn:
            backups.restore(file, fresh_machine=fresh)
        numbered, later = incident.patient("red", funnel_id=funnel["id"]), incident.area("funnel")
        given.append(
            (
                incident.get()["epoch"],
                numbered["id"],
                numbered["number"],
                incident.unit()["id"],
                open_incident().id,
            )
        )
        given[-1] += (numbered["tag"], incident.patient("red", funnel_id=later["id"])["tag"])
        assert given[-1][-1] != given[-1][-2]
    # Two fresh machines share no record, so their numbers differ only by chance, and are not compared.
    for first, second in [(0, 1), (0, 2), *([] if fresh else [(1, 2)])]:
        assert not [each for each, other in zip(given[first], given[second], strict=True) if each == other]
    assert given[1][:2] != given[2][:2]
    refused(incident.send("POST", f"/patients/{given[1][1]}/triage", category="green"), 404)


@MACHINES
def test_an_undo_from_before_a_restore_undoes_its_own_entry_or_nothing(incident, backups, fresh):
    incident.patient("green")
    file = backups.make()
    for _ in range(2):
        incident.patient("yellow")
    on_screen = incident.sequence
    backups.restore(file, fresh_machine=fresh)
    incident.patient("red")
    assert incident.sequence == on_screen

    assert "two entries" in refused(incident.try_undo(on_screen), 409)
    assert "was lost" in refused(incident.send("POST", f"/log/{on_screen}/undo", epoch=1), 409)
    assert "was lost" in refused(incident.send("POST", "/log/2/undo", epoch=77), 409)
    assert incident.colours() == {"green": 1, "red": 1}
    incident.undo(2)
    ok(incident.send("POST", f"/log/{on_screen}/undo", epoch=incident.get()["epoch"]))
    assert incident.colours() == {}
    # Only the machine that held the lost log knows that it never gave this number.
    assert incident.try_undo().status_code == (409 if fresh else 200)
