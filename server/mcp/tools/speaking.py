"""Speech and dice. Each tool opens the chat that it needs."""

from typing import Annotated, Any, Literal

from msgspec import Meta

from server.mcp.naming import choose
from server.mcp.toolbox import AsNpc, Json, named, run, tool
from server.mcp.viewers import Npc, person_label
from worlds.chat import slash
from worlds.chat.posting import Content
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.inputs import Name


class Speech(AsNpc, kw_only=True):
    content: Content
    channel: Literal["place", "world"] = "place"


class Whisper(AsNpc, kw_only=True):
    content: Content
    to: Annotated[Name, named('Someone in sight or in an earlier whisper, or "GM"')]


class DiceRoll(AsNpc, kw_only=True):
    dice: Annotated[Name, Meta(description='Such as "d20", "2d6+3" or "4d6kh3 Might".')]
    secret: Annotated[bool, Meta(description="Only you and the GM see it.")] = False


@tool("npc_control")
def say(draft: Draft, request: Speech) -> Json:
    """Speaks aloud to all in your place, or to the whole table with the channel "world"."""
    npc = Npc.asked_for(draft, request)
    place_id = npc.place_id() if request.channel == "place" else None
    return _post(draft, npc, request.content, kind=request.channel, place_id=place_id)


@tool("npc_control")
def whisper(draft: Draft, request: Whisper) -> Json:
    """Speaks to one character. Only they and the GM hear it."""
    npc = Npc.asked_for(draft, request)
    if slash.whispered(request.content) is not None:
        raise Invalid("content", "Name the hearer in `to`, and leave /w out of the words.")
    known = {"GM": {"id": "GM", "name": "GM"}}
    for chat in npc.chats():
        if len(chat.participants) == 2 and not chat.former_participant_names:
            for each, name in zip(chat.participants, chat.participant_names, strict=True):
                if each != npc.id:
                    known[each] = {"id": each, "name": name}
    known |= {character.id: person_label(character) for character in npc.company()}
    hearer = choose("to", request.to, known.values(), dict)
    participants = [npc.id] if hearer["id"] == "GM" else [npc.id, hearer["id"]]
    return _post(draft, npc, request.content, kind="dm", participants=participants) | {"to": hearer}


@tool("npc_control")
def roll(draft: Draft, request: DiceRoll) -> Json:
    """Has the server roll dice, in sight of all in your place."""
    npc = Npc.asked_for(draft, request)
    content = f"/{'gmroll' if request.secret else 'roll'} {request.dice}"
    try:
        return _post(draft, npc, content, kind="place", place_id=npc.place_id())
    except Invalid as refusal:
        refusal.details["field"] = "dice"
        raise


def _post(draft: Draft, npc: Npc, content: str, **chat: Any) -> Json:
    chat_id = run(draft, "create_chat", **chat).id
    message = run(draft, "post_message", chat_id=chat_id, content=content, actor_id=npc.id)
    return {"seq": draft.world.seq, **npc.chat_line(message)}
