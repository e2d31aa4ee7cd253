"""Chats: the world's, one for each place, and one for each set of characters who whisper.

A chat is a record, not part of the game: no rollback or lock touches it. It keeps its references to
places and characters that are gone, and its view leaves them out, so undoing a deletion mends it.
"""

from collections.abc import Hashable, Iterable
from datetime import datetime
from typing import Literal

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.sight import Sight, present, view_of
from worlds.core.state import State
from worlds.table.entities.characters import Character
from worlds.table.entities.places import Place
from worlds.table.entities.world import WorldInfo

ChatKind = Literal["world", "place", "dm"]


class Chat(Entity, frozen=True, kw_only=True):
    kind: ChatKind
    place_id: str | None = None
    participant_ids: tuple[str, ...] = ()
    participant_names: tuple[str, ...] = ()
    """As they were when the dm was opened: a later name may be out of the other end's sight."""
    listener_ids: tuple[str, ...] = ()
    """The characters who have heard something in a place's chat, and so keep it after they leave."""
    awaiting_id: str | None = None
    """The NPC that spoke last in a place's chat, until someone else does."""
    awaiting_since: datetime | None = None


class ChatView(Struct):
    """`place_id` is null for a place that is gone or out of sight."""

    id: str
    world_id: str
    kind: ChatKind
    place_id: str | None
    participants: list[str]
    participant_names: list[str]
    former_participant_names: list[str]
    created_at: datetime


def sees_chat(sight: Sight, chat: Chat) -> bool:
    if chat.kind == "dm":
        return sight.is_gm or sight.controls_any(chat.participant_ids)
    return (
        chat.kind == "world"
        or sight.sees_all
        or sight.stands_in(chat.place_id)
        or sight.controls_any(chat.listener_ids)
    )


def view_chat(state: State, sight: Sight, chat: Chat) -> ChatView | None:
    if not sees_chat(sight, chat):
        return None
    names = dict(zip(chat.participant_ids, chat.participant_names, strict=True))
    living = [each for each in names if state.find(Character, each)]
    return present(
        ChatView,
        chat,
        sight,
        place_id=chat.place_id if view_of(state, sight, state.find(Place, chat.place_id)) else None,
        participants=living,
        participant_names=[names[each] for each in living],
        former_participant_names=[name for each, name in names.items() if each not in living],
    )


def chat_key(kind: ChatKind, place_id: str | None = None, participant_ids: Iterable[str] = ()) -> Hashable:
    return kind, place_id, frozenset(participant_ids)


CHAT = Kind("chat", Chat, view_chat, listed_as="chats", game=False)
BY_AUDIENCE: Index[Chat] = Index(CHAT, lambda chat: chat_key(chat.kind, chat.place_id, chat.participant_ids))


def find_chat(
    state: State, kind: ChatKind, place_id: str | None = None, participant_ids: Iterable[str] = ()
) -> Chat | None:
    return next(iter(state.lookup(BY_AUDIENCE, chat_key(kind, place_id, participant_ids))), None)


@hook
def every_world_has_its_chat(draft: Draft, change: Change[WorldInfo]) -> None:
    if change.before is None and find_chat(draft.world, "world") is None:
        draft.create(Chat, kind="world")


@hook
def a_chat_names_its_place_while_that_is_seen(state: State, change: Change[Place]) -> Iterable[str]:
    chat = find_chat(state, "place", change.id)
    return [chat.id] if chat else []


@hook
def a_dm_lists_the_living(state: State, change: Change[Character]) -> Iterable[str]:
    if change.before and change.after:
        return []
    return [chat.id for chat in state.all(CHAT) if change.id in chat.participant_ids]
