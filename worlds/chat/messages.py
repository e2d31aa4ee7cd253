"""Messages, whom each reaches, and the events that carry them. No snapshot holds a message."""

from datetime import datetime

from msgspec import structs

from worlds.chat.chats import Chat, sees_chat
from worlds.core.entities import Entity, Kind
from worlds.core.events import Event, event
from worlds.core.projection import Witness
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.dice import Roll
from worlds.table.entities.characters import Character, sees_character


class Message(Entity, frozen=True, kw_only=True):
    chat_id: str
    content: str
    author_name: str
    author_user_id: str | None = None
    author_agent_id: str | None = None
    actor_id: str | None = None
    hearer_ids: tuple[str, ...] = ()
    """In a place's chat, the characters who were there when it was said."""
    roll: Roll | None = None
    gm_only: bool = False
    edited_at: datetime | None = None
    edited_by_gm: bool = False
    """Whether a GM changed words that were someone else's."""
    deleted_at: datetime | None = None
    from_gm: bool = False
    answers_id: str | None = None
    """The NPC whose words came just before these, in a place's chat."""


class MessageView(Event, frozen=True):
    """Only GMs get the `content` and `roll` of a deleted message. An unseen speaker has no `actor_id`.

    The server sets `from_gm` when a GM speaks as themselves. No name or text can.
    """

    id: str
    world_id: str
    chat_id: str
    content: str | None
    author_name: str
    author_user_id: str | None
    actor_id: str | None
    roll: Roll | None
    gm_only: bool
    created_at: datetime
    edited_at: datetime | None
    edited_by_gm: bool
    deleted: bool
    deleted_at: datetime | None
    from_gm: bool = False


def is_author(sight: Sight, message: Message) -> bool:
    author_id = message.author_user_id or message.author_agent_id
    return author_id is not None and sight.is_caller(author_id)


def _reaches(sight: Sight, chat: Chat, message: Message, *, as_it_is_posted: bool = False) -> bool:
    """The one rule for who may read a message."""
    if not sees_chat(sight, chat):
        return False
    if message.gm_only:
        return sight.is_gm or is_author(sight, message)
    if chat.kind != "place" or sight.sees_all:
        return True
    # Its hearers are those who stand there as it is posted. Asking that keeps a crowd one point of view.
    if as_it_is_posted:
        return sight.stands_in(chat.place_id)
    return is_author(sight, message) or sight.controls_any(message.hearer_ids)


def _speaker_if_known(state: State, sight: Sight, chat: Chat, actor_id: str | None) -> str | None:
    speaker = state.find(Character, actor_id)
    known = speaker is not None and (
        actor_id in chat.participant_ids or sees_character(state, sight, speaker)
    )
    return actor_id if known else None


def view_message(state: State, sight: Sight, message: Message) -> MessageView | None:
    chat = state.follow(Chat, message.chat_id)
    if not _reaches(sight, chat, message):
        return None
    deleted = message.deleted_at is not None
    withheld = {"content": None, "roll": None} if deleted and not sight.is_gm else {}
    speaker = _speaker_if_known(state, sight, chat, message.actor_id)
    return present(MessageView, message, sight, actor_id=speaker, deleted=deleted, **withheld)


MESSAGE = Kind(
    "message",
    Message,
    view_message,
    game=False,
    resident=lambda message: False,
    folder=lambda message: message.chat_id,
)


class MessageEvent(MessageView, frozen=True):
    def addressed_to(self, witness: Witness) -> bool:
        return witness.saw_after(self.id)

    def shown_to(self, witness: Witness) -> Event | None:
        view: MessageView | None = witness.view_after(self.id)
        return view


@event("chat.message_posted")
class MessagePosted(MessageEvent, frozen=True):
    """Something was said or rolled."""

    def addressed_to(self, witness: Witness) -> bool:
        chat, message = witness.world.follow(Chat, self.chat_id), witness.entity_after(self.id)
        assert isinstance(message, Message)
        return _reaches(witness.sight, chat, message, as_it_is_posted=True)

    def shown_to(self, witness: Witness) -> Event | None:
        if not self.addressed_to(witness):
            return None
        chat = witness.world.follow(Chat, self.chat_id)
        speaker = _speaker_if_known(witness.world, witness.sight, chat, self.actor_id)
        return structs.replace(self, actor_id=speaker)


@event("chat.message_edited")
class MessageEdited(MessageEvent, frozen=True):
    """A message's text was changed."""


@event("chat.message_deleted")
class MessageDeleted(MessageEvent, frozen=True):
    """A message was deleted. It keeps its place."""
