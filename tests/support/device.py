"""A device as `docs/restores.md` describes it: an outbox, a journal of what it sent, and a link that fails.

`client` is anything with httpx's `request`, signed in to the incident.
"""

import json
import secrets
from dataclasses import dataclass, field
from datetime import UTC, datetime
from urllib.parse import unquote

import httpx

TOO_EARLY, ALREADY_HELD = 425, 208


@dataclass(eq=False)
class Entry:
    """One request. In its path or body, another `Entry` stands for the id that the server gives that one."""

    method: str
    path: tuple
    body: dict
    key: str = field(default_factory=lambda: secrets.token_hex(14))
    #: The entry that this one takes back.
    undoes: "Entry | None" = None
    #: The path and body, fixed before the first try.
    request: tuple | None = None
    #: The server's first answer, and its last refusal.
    answer: object = None
    refusal: object = None
    #: Where the log has it, as far as this device knows.
    epoch: int | None = None
    sequence: int | None = None
    ticket: str | None = None
    private: dict = field(default_factory=dict)

    @property
    def id(self):
        return self.answer["id"]

    def forget_identities(self):
        path, body = self.request
        left_out = {name for name, blank in self.private.items() if blank is None}
        self.request = (
            path,
            {name: each for name, each in (body | self.private).items() if name not in left_out},
        )


class NotYet(Exception):
    """An entry is about another that the server has not taken."""


def _real(value):
    if isinstance(value, Entry):
        if value.answer is None:
            raise NotYet
        return value.id
    return [_real(each) for each in value] if isinstance(value, list) else value


class Device:
    def __init__(self, client, incident_id, *, clock=lambda: datetime.now(UTC)):
        """`clock` gives the time that the device takes to be the server's."""
        self.client, self.path, self.clock = client, f"/api/v1/incidents/{incident_id}", clock
        self.online = True
        #: How many of the next writes reach the server and get no answer.
        self.answers_to_lose = 0
        self.outbox, self.journal, self.refused = [], [], []
        self.log = None
        self.look()

    def enter(self, *path, method="POST", dated=None, **body):
        """`device.enter("patients", red, "triage", category="green")`. `dated` is a time given on purpose."""
        stamp = (
            {"occurred_at": dated} if dated else {"occurred_at": self.clock().isoformat(), "seen": self.seen}
        )
        return self._queue(Entry(method, path, body | stamp | {"epoch": self.epoch}))

    def undo(self, entry):
        """One that was never tried leaves no trace."""
        if entry in self.outbox and entry.request is None:
            return self.outbox.remove(entry)
        return self._queue(Entry("POST", (), {"occurred_at": self.clock().isoformat()}, undoes=entry))

    def _queue(self, entry):
        self.outbox.append(entry)
        self.sync()
        return entry

    @property
    def seen(self):
        return self.log["sequence"]

    @property
    def epoch(self):
        return self.log["epoch"]

    @property
    def lost(self):
        """What it sent that the server lacked, when it last looked."""
        kept = {each["epoch"]: each["sequence"] for each in self.log["past"]}
        earlier = (each for each in self.journal if each.epoch != self.epoch)
        return [each for each in earlier if each.sequence > kept.get(each.epoch, 0)]

    @property
    def settled(self):
        return not self.outbox and not self.lost

    def look(self):
        """Catches up with the log, as a board's socket does."""
        response = self._call("GET", "/epochs")
        if response is None or not response.is_success:
            return False
        self.log = response.json()
        if self.log["closed"] or self.log["erased"]:
            for entry in self.journal:
                entry.forget_identities()
        return True

    def sync(self, most=None, *, in_order=True):
        """Sends what was lost and then what is waiting, oldest first. Gives how many the server took.

        A board stops asking for `in_order` once an entry has waited ten seconds.
        """
        taken = 0
        for entry in [*self.lost, *self.outbox] if self.look() else ():
            outcome = None if taken == most else self._send(entry, in_order)
            if outcome is None:
                break
            taken += outcome
        self.look()
        return taken

    def _send(self, entry, in_order):
        """True if the server took it, False if it did not, and None if there was no answer."""
        try:
            entry.request = entry.request or self._fix(entry)
        except NotYet:
            return False
        headers = {"MCI-Outbox": self.log["opened_at"], "Idempotency-Key": entry.key}
        headers["MCI-Behind"] = self.lost[-1].ticket if self.lost else ""
        again = {"MCI-Ticket": entry.ticket, "MCI-In-Order": json.dumps(in_order)}
        path, body = entry.request
        response = self._call(entry.method, path, body, headers | (again if entry.ticket else {}))
        if response is None or response.status_code in (401, 429) or response.status_code > 500:
            return None
        assert response.status_code != 500, response.text
        if response.is_success:
            self._saved(entry, response)
        else:
            entry.refusal = response.json()
            if response.status_code != TOO_EARLY and entry in self.outbox:
                self.outbox.remove(entry)
                self.refused.append(entry)
        return response.is_success

    def _fix(self, entry):
        if entry.undoes:
            if entry.undoes.sequence is None:
                raise NotYet
            return f"/log/{entry.undoes.sequence}/undo", entry.body | {"epoch": entry.undoes.epoch}
        path = "".join(f"/{_real(each)}" for each in entry.path)
        return path, {name: _real(each) for name, each in entry.body.items()}

    def _saved(self, entry, response):
        headers, entry.refusal = response.headers, None
        if entry in self.outbox:
            self.outbox.remove(entry)
            entry.answer = response.json()
        if "MCI-Sequence" in headers:
            entry.epoch, entry.sequence = int(headers["MCI-Epoch"]), int(headers["MCI-Sequence"])
        if "MCI-Ticket" in headers:
            entry.ticket, entry.private = headers["MCI-Ticket"], json.loads(unquote(headers["MCI-Private"]))
            if entry not in self.journal:
                self.journal.append(entry)

    def _call(self, method, path, body=None, headers=None):
        if not self.online:
            return None
        try:
            response = self.client.request(method, self.path + path, json=body, headers=headers)
        except httpx.TransportError:
            return None
        if method != "GET" and self.answers_to_lose:
            self.answers_to_lose -= 1
            return None
        return response


def settle(*devices):
    """Puts every link up, and lets the devices send until none gets any further."""
    for each in devices:
        each.online, each.answers_to_lose = True, 0
    while sum(each.sync() for each in devices) or any(each.sync(1, in_order=False) for each in devices):
        pass
