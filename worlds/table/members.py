"""Changing a member's role, and removing a member."""

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden
from worlds.core.events import Event, event
from worlds.core.inputs import Id, InWorld
from worlds.core.operations import Deleted, Who, command, inner_command
from worlds.core.projection import Witness
from worlds.table.entities.members import Member, MemberView, Role, member_id
from worlds.table.entities.world import WorldInfo


class MemberEvent(Event, frozen=True):
    user_id: str
    display_name: str
    role: Role

    def shown_to(self, witness: Witness) -> Event:
        return self


@event("member.joined")
class MemberJoined(MemberEvent, frozen=True):
    """Someone accepted an invitation."""


@event("member.updated")
class MemberUpdated(MemberEvent, frozen=True):
    """A member got another role or name."""


@event("member.removed")
class MemberRemoved(MemberEvent, frozen=True):
    """A member left or was removed."""


class AtMember(InWorld, kw_only=True):
    user_id: Id


class MemberPatch(AtMember, kw_only=True):
    role: Role | None = None


def _require_not_owner(draft: Draft, member: Member) -> None:
    if member.user_id == draft.need(WorldInfo, draft.world.id).owner_user_id:
        raise Conflict("owner_required", "The owner of a world stays in it, as a GM.")


@command("PATCH", "/worlds/{world_id}/members/{user_id}")
def update_member(draft: Draft, patch: MemberPatch) -> MemberView:
    """Makes a member a GM or a player."""
    member = draft.need(Member, member_id(patch.world_id, patch.user_id))
    if patch.role not in (None, member.role):
        _require_not_owner(draft, member)
        member = draft.update(member, role=patch.role)
        draft.emit(MemberUpdated(member.user_id, member.display_name, member.role))
    return draft.view(MemberView, member)


class NewName(InWorld, kw_only=True):
    display_name: str


@inner_command(who=Who.MEMBER)
def rename_member(draft: Draft, request: NewName) -> None:
    """Follows the renaming of the caller's account."""
    member = draft.need(Member, member_id(request.world_id, draft.actor.id))
    if member.display_name != request.display_name:
        member = draft.update(member, display_name=request.display_name)
        draft.emit(MemberUpdated(member.user_id, member.display_name, member.role))


@command("DELETE", "/worlds/{world_id}/members/{user_id}", who=Who.MEMBER, outlives_seat=True)
def remove_member(draft: Draft, request: AtMember) -> Deleted:
    """Removes a member, whose streams close and whose characters stay. A player may remove only themself."""
    if not draft.seat.is_gm and request.user_id != draft.actor.id:
        raise Forbidden("Only a GM may remove someone else.")
    member = draft.need(Member, member_id(request.world_id, request.user_id))
    _require_not_owner(draft, member)
    draft.delete(member)
    draft.emit(MemberRemoved(member.user_id, member.display_name, member.role))
    return Deleted(member.id)
