"""Posting, editing and deleting messages."""

from datetime import timedelta
from typing import Annotated

from msgspec import Meta, structs

from worlds.chat import slash
from worlds.chat.channels import AtChat
from worlds.chat.chats import Chat
from worlds.chat.messages import (
    Message,
    MessageDeleted,
    MessageEdited,
    MessageEvent,
    MessagePosted,
    MessageView,
    is_author,
    view_message,
)
from worlds.chat.whispers import acquaintances, open_whisper
from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, NotFound
from worlds.core.inputs import Id, limited
from worlds.core.operations import Options, Who, command
from worlds.core.sight import GM_SIGHT
from worlds.table import dice
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import STANDING_IN, Character, name_of

ANSWER_TIME = timedelta(minutes=2)
Content = Annotated[str, Meta(min_length=1, pattern=r"\S"), limited("message_length", "maxLength")]


class NewMessage(AtChat, kw_only=True):
    content: Content
    actor_id: Id | None = None


class AtMessage(AtChat, kw_only=True):
    message_id: Id


class MessagePatch(AtMessage, kw_only=True):
    content: Content


@command("POST", "/chats/{chat_id}/messages", who=Who.MEMBER, scopes=("npc_control",), status=201)
def post_message(draft: Draft, request: NewMessage) -> MessageView:
    """Says something, as `actor_id` or as the member. `/roll 2d6` rolls dice; `/gmroll` does so in secret.

    `/w NAME WORDS` posts the words in the dm with that character instead, and the answer has its `chat_id`.
    """
    chat, content = draft.need(Chat, request.chat_id), request.content
    if (whisper := slash.whispered(content)) is not None:
        chat, content = open_whisper(draft, whisper, request.actor_id)
    speaker = _speaker(draft, chat, request.actor_id)
    rolling = slash.rolling(content)
    gm_only = bool(rolling and rolling.secret)
    if not gm_only:
        slash.refuse_private_commands(content, lambda: acquaintances(draft, speaker).values())
    hearer_ids = _note_hearers(draft, chat, gm_only) if chat.place_id else ()
    answers_id = _take_the_floor(draft, chat.id, speaker) if chat.place_id and not rolling else None
    author = draft.seat.actor
    message = draft.create(
        Message,
        chat_id=chat.id,
        content=content,
        author_name=name_of(draft.world, speaker) if speaker else author.name,
        author_user_id=author.id if author.type == "user" else None,
        author_agent_id=author.id if author.type == "agent" else None,
        actor_id=speaker.id if speaker else None,
        hearer_ids=hearer_ids,
        roll=dice.roll(rolling.dice, draft.environment.randint) if rolling else None,
        gm_only=gm_only,
        from_gm=speaker is None and draft.seat.is_gm,
        answers_id=answers_id,
    )
    return _announce(draft, MessagePosted, message)


def _speaker(draft: Draft, chat: Chat, actor_id: str | None) -> Character | None:
    """None for a member who speaks as themselves, which no agent does."""

    def takes_part(character: Character) -> bool:
        if chat.kind == "place":
            return character.current_place_id == chat.place_id
        return chat.kind == "world" or character.id in chat.participant_ids

    if actor_id is None and draft.actor.type != "agent":
        if chat.kind == "place" and not (draft.seat.is_gm or draft.sight.stands_in(chat.place_id)):
            raise Forbidden("You have no character in that place.")
        return None
    speaker = choose_actor(draft, actor_id, takes_part)
    if not (draft.seat.is_gm or takes_part(speaker)):
        where = "in that place" if chat.kind == "place" else "part of this dm"
        raise Forbidden(f"{name_of(draft.world, speaker)} is not {where}.", character_id=speaker.id)
    return speaker


def _note_hearers(draft: Draft, chat: Chat, gm_only: bool) -> tuple[str, ...]:
    hearer_ids = sorted(character.id for character in draft.world.lookup(STANDING_IN, chat.place_id))
    if gm_only:
        hearer_ids = [each for each in hearer_ids if draft.sight.controls(each)]
    draft.update(chat, listener_ids=tuple(dict.fromkeys([*chat.listener_ids, *hearer_ids])))
    return tuple(hearer_ids)


def _take_the_floor(draft: Draft, chat_id: str, speaker: Character | None) -> str | None:
    """Gives the NPC that these words may answer. No NPC answers another, or two would never stop."""
    chat = draft.world.follow(Chat, chat_id)
    if speaker and speaker.type == "NPC" and (speaker.user_id is None or draft.actor.type == "agent"):
        draft.update(chat, awaiting_id=speaker.id, awaiting_since=draft.now)
        return None
    draft.update(chat, awaiting_id=None, awaiting_since=None)
    return (
        chat.awaiting_id if chat.awaiting_since and draft.now - chat.awaiting_since <= ANSWER_TIME else None
    )


_ON_A_MESSAGE = Options(who=Who.MEMBER, scopes=("npc_control",), recalls=lambda request: [request.message_id])


@command("PATCH", "/chats/{chat_id}/messages/{message_id}", **_ON_A_MESSAGE)
def edit_message(draft: Draft, patch: MessagePatch) -> MessageView:
    """Changes a message's text. No edit makes or changes a roll, or makes a message private."""
    message = _own_message(draft, patch)
    if message.deleted_at is not None:
        raise Conflict("message_deleted", "That message was deleted.")
    if patch.content == message.content:
        return draft.view(MessageView, message)
    if not message.gm_only:
        slash.refuse_private_commands(patch.content, lambda: acquaintances(draft, None).values())
    by_gm = not is_author(draft.sight, message)
    edited = draft.update(message, content=patch.content, edited_at=draft.now, edited_by_gm=by_gm)
    return _announce(draft, MessageEdited, edited)


@command("DELETE", "/chats/{chat_id}/messages/{message_id}", **_ON_A_MESSAGE)
def delete_message(draft: Draft, request: AtMessage) -> MessageView:
    """Deletes a message. It keeps its place, and its text for GMs."""
    message = _own_message(draft, request)
    if message.deleted_at is not None:
        return draft.view(MessageView, message)
    return _announce(draft, MessageDeleted, draft.update(message, deleted_at=draft.now))


def _own_message(draft: Draft, request: AtMessage) -> Message:
    message = draft.need(Message, request.message_id)
    if message.chat_id != request.chat_id:
        raise NotFound
    if not (draft.seat.is_gm or is_author(draft.sight, message)):
        raise Forbidden("Only its author or a GM may change a message.")
    return message


def _announce(draft: Draft, event_type: type[MessageEvent], message: Message) -> MessageView:
    whole = view_message(draft.world, GM_SIGHT, message)
    assert whole is not None
    draft.emit(event_type(*structs.astuple(whole)))
    return draft.view(MessageView, message)
