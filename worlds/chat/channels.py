"""Opening and finding chats."""

from typing import Annotated

from msgspec import Meta

from worlds.chat.chats import CHAT, Chat, ChatKind, ChatView, find_chat, sees_chat
from worlds.core.draft import Draft
from worlds.core.errors import Forbidden, Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Input, InWorld
from worlds.core.operations import Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.projection import Witness
from worlds.core.reader import Reader
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.places import Place

MAX_PARTICIPANTS = 100


@event("chat.created")
class ChatCreated(Event, frozen=True):
    """A place's chat or a dm was opened for the first time."""

    chat_id: str
    kind: ChatKind

    def shown_to(self, witness: Witness) -> Event:
        return self


class NewChat(InWorld, kw_only=True):
    kind: ChatKind
    place_id: Id | None = None
    participants: Annotated[list[Id], Meta(max_length=MAX_PARTICIPANTS)] | None = None
    actor_id: Id | None = None


class AtChat(Input, kw_only=True):
    chat_id: Id


@command("POST", "/worlds/{world_id}/chats", who=Who.MEMBER, scopes=("npc_control",), status=201)
def create_chat(draft: Draft, request: NewChat) -> ChatView:
    """Opens a chat, or answers with the one that the same place or participants already have.

    `participants` are characters. A player's own is added if it is missing; alone, it whispers to the GMs.
    """
    if (request.place_id is not None) != (request.kind == "place"):
        raise Invalid("place_id", "A place chat needs a place_id, and no other kind takes one.")
    if request.participants and request.kind != "dm":
        raise Invalid("participants", "Only a dm has participants.")
    if request.place_id is not None:
        draft.need(Place, request.place_id)
    participant_ids = _participants(draft, request) if request.kind == "dm" else ()
    chat = find_chat(draft.world, request.kind, request.place_id, participant_ids)
    if chat is None or not sees_chat(draft.sight, chat):
        if request.kind == "place" and not (draft.sight.sees_all or draft.sight.stands_in(request.place_id)):
            raise Forbidden("You have no character in that place.")
        names = tuple(name_of(draft.world, draft.need(Character, each)) for each in participant_ids)
        chat = draft.create(
            Chat,
            kind=request.kind,
            place_id=request.place_id,
            participant_ids=participant_ids,
            participant_names=names,
        )
        draft.emit(ChatCreated(chat.id, chat.kind))
    return draft.view(ChatView, chat)


def _participants(draft: Draft, request: NewChat) -> tuple[str, ...]:
    named = request.participants or []
    if request.actor_id is not None or not (draft.seat.is_gm or any(map(draft.sight.controls, named))):
        seen = [each for key in named if (each := draft.world.find(Character, key)) and draft.show(each)]
        places = {each.current_place_id for each in seen}
        named = [choose_actor(draft, request.actor_id, lambda own: own.current_place_id in places).id, *named]
    if not named:
        raise Invalid("participants", "A dm needs at least one character.")
    return tuple(dict.fromkeys(named))


@query("/worlds/{world_id}/chats", who=Who.MEMBER, scopes=("read",))
def list_chats(reader: Reader, request: WorldPaging) -> Page[ChatView]:
    """The chats that the caller may read."""
    return reader.page(reader.candidates(CHAT), request)


@query("/chats/{chat_id}", who=Who.MEMBER, scopes=("read",))
def get_chat(reader: Reader, request: AtChat) -> ChatView:
    """One chat."""
    return reader.view(ChatView, reader.need(Chat, request.chat_id))
