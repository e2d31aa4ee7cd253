"""What an NPC sees and has lately heard."""

from functools import partial
from typing import Annotated

from server.api.call import Call
from server.mcp.toolbox import AsNpc, Json, named, tool
from server.mcp.viewers import Npc, brief, item_label, listed, place_label
from worlds.chat.chats import CHAT, Chat
from worlds.chat.messages import MESSAGE, Message, MessageView, view_message
from worlds.core.inputs import Name
from worlds.core.paging import Paging
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.economy.catalogue.settings import COINS
from worlds.table.entities.characters import sheet_of
from worlds.table.entities.items import ITEM, Item
from worlds.table.entities.locks import locks_in_sight
from worlds.table.entities.places import PLACE
from worlds.table.entities.world import WorldInfo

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
    world, npc = reader.world, Npc.asked_for(reader, request)
    if request.at is not None:
        return {"item": closely(npc, npc.item(request.at, field="at"))}
    sheet, here = sheet_of(world, npc.character), npc.character.current_place_id
    seen = {
        "cursor": world.seq,
        "you": npc.person_label(npc.character)
        | brief(
            purse=sheet.purse, stamps=sheet.stamps, attributes=sheet.attributes, capacities=sheet.capacities
        ),
        **npc.surroundings(),
        **listed("carrying", [item for item in npc.seen(ITEM) if npc.carries(item)], item_label),
        **listed("places", [place for place in npc.seen(PLACE) if place.id != here], place_label),
        **listed("for_sale", npc.for_sale(), npc.listing_label),
        "coins": COINS.of(world),
        "date": world.follow(WorldInfo, world.id).current_date,
        **brief(
            locks=[brief(scope=lock.scope, reason=lock.reason) for lock in locks_in_sight(world, npc.sight)]
        ),
    }
    return seen | {"chat": await _last_lines(call, npc)}


def closely(npc: Npc, item: Item) -> Json:
    about = brief(
        type=item.type, description=item.description, metadata=item.metadata, capacities=item.capacities
    )
    if item.container and item.container.is_open:
        about |= listed(
            "contents", [each for each in npc.seen(ITEM) if each.holder.id == item.id], item_label
        )
    return item_label(item) | about


def chat_line(state: State, message: MessageView) -> Json:
    chat = state.find(Chat, message.chat_id)
    return brief(
        channel=chat and chat.kind,
        speaker=message.author_name,
        actor_id=message.actor_id,
        content=message.content,
        roll=message.roll,
        gm_only=message.gm_only,
        deleted=message.deleted,
    )


async def _last_lines(call: Call, npc: Npc) -> list[Json]:
    """Oldest first, from the world's chat, the place's and the newest whispers."""
    chats = npc.seen(CHAT)
    aloud = [chat for chat in chats if chat.kind == "world" or npc.sight.stands_in(chat.place_id)]
    whispered = [chat for chat in chats if chat.kind == "dm"][-MOST_WHISPER_CHATS:]
    heard = partial(_as_heard, npc, call.actor.id)
    messages: list[MessageView] = []
    for chat in (*aloud, *whispered):
        page = await call.node.records.page(
            MESSAGE, chat.id, Paging(limit=CHAT_LINES), heard, newest_first=True
        )
        messages += page.items
    messages.sort(key=lambda message: message.created_at)
    return [chat_line(npc.world, message) for message in messages[-CHAT_LINES:]]


def _as_heard(npc: Npc, agent_id: str, message: Message) -> MessageView | None:
    # Authors see their own secret rolls, but what the agent said as another NPC is not this one's.
    author_id = agent_id if message.actor_id == npc.id else None
    sight = Sight(author_id, npc.sight.character_ids, npc.sight.thresholds)
    return view_message(npc.world, sight, message) if message.deleted_at is None else None
