"""Groups of characters, such as a party."""

from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from datetime import datetime
from typing import Literal

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import Character, sees_character

Stash = Literal["none", "open", "deposit_only"]


class Group(Entity, frozen=True, kw_only=True):
    name: str
    character_ids: tuple[str, ...] = ()
    stash: Stash = "none"


class GroupView(Struct, omit_defaults=True):
    """A player gets the members that they see."""

    id: str
    world_id: str
    name: str
    character_ids: list[str]
    created_at: datetime
    stash: Stash = "none"


def view_group(state: State, sight: Sight, group: Group) -> GroupView | None:
    if not (sight.sees_all or sight.controls_any(group.character_ids)):
        return None
    seen = [
        each for each in group.character_ids if sees_character(state, sight, state.follow(Character, each))
    ]
    return present(GroupView, group, sight, character_ids=seen)


GROUP = Kind(
    "group", Group, view_group, listed_as="groups", concerns=lambda state, group: group.character_ids
)
HAS_STASH: Index[Group] = Index(GROUP, lambda group: group.stash != "none" or None)


def groups_of(state: State, character_id: str) -> list[Group]:
    return [group for group in state.all(GROUP) if character_id in group.character_ids]


def stashes_of(state: State, character_ids: AbstractSet[str]) -> list[Group]:
    """The groups with a stash that any of these characters is in."""
    return [
        group for group in state.lookup(HAS_STASH, True) if not character_ids.isdisjoint(group.character_ids)
    ]


def without(group: Group, character_id: str) -> tuple[str, ...]:
    return tuple(each for each in group.character_ids if each != character_id)


@hook
def members_come_into_sight(state: State, change: Change[Character]) -> Iterable[str]:
    return [group.id for group in groups_of(state, change.id)]


@hook
def the_deleted_leave_their_groups(draft: Draft, change: Change[Character]) -> None:
    if change.after is None:
        for group in groups_of(draft.world, change.id):
            draft.update(group, character_ids=without(group, change.id))
