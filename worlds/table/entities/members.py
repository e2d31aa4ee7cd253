"""The people who belong to a world, and the seat that each has in it."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from msgspec import UNSET, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Kind
from worlds.core.hooks import hook
from worlds.core.seats import Actor, Seat
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import (
    PLAYED_BY,
    Character,
    Sheet,
    character_with_new_vision,
    sight_through,
)

Role = Literal["gm", "player"]


class Member(Entity, frozen=True, kw_only=True):
    user_id: str
    display_name: str
    role: Role


class MemberView(Struct):
    """`online` comes only with the list of members."""

    id: str
    world_id: str
    user_id: str
    display_name: str
    role: Role
    created_at: datetime
    online: bool | UnsetType = UNSET


def view_member(state: State, sight: Sight, member: Member) -> MemberView:
    return present(MemberView, member, sight)


# Listed by user, to find an account's worlds.
MEMBER = Kind(
    "member",
    Member,
    view_member,
    listed_as="members",
    game=False,
    archived=False,
    folder=lambda member: member.user_id,
)


def member_id(world_id: str, user_id: str) -> str:
    return f"{world_id}_{user_id}"


def find_member(state: State, user_id: str) -> Member | None:
    return state.find(Member, member_id(state.id, user_id))


@hook
def seat_of_member(state: State, user_id: str) -> Seat | None:
    member = find_member(state, user_id)
    if member is None:
        return None
    is_gm = member.role == "gm"
    sight = sight_through(state, user_id, state.lookup(PLAYED_BY, user_id), is_gm=is_gm)
    return Seat(Actor("user", user_id, member.display_name), sight, is_gm)


@hook
def membership_changed(state: State, change: Change[Member]) -> Iterable[str]:
    return [member.user_id for member in (change.before, change.after) if member]


@hook
def character_changed(state: State, change: Change[Character]) -> Iterable[str | None]:
    return [character.user_id for character in (change.before, change.after) if character]


@hook
def vision_changed(state: State, change: Change[Sheet]) -> Iterable[str | None]:
    character = character_with_new_vision(state, change)
    return [character.user_id] if character else []


@hook
def the_removed_leave_their_characters(draft: Draft, change: Change[Member]) -> None:
    if change.before and not change.after:
        for character in list(draft.world.lookup(PLAYED_BY, change.before.user_id)):
            draft.update(character, user_id=None)


@hook
def only_members_play(draft: Draft, change: Change[Character]) -> None:
    """A rollback or an archive may bring back a character whose player is no longer here."""
    character = change.after
    if character and character.user_id and find_member(draft.world, character.user_id) is None:
        draft.update(character, user_id=None)
