"""Making groups, and changing who is in them."""

from typing import Any

from msgspec import UNSET, UnsetType

from worlds.core.draft import Draft
from worlds.core.events import mention
from worlds.core.inputs import Id, Input, InWorld, Name, sent
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.table.entities.characters import Character
from worlds.table.entities.groups import GROUP, Group, GroupView, Stash, without
from worlds.table.entities.holders import vault
from worlds.table.items.emptying import Contents, empty

group_created = mention("group.created")
group_updated = mention("group.updated")
group_deleted = mention("group.deleted")


class NewGroup(InWorld, kw_only=True):
    name: Name
    stash: Stash = "none"


class AtGroup(Input, kw_only=True):
    group_id: Id


class GroupDeletion(AtGroup, kw_only=True):
    contents: Contents | None = None


class GroupPatch(GroupDeletion, kw_only=True):
    name: Name | UnsetType = UNSET
    stash: Stash | UnsetType = UNSET


class GroupMembership(AtGroup, kw_only=True):
    character_id: Id


def _revise(draft: Draft, group: Group, **fields: Any) -> GroupView:
    group = draft.update(group, **fields)
    draft.emit(group_updated(group))
    return draft.view(GroupView, group)


@command("POST", "/worlds/{world_id}/groups", status=201)
def create_group(draft: Draft, request: NewGroup) -> GroupView:
    """Makes an empty group."""
    group = draft.create(Group, name=request.name, stash=request.stash)
    draft.emit(group_created(group))
    return draft.view(GroupView, group)


@query("/worlds/{world_id}/groups", who=Who.MEMBER, scopes=("read",))
def list_groups(reader: Reader, request: WorldPaging) -> Page[GroupView]:
    """The groups of the caller's characters; all of them for a GM."""
    return reader.page(reader.candidates(GROUP), request)


@query("/groups/{group_id}", who=Who.MEMBER, scopes=("read",))
def get_group(reader: Reader, request: AtGroup) -> GroupView:
    """One group."""
    return reader.view(GroupView, reader.need(Group, request.group_id))


@command("PATCH", "/groups/{group_id}", query=("contents",))
def update_group(draft: Draft, patch: GroupPatch) -> GroupView:
    """Renames a group, or sets its stash. What a closed stash held spills into the vault or is deleted."""
    group = draft.need(Group, patch.group_id)
    if patch.stash == "none":
        _empty_stash(draft, group, patch.contents)
    return _revise(draft, group, **sent(patch, "group_id", "contents"))


def _empty_stash(draft: Draft, group: Group, contents: Contents | None) -> None:
    empty(draft, group.id, f"The stash of {group.name}", contents, spill_to=vault(draft.world))


@command("DELETE", "/groups/{group_id}")
def delete_group(draft: Draft, request: GroupDeletion) -> Deleted:
    """Disbands a group. Its characters stay. What its stash held spills into the vault or is deleted."""
    group = draft.need(Group, request.group_id)
    _empty_stash(draft, group, request.contents)
    draft.delete(group)
    draft.emit(group_deleted(group))
    return Deleted(group.id)


@command("POST", "/groups/{group_id}/members")
def add_group_member(draft: Draft, request: GroupMembership) -> GroupView:
    """Adds a character to a group. Adding it twice is harmless."""
    group = draft.need(Group, request.group_id)
    character = draft.need(Character, request.character_id)
    return _revise(draft, group, character_ids=tuple(dict.fromkeys((*group.character_ids, character.id))))


@command("DELETE", "/groups/{group_id}/members/{character_id}")
def remove_group_member(draft: Draft, request: GroupMembership) -> GroupView:
    """Takes a character out of a group."""
    group = draft.need(Group, request.group_id)
    return _revise(draft, group, character_ids=without(group, draft.need(Character, request.character_id).id))
