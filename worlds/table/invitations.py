"""Invitations. Only a digest of the token is stored, so its link is shown once."""

from datetime import datetime, timedelta

from msgspec import UNSET, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.errors import Conflict, Forbidden, NotFound
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.ids import digest
from worlds.core.inputs import Id, Input, InWorld, Quantity, Time, future
from worlds.core.operations import Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.members import Member, MemberView, Role, find_member, member_id
from worlds.table.members import MemberJoined

LIFETIME = timedelta(days=7)


class Invitation(Entity, frozen=True, kw_only=True):
    token_digest: str
    role: Role
    expires_at: datetime
    max_uses: int | None = None
    uses: int = 0
    revoked: bool = False
    created_by: str | None = None
    barred_user_ids: tuple[str, ...] = ()
    """Those who have lost what it gives since it was made."""
    allow_guests: bool = False


class InvitationView(Struct, omit_defaults=True):
    """`token` and `url` come only with the first answer to making it."""

    id: str
    world_id: str
    role: Role
    expires_at: datetime
    max_uses: int | None
    uses: int
    revoked: bool
    created_at: datetime
    allow_guests: bool = False
    token: str | UnsetType = UNSET
    url: str | UnsetType = UNSET


def view_invitation(state: State, sight: Sight, invitation: Invitation) -> InvitationView | None:
    return present(InvitationView, invitation, sight) if sight.is_gm else None


INVITATION = Kind(
    "invitation", Invitation, view_invitation, game=False, archived=False, secret_fields=("token_digest",)
)
BY_TOKEN = Index(INVITATION, lambda invitation: invitation.token_digest)

invitation_created = mention("invitation.created")
invitation_revoked = mention("invitation.revoked")


class NewInvitation(InWorld, kw_only=True):
    role: Role = "player"
    expires_at: Time | None = None
    max_uses: Quantity | None = None
    allow_guests: bool = False


class AtInvitation(Input, kw_only=True):
    invitation_id: Id


class WithToken(Input, kw_only=True):
    token: Id


def find_invitation(state: State, token: str) -> Invitation:
    for invitation in state.lookup(BY_TOKEN, digest(token)):
        return invitation
    raise NotFound


def require_usable(invitation: Invitation, now: datetime) -> None:
    if invitation.revoked:
        raise Conflict("invitation_revoked", "This invitation was revoked. Ask the GM for a new one.")
    if invitation.expires_at <= now:
        raise Conflict("invitation_expired", "This invitation has expired. Ask the GM for a new one.")
    if invitation.max_uses is not None and invitation.uses >= invitation.max_uses:
        raise Conflict("invitation_used_up", "This invitation is used up. Ask the GM for a new one.")


def require_admits_a_guest(invitation: Invitation, now: datetime, signed_in_as: str | None) -> None:
    require_usable(invitation, now)
    _require_not_barred(invitation, signed_in_as)
    if not invitation.allow_guests:
        raise Forbidden("This invitation admits no guests. Sign in or make an account to accept it.")


def _require_not_barred(invitation: Invitation, user_id: str | None) -> None:
    if user_id in invitation.barred_user_ids:
        raise Conflict(
            "invitation_revoked", "This invitation no longer admits you. Ask the GM for a new one."
        )


@command("POST", "/worlds/{world_id}/invitations", status=201, unstored=("token", "url"))
def create_invitation(draft: Draft, request: NewInvitation) -> InvitationView:
    """Makes a link that admits people until it expires, is used up or is revoked."""
    token = draft.world.id + draft.environment.random_text(24)
    invitation = draft.create(
        Invitation,
        token_digest=digest(token),
        role=request.role,
        expires_at=future("expires_at", request.expires_at or draft.now + LIFETIME, draft.now),
        max_uses=request.max_uses,
        created_by=draft.actor.id,
        allow_guests=request.allow_guests,
    )
    draft.emit(invitation_created(invitation))
    url = f"{draft.environment.public_url}/join/{token}"
    return present(InvitationView, invitation, draft.sight, token=token, url=url)


@query("/worlds/{world_id}/invitations")
def list_invitations(reader: Reader, request: WorldPaging) -> Page[InvitationView]:
    """The world's invitations, without their tokens."""
    return reader.page(reader.candidates(INVITATION), request)


@command("POST", "/invitations/{invitation_id}/revoke")
def revoke_invitation(draft: Draft, request: AtInvitation) -> InvitationView:
    """Stops an invitation from admitting anyone else."""
    invitation = draft.update(draft.need(Invitation, request.invitation_id), revoked=True)
    draft.emit(invitation_revoked(invitation))
    return draft.view(InvitationView, invitation)


@command("POST", "/invitations/{token}/accept", who=Who.USER, outlives_seat=True)
def accept_invitation(draft: Draft, request: WithToken) -> MemberView:
    """Joins a world. For someone who is already a member it changes nothing."""
    invitation = find_invitation(draft.world, request.token)
    user = draft.actor
    member = find_member(draft.world, user.id)
    if member is None:
        require_usable(invitation, draft.now)
        _require_not_barred(invitation, user.id)
        draft.update(invitation, uses=invitation.uses + 1)
        member = draft.create(
            Member,
            id=member_id(draft.world.id, user.id),
            user_id=user.id,
            display_name=user.name,
            role=invitation.role,
        )
        draft.emit(MemberJoined(user.id, user.name, member.role))
    return draft.view(MemberView, member)


@hook
def no_invitation_restores_what_was_taken(draft: Draft, change: Change[Member]) -> None:
    """Whoever leaves of their own will may come back. A former GM's own links admit nobody."""
    if change.before is None:
        return
    user_id, is_gone = change.before.user_id, change.after is None
    is_put_out = is_gone and draft.actor.id != user_id
    is_gm_no_more = change.before.role == "gm" and (change.after is None or change.after.role != "gm")
    is_demoted = is_gm_no_more and not is_gone
    for invitation in list(draft.world.all(INVITATION)):
        if invitation.revoked or invitation.expires_at <= draft.now:
            continue
        if is_gm_no_more and invitation.created_by == user_id:
            draft.update(invitation, revoked=True)
        elif is_put_out or (is_demoted and invitation.role == "gm"):
            draft.update(invitation, barred_user_ids=tuple(sorted({*invitation.barred_user_ids, user_id})))
