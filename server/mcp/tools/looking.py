"""What an NPC sees and has lately heard."""

from typing import Annotated

from server.api.call import Call
from server.mcp.naming import best_fits, choose
from server.mcp.toolbox import AsNpc, Json, Offset, named, tool
from server.mcp.tools.bargaining import front_of, offer_label, shop_label
from server.mcp.tools.remembering import latest_about
from server.mcp.viewers import Npc, brief, item_label, listed, listing_label, person_label, place_label
from server.mcp.words import in_words
from worlds.core.inputs import Name
from worlds.core.pacing import paced
from worlds.core.reader import Reader
from worlds.table.entities.items import ItemView

CHAT_LINES = 10
MOST_WHISPER_CHATS = 20


class Look(AsNpc, kw_only=True):
    at: Annotated[Name, named("An item, or a person with their shop")] | None = None
    offset: Offset = 0


@tool("read", style="service")
async def look(call: Call, request: Look) -> Json:
    """Shows who and where you are, what you see, carry and recall, offers, the market, the last chat lines,
    and a `cursor` for wait_for_events.
    """
    npc, seen = await call.read_in_slices(lambda reader: _look(call, reader, request))
    if request.at is not None:
        return seen
    # Other work may have taken the world since.
    await call.read()
    return seen | {"chat": await _last_lines(call, npc)}


def _look(call: Call, reader: Reader, request: Look) -> tuple[Npc, Json]:
    npc, offset = Npc.asked_for(reader, request), request.offset
    if request.at is not None:
        return npc, _look_at(reader, npc, request.at, offset)
    sheet, company = npc.sheet(), npc.company()
    keeps_a_shop = any(shop.character_id == npc.id for shop in npc.shops())
    seen = {
        **brief(brief=npc.character.brief),
        "cursor": reader.world.seq,
        "you": person_label(npc.character)
        | brief(
            purse=sheet.purse,
            stamps=sheet.stamps,
            attributes=sheet.attributes,
            capacities=sheet.capacities,
            shop=keeps_a_shop,
            allowance_left=npc.allowance_left(call.node.engine.environment.now()),
        ),
        **npc.surroundings(offset),
        **listed("carrying", [item for item in npc.items() if npc.carries(item)], item_label, offset),
        **brief(your_shop=keeps_a_shop and _own_shop(reader, npc, offset)),
        **listed("places", npc.destinations(), place_label, offset),
        **listed("for_sale", npc.for_sale(), listing_label, offset),
        **brief(**listed("offers", npc.offers(), lambda offer: offer_label(npc, offer), offset)),
        **latest_about(npc, company),
        **npc.about_the_world(),
    }
    return npc, seen


def _own_shop(reader: Reader, npc: Npc, offset: int) -> Json:
    """A keeper must know its prices unasked. A model pays for each word, so `at` has the descriptions."""
    shop = shop_label(npc, front_of(reader, npc, npc.id), offset)
    for ware in shop["wares"]:
        ware.pop("description", None)
    return shop


def _look_at(reader: Reader, npc: Npc, wanted: str, offset: int) -> Json:
    people = npc.characters()
    if wanted.strip().casefold() in ("me", "myself", "my shop"):
        wanted = npc.id
    labels = [*map(item_label, paced(npc.items())), *map(person_label, paced(people))]
    fitting = best_fits(wanted, labels) or [choose("at", wanted, labels, dict)]
    # Where both fit, as a body and the NPC that it was, the item wins.
    if any("where" in label for label in fitting):
        return {"item": closely(npc, npc.item(wanted, field="at"), offset)}
    person = choose("at", wanted, people, person_label)
    seen = {"person": person_label(person), **latest_about(npc, [person])}
    if any(shop.character_id == person.id for shop in npc.shops()):
        seen["shop"] = shop_label(npc, front_of(reader, npc, person.id), offset)
    return seen


def closely(npc: Npc, item: ItemView, offset: int = 0) -> Json:
    about = brief(
        type=item.type,
        description=item.description,
        metadata=in_words(item.metadata),
        capacities=item.capacities,
    )
    if item.container and item.container.is_open:
        about |= listed(
            "contents", [each for each in paced(npc.items()) if each.holder.id == item.id], item_label, offset
        )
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
