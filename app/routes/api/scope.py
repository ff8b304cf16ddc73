"""How a route declares its permission, and reads or writes under it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, Any, TypeVar, cast
from urllib.parse import quote

from fastapi import Depends, Header, Request, Response
from pydantic_core import to_jsonable_python

from app.database import Session
from app.models import Incident, LogEntry, Patient
from app.routes.api import serializers
from app.routes.context import CurrentCaller, Parts, PathId, Server
from app.schemas.fields import Input
from app.schemas.patients import PatientOut
from app.services.action import Action, acting, lock_incident, require_same_incident
from app.services.permissions import Caller, Can
from app.services.privacy import late_entries, retries
from app.services.resending import returning, tickets
from app.services.state.cached_picture import cached_picture_of
from app.services.state.picture import Picture, picture_of
from app.services.storage import epochs
from app.services.storage.idempotency import Answer, Attempt, once
from app.services.timekeeping import taps
from app.vocabulary import AccountKind

T = TypeVar("T")
Out = TypeVar("Out")

#: The body of an action that needs none.
NOTHING = Input()
#: The header of an entry that a device kept. It holds the `opened_at` of the incident it was made in.
OUTBOX = "mci-outbox"
UNGUESSABLE = 24
#: The `moved` that `GET /time` had last given when the device worked out `occurred_at`.
CLOCK = "mci-clock"


@dataclass(frozen=True)
class Scope:
    server: Parts
    caller: Caller
    request: Request
    response: Response

    @property
    def key(self) -> str | None:
        return self.request.headers.get("idempotency-key") or None

    @property
    def _key_owner(self) -> str:
        """An outbox outlives a sign-in, so its keys belong to no device. They must be too long to guess."""
        from_outbox = OUTBOX in self.request.headers and len(self.key or "") >= UNGUESSABLE
        return "outbox" if from_outbox else self.caller.device

    def _attempt(self, key: str, body: Input) -> Attempt:
        route = f"{self.request.method} {self.request.url.path}"
        return Attempt(self._key_owner, route, key, body.model_dump_json(exclude_unset=True))

    def _as_shown(self, given: Answer) -> Any:
        return given.body

    def write(self, body: Input, work: Callable[[Session], Out]) -> Out:
        """A write outside any incident."""
        return self.logged_write(body, lambda session: (work(session), None))

    def logged_write(self, body: Input, work: Callable[[Session], tuple[Out, LogEntry | None]]) -> Out:
        def answer(session: Session) -> Answer:
            output, entry = work(session)
            return Answer(to_jsonable_python(output), entry)

        given = once(self.server.database, self._attempt(self.key, body) if self.key else None, answer)
        shown = self._as_shown(given)
        if given.entry:
            self._describe(given.entry)
        # Plain JSON, as kept for a retry. FastAPI checks it against the route's return type.
        return cast(Out, shown)

    def _describe(self, entry: LogEntry) -> None:
        headers = self.response.headers
        headers["MCI-Sequence"], headers["MCI-Epoch"] = str(entry.sequence), str(entry.epoch or epochs.FIRST)
        headers["MCI-Summary"] = quote(entry.summary[:300])
        headers["MCI-Undoable"] = str(entry.undoable).lower()
        headers.update(tickets.headers_for(self.server.keyring, entry))


@dataclass(frozen=True)
class IncidentScope(Scope):
    incident_id: int

    def _attempt(self, key: str, body: Input) -> Attempt:
        sight = retries.sight_of(self.caller, self.incident_id)
        return replace(super()._attempt(key, body), incident_id=self.incident_id, sight=sight)

    def _as_shown(self, given: Answer) -> Any:
        return retries.narrowed(given.body, self.caller, self.incident_id) if given.borrowed else given.body

    @contextmanager
    def read(self) -> Iterator[Picture]:
        with self.server.database.read() as session:
            yield picture_of(session, self.incident_id)

    def act(
        self, body: Input, do: Callable[[Action], T], show: Callable[[Picture, T], Out], *, wide: bool = False
    ) -> Out:
        """`wide` is for a `show` that adds up the whole incident. It is then given frozen rows."""
        route = f"{self.request.method} {self.request.url.path}"
        if sealed := self.request.headers.get(tickets.HEADER):
            in_order = self.request.headers.get(tickets.IN_ORDER) == "true"
            output, entry = returning.send_again(
                self.server.database,
                self.incident_id,
                self.caller,
                tickets.unseal(self.server.keyring, sealed, route, in_order=in_order),
                body,
                do,
                lambda act, result: to_jsonable_python(show(act.picture(), result)),
            )
            self._describe(entry)
            return cast(Out, output)
        # Only a sender that gives a key keeps its requests, and no device keeps a file.
        kept = self.key and not self.request.headers.get("content-type", "").startswith("multipart/")

        def work(session: Session) -> tuple[Out, LogEntry | None]:
            incident = lock_incident(session, self.incident_id)
            require_same_incident(incident, self.request.headers.get(OUTBOX))
            late_entries.prepare(session, incident)
            board, behind = self.request.headers.get("mci-board"), self.request.headers.get(tickets.BEHIND)
            with acting(
                session,
                incident,
                self.caller,
                board=board,
                occurred_at=self._occurred_at(body, incident),
                seen=body.seen,
                epoch=body.epoch,
            ) as act:
                result = returning.first_time(
                    act,
                    body,
                    do,
                    route=route if kept else None,
                    can_wait=OUTBOX in self.request.headers,
                    behind=tickets.verified(self.server.keyring, behind) if behind else None,
                )
            output = show(act.view() if wide else act.picture(), result)
            if late_entries.predates_erasure(act):
                output = late_entries.strip(act, to_jsonable_python(output))
            return output, act.entry

        return self.logged_write(body, work)

    def _occurred_at(self, body: Input, incident: Incident) -> datetime | None:
        headers = self.request.headers
        return taps.time_of(incident, body.occurred_at, opened=headers.get(OUTBOX), moved=headers.get(CLOCK))

    @contextmanager
    def view(self) -> Iterator[Picture]:
        """Like `read`, with frozen rows from memory."""
        with self.server.database.read() as session:
            yield cached_picture_of(session, self.incident_id)

    def can(self, permission: Can) -> bool:
        return self.caller.can(permission, self.incident_id)

    def patient(self, _picture: Picture, patient: Patient) -> PatientOut:
        return serializers.patient(patient, names=self.can(Can.SEE_NAMES))

    def patients(self, picture: Picture, patients: list[Patient]) -> list[PatientOut]:
        return [self.patient(picture, each) for each in patients]

    def on_patient(
        self, body: Input, patient_id: int, do: Callable[..., Patient], **values: Any
    ) -> PatientOut:
        return self.act(
            body, lambda act: do(act, patient=act.get(Patient, patient_id), **values), self.patient
        )


async def _scope(
    server: Server,
    caller: CurrentCaller,
    request: Request,
    response: Response,
    idempotency_key: Annotated[
        str | None, Header(max_length=200, description="A write repeated with the same key counts once.")
    ] = None,
) -> Scope:
    return Scope(server, caller, request, response)


Anyone = Annotated[Scope, Depends(_scope)]


@dataclass(frozen=True)
class Allow:
    """Opens a route within an incident to the roles that have this permission."""

    permission: Can

    async def __call__(self, incident_id: PathId, scope: Anyone) -> IncidentScope:
        scope.caller.require(self.permission, incident_id)
        return IncidentScope(scope.server, scope.caller, scope.request, scope.response, incident_id)


@dataclass(frozen=True)
class AllowOrCrew(Allow):
    """Opens it to crews too. The route must then keep each crew to its own unit and load."""

    async def __call__(self, incident_id: PathId, scope: Anyone) -> IncidentScope:
        permission = Can.CREW if scope.caller.can(Can.CREW, incident_id) else self.permission
        return await Allow(permission)(incident_id, scope)


@dataclass(frozen=True)
class AllowAccounts:
    kinds: tuple[AccountKind, ...]

    async def __call__(self, scope: Anyone) -> Scope:
        scope.caller.require_account(*self.kinds)
        return scope


Administrator = Annotated[Scope, Depends(AllowAccounts(("administrator",)))]
Staff = Annotated[Scope, Depends(AllowAccounts(("administrator", "staff")))]

Connected = Annotated[IncidentScope, Depends(Allow(Can.CONNECT))]
Following = Annotated[IncidentScope, Depends(Allow(Can.FOLLOW))]
Commanding = Annotated[IncidentScope, Depends(Allow(Can.COMMAND))]
Directing = Annotated[IncidentScope, Depends(Allow(Can.DIRECT))]
OnScene = Annotated[IncidentScope, Depends(Allow(Can.ON_SCENE))]
CallingUp = Annotated[IncidentScope, Depends(Allow(Can.CALL_UP))]
Requesting = Annotated[IncidentScope, Depends(Allow(Can.REQUEST))]
SeeingRequests = Annotated[IncidentScope, Depends(Allow(Can.SEE_REQUESTS))]
Dispatching = Annotated[IncidentScope, Depends(Allow(Can.DISPATCH))]
ManagingUnits = Annotated[IncidentScope, Depends(Allow(Can.MANAGE_UNITS))]
Triaging = Annotated[IncidentScope, Depends(Allow(Can.TRIAGE))]
Treating = Annotated[IncidentScope, Depends(Allow(Can.TREAT))]
Releasing = Annotated[IncidentScope, Depends(Allow(Can.RELEASE))]
Transporting = Annotated[IncidentScope, Depends(Allow(Can.TRANSPORT))]
SeeingLog = Annotated[IncidentScope, Depends(Allow(Can.SEE_LOG))]
Controlling = Annotated[IncidentScope, Depends(Allow(Can.CONTROL))]
Placing = Annotated[IncidentScope, Depends(Allow(Can.PLACE))]
Receiving = Annotated[IncidentScope, Depends(Allow(Can.RECEIVE))]
Inviting = Annotated[IncidentScope, Depends(Allow(Can.INVITE))]
GivingCodes = Annotated[IncidentScope, Depends(Allow(Can.GIVE_CODES))]


async def _at_hospital(scope: Receiving, hospital_id: PathId) -> IncidentScope:
    scope.caller.require_hospital(hospital_id, scope.incident_id)
    return scope


AtHospital = Annotated[IncidentScope, Depends(_at_hospital)]
