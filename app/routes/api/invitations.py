"""Invitations to an incident."""

from dataclasses import asdict

from fastapi import APIRouter

from app.models import Invitation
from app.routes.api.scope import NOTHING, Commanding, GivingCodes, Inviting
from app.routes.context import PathId, reach_of
from app.schemas.access import AddressOut, InvitationIn, InvitationOut, NetworkOut, OpenInvitation
from app.schemas.fields import Input
from app.services.access import invitations
from app.services.state.picture import Picture

router = APIRouter(prefix="/incidents/{incident_id}/invitations", tags=["Access"])


def _show(_picture: Picture, invitation: Invitation) -> InvitationOut:
    return InvitationOut.model_validate(invitation)


@router.post("", status_code=201)
def invite(scope: GivingCodes, body: InvitationIn) -> OpenInvitation:
    # The secrets are added afterwards, so that the answer kept for a retry holds none.
    made = scope.act(body, lambda act: invitations.invite(act, scope.server.keyring, entry=body), _show)
    return get_invitation(scope, InvitationOut.model_validate(made).id)


@router.get("")
def list_invitations(scope: Inviting) -> list[InvitationOut]:
    with scope.read() as picture:
        return [
            _show(picture, each)
            for each in picture.invitations
            if invitations.in_sight(scope.caller, scope.incident_id, each.role)
        ]


@router.post("/sheet")
def complete_sheet(scope: Commanding, body: Input = NOTHING) -> list[OpenInvitation]:
    """An invitation for each role and each hospital on the board. Only those that are missing are made."""
    keyring, base_url = scope.server.keyring, f"{reach_of(scope.request).url}/"
    whole = scope.act(
        body,
        lambda act: invitations.complete_sheet(act, keyring),
        lambda _, made: [each.id for each in made],
    )
    with scope.read() as picture:
        return [
            invitations.opened(picture.get(Invitation, each), keyring, base_url=base_url) for each in whole
        ]


@router.get("/network")
def network(scope: Inviting) -> NetworkOut:
    """Where phones reach the server, read afresh. On any invitation route, `?address=HOST` picks another."""
    with scope.read():  # Refuses an incident that does not exist.
        reach = reach_of(scope.request)
    return NetworkOut(
        url=reach.url,
        problem=reach.problem,
        addresses=[AddressOut(url=url, **asdict(each)) for url, each in reach.addresses.items()],
        fingerprint=scope.server.site.fingerprint,
    )


@router.get("/{invitation_id}")
def get_invitation(scope: GivingCodes, invitation_id: PathId) -> OpenInvitation:
    with scope.read() as picture:
        invitation = picture.get(Invitation, invitation_id)
        invitations.require_sight(scope.caller, scope.incident_id, invitation.role)
        return invitations.opened(
            invitation, scope.server.keyring, base_url=f"{reach_of(scope.request).url}/"
        )


@router.post("/{invitation_id}/revoke")
def revoke(scope: Commanding, invitation_id: PathId, body: Input = NOTHING) -> InvitationOut:
    """Shuts out everyone who joined with it, and closes their sockets."""
    return scope.act(
        body, lambda act: invitations.revoke(act, invitation=act.get(Invitation, invitation_id)), _show
    )
