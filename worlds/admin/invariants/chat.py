"""Each chat has an audience of its own, and each message a chat."""

from collections.abc import Iterator, Mapping

from worlds.chat.chats import CHAT, Chat, find_chat
from worlds.chat.messages import Message
from worlds.core.entities import Entity
from worlds.core.hooks import invariant
from worlds.core.state import World


@invariant
def every_chat_has_an_audience_of_its_own(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for chat in state.all(CHAT):
        if (chat.kind == "place", chat.kind == "dm") != (bool(chat.place_id), bool(chat.participant_ids)):
            yield f"chat {chat.id} has a place or participants that do not suit its kind"
        if not len(set(chat.participant_ids)) == len(chat.participant_ids) == len(chat.participant_names):
            yield f"chat {chat.id} does not name each of its participants once"
        first = find_chat(state, chat.kind, chat.place_id, chat.participant_ids)
        if first is not None and first.id != chat.id:
            yield f"chats {first.id} and {chat.id} have the same audience"


@invariant
def every_message_is_in_a_chat(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for message in entities.values():
        if isinstance(message, Message) and state.find(Chat, message.chat_id) is None:
            yield f"message {message.id} refers to chat {message.chat_id}, which does not exist"
