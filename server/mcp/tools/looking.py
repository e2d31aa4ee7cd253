"""What an NPC sees and has lately heard."""

from typing import Annotated

from server.api.call import Call
from server.mcp.toolbox import AsNpc, Json, named, tool
from server.mcp.viewers import Npc, brief, item_label, listed, listing_label, person_label, place_label
from server.mcp.words import in_words
from worlds.core.inputs import Name
from worlds.table.entities.items import ItemView

CHAT_LINES = 10
MOST_WHISPER_CHATS = 20


class Look(AsNpc, kw_only=True):
    at: Annotated[Name, named("An item to look at closely")] | None = None


@tool("read", style="service")
async def look(call: Call, request: Look) -> Json:
    """Shows your place, who and what is in sight, what you carry, your sheet, where you can go, what is for
    sale, the last chat lines, and a `cursor` for wait_for_events. Money is in the smallest of the `coins`.
    """
    reader = await call.read()
    npc = Npc.asked_for(reader, request)
    if request.at is not None:
        return {"item": closely(npc, npc.item(request.at, field="at"))}
    sheet = npc.sheet()
    seen = {
        **brief(brief=npc.character.brief),
        "cursor": reader.world.seq,
        "you": person_label(npc.character)
        | brief(
            purse=sheet.purse, stamps=sheet.stamps, attributes=sheet.attributes, capacities=sheet.capacities
        ),
        **npc.surroundings(),
        **listed("carrying", [item for item in npc.items() if npc.carries(item)], item_label),
        **listed("places", npc.destinations(), place_label),
        **listed("for_sale", npc.for_sale(), listing_label),
        **npc.about_the_world(),
    }
    return seen | {"chat": await _last_lines(call, npc)}


def closely(npc: Npc, item: ItemView) -> Json:
    about = brief(
        type=item.type,
        description=item.description,
        metadata=in_words(item.metadata),
        capacities=item.capacities,
    )
    if item.container and item.container.is_open:
        about |= listed("contents", [each for each in npc.items() if each.holder.id == item.id], item_label)
    return item_label(item) | about


async def _last_lines(call: Call, npc: Npc) -> list[Json]:
    """Oldest first, from the world's chat, the place's and the newest whispers."""
    chats, here = npc.chats(), npc.character.current_place_id
    aloud = [chat for chat in chats if chat.kind == "world" or (here and chat.place_id == here)]
    whispered = [chat for chat in chats if chat.kind == "dm"][-MOST_WHISPER_CHATS:]
    lines = []
    for chat in (*aloud, *whispered):
        lines += await npc.last_heard(call.node.records, chat.id, CHAT_LINES)
    lines.sort(key=lambda line: line[0])
    return [line for _, line in lines[-CHAT_LINES:]]
