"""A retry is harmless: each write's answer is kept under its idempotency key, in the same transaction."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import bindparam, insert, select
from sqlalchemy.orm import Session

from app import clock
from app.database import Database
from app.models import LogEntry, Receipt
from app.services.errors import Invalid
from app.services.secrets import digest

_FIND = select(Receipt.request_hash, Receipt.body, Receipt.entry_id, Receipt.sight).where(
    Receipt.key_hash == bindparam("key")
)
_KEEP = insert(Receipt)


@dataclass(frozen=True)
class Attempt:
    device: str
    route: str
    key: str
    content: str
    incident_id: int | None = None
    #: What its caller may see in that incident.
    sight: str | None = None

    @property
    def key_hash(self) -> str:
        return digest(f"{self.device}\n{self.route}\n{self.key}")

    @property
    def request_hash(self) -> str:
        # Salted with the key, which is not stored, because the content may hold a password.
        return digest(f"{self.key}\n{self.content}")


@dataclass(frozen=True)
class Answer:
    body: Any
    entry: LogEntry | None = None
    #: It was first given to a caller with another sight, so it may hold more than this one may see.
    borrowed: bool = False


def once(database: Database, attempt: Attempt | None, work: Callable[[Session], Answer]) -> Answer:
    """Writers take turns, so of two copies that arrive at once, the second finds the first's receipt."""
    with database.write() as session:
        return _recall(session, attempt) or _keep(session, attempt, work(session))


def _recall(session: Session, attempt: Attempt | None) -> Answer | None:
    receipt = session.connection().execute(_FIND, {"key": attempt.key_hash}).first() if attempt else None
    if attempt is None or receipt is None:
        return None
    if receipt.request_hash != attempt.request_hash:
        raise Invalid("Idempotency-Key", "This key was already used for a different request. Use a new one.")
    entry = session.get(LogEntry, receipt.entry_id) if receipt.entry_id else None
    return Answer(receipt.body, entry, borrowed=receipt.sight != attempt.sight)


def _keep(session: Session, attempt: Attempt | None, answer: Answer) -> Answer:
    if attempt:
        receipt = {"key_hash": attempt.key_hash, "request_hash": attempt.request_hash, "body": answer.body}
        receipt |= {"written_in": attempt.incident_id, "sight": attempt.sight}
        entry_id = answer.entry.id if answer.entry else None
        session.connection().execute(_KEEP, receipt | {"entry_id": entry_id, "created_at": clock.now()})
    return answer
