"""Invitations to an incident."""

from fastapi import APIRouter

from app.models import Invitation
from app.routes.api.scope import NOTHING, Commanding, Inviting
from app.routes.context import PathId
from app.schemas.access import InvitationIn, InvitationOut, OpenInvitation
from app.schemas.fields import Input
from app.services import invitations
from app.services.picture import Picture

router = APIRouter(prefix="/incidents/{incident_id}/invitations", tags=["Access"])


def _show(_picture: Picture, invitation: Invitation) -> InvitationOut:
    return InvitationOut.model_validate(invitation)


@router.post("", status_code=201)
def invite(scope: Inviting, body: InvitationIn) -> OpenInvitation:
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


@router.get("/{invitation_id}")
def get_invitation(scope: Inviting, invitation_id: PathId) -> OpenInvitation:
    with scope.read() as picture:
        invitation = picture.get(Invitation, invitation_id)
        invitations.require_sight(scope.caller, scope.incident_id, invitation.role)
        return invitations.opened(invitation, scope.server.keyring, base_url=str(scope.request.base_url))


@router.post("/{invitation_id}/revoke")
def revoke(scope: Commanding, invitation_id: PathId, body: Input = NOTHING) -> InvitationOut:
    """Shuts out everyone who joined with it, and closes their sockets."""
    return scope.act(
        body, lambda act: invitations.revoke(act, invitation=act.get(Invitation, invitation_id)), _show
    )
