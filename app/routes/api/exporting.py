"""The one way that a file or a filled form leaves the server."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Query

from app.routes.api.scope import IncidentScope
from app.services.action import acting, lock_incident
from app.services.exports.edition import Edition
from app.services.permissions import Can

T = TypeVar("T")

Identities = Annotated[bool, Query(description="False leaves out names, descriptions and all free text.")]


def export(
    scope: IncidentScope, build: Callable[[Edition], T], *, kind: str, what: str, identities: bool
) -> T:
    """Built from a snapshot, so nobody waits for it, and handed over only once it is in the log."""
    with scope.read() as picture:
        built = build(Edition(picture, identities, enquiries=scope.can(Can.COMMAND)))
    with scope.server.database.write() as session:
        incident = lock_incident(session, scope.incident_id)
        with acting(session, incident, scope.caller) as act:
            act.witness(f"export.{kind}", f"{what}, {'with' if identities else 'without'} identities")
    return built
