"""Handling things, and going places."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from server.mcp.toolbox import AsNpc, Json, named, run, tool, without_nulls
from server.mcp.tools.looking import closely
from server.mcp.viewers import Npc, person_label, where
from worlds.core.draft import Draft
from worlds.core.inputs import Name, Quantity
from worlds.table.entities.items import ItemView


class OnItem(AsNpc, kw_only=True):
    item: Annotated[Name, named("The item")]


class OnSome(OnItem, kw_only=True):
    quantity: Annotated[Quantity, Meta(description="How many of a stack. Without it: all.")] | None = None


class Taking(OnSome, kw_only=True):
    into: Literal["hand", "bag"] | None = None


class Giving(OnSome, kw_only=True):
    to: Annotated[Name, named("Someone in your place")]


class Putting(OnSome, kw_only=True):
    into: Annotated[Name, named('"bag" for your own bag, or an open container')]


class Wearing(OnItem, kw_only=True):
    slot: Annotated[Name, Meta(description='Such as "head". Usually left out.')] | None = None


class OpenArguments(OnItem, kw_only=True):
    force: Annotated[bool, Meta(description="Break a lock. Play stops there until the GM rules.")] = False


class Consuming(OnItem, kw_only=True):
    quantity: Quantity = 1


class Going(AsNpc, kw_only=True):
    place: Annotated[Name, named("One of the `places` that `look` shows")]


@tool("npc_control")
def take(draft: Draft, request: Taking) -> Json:
    """Picks up an item in sight, into a free hand or else your bag. Also draws one from your bag."""
    npc = Npc.asked_for(draft, request)
    item = npc.item(request.item, lambda item: not npc.carries(item), lambda item: item.holder.id != npc.id)
    hands_full = {"left", "right"} <= {each.holder.hand for each in npc.items_inside(npc.id)}
    into = request.into or ("bag" if hands_full and item.holder.id != npc.id else "hand")
    return _transfer(draft, npc, item, request.quantity, type=f"character_{into}", id=npc.id)


@tool("npc_control")
def drop(draft: Draft, request: OnSome) -> Json:
    """Puts an item down in your place."""
    npc = Npc.asked_for(draft, request)
    item = npc.item(request.item, npc.carries)
    return _transfer(draft, npc, item, request.quantity, type="place", id=npc.place_id())


@tool("npc_control")
def give(draft: Draft, request: Giving) -> Json:
    """Puts an item into a free hand of someone in your place."""
    npc = Npc.asked_for(draft, request)
    item, receiver = npc.item(request.item, npc.carries), npc.person(request.to)
    moved = _transfer(draft, npc, item, request.quantity, type="character_hand", id=receiver.id)
    return moved | {"to": person_label(receiver)}


@tool("npc_control")
def put(draft: Draft, request: Putting) -> Json:
    """Puts an item in your bag or in an open container. This also takes off what you wear."""
    npc = Npc.asked_for(draft, request)
    if request.into.strip().casefold() in ("bag", "my bag"):
        item = npc.item(request.item, lambda item: item.holder.type != "character_bag", npc.carries)
        return _transfer(draft, npc, item, request.quantity, type="character_bag", id=npc.id)
    box = npc.item(request.into, _has_lid, field="into")
    item = npc.item(request.item, lambda item: box.id not in (item.id, item.holder.id), npc.carries)
    return _transfer(draft, npc, item, request.quantity, type="item", id=box.id)


@tool("npc_control")
def wear(draft: Draft, request: Wearing) -> Json:
    """Puts on an item that you carry or see."""
    npc = Npc.asked_for(draft, request)
    item = npc.item(request.item, lambda item: item.holder.type != "character_outfit", npc.carries)
    return _transfer(draft, npc, item, None, type="character_outfit", id=npc.id, slot=request.slot)


@tool("npc_control", name="open")
def open_lid(draft: Draft, request: OpenArguments) -> Json:
    """Opens a container and shows what you notice inside. A locked one opens if you carry its key."""
    return _work_lid(draft, request, "open_item", force=request.force)


@tool("npc_control", name="close")
def close_lid(draft: Draft, request: OnItem) -> Json:
    """Closes a container."""
    return _work_lid(draft, request, "close_item")


@tool("npc_control")
def consume(draft: Draft, request: Consuming) -> Json:
    """Eats, drinks or otherwise uses up something that you carry. It is gone for good."""
    npc = Npc.asked_for(draft, request)
    item = npc.item(request.item, npc.carries)
    used = run(draft, "consume_item", item_id=item.id, quantity=request.quantity)
    return {"seq": used.seq, "name": item.name, "quantity": used.quantity, "remaining": used.remaining}


@tool("npc_control")
def go(draft: Draft, request: Going) -> Json:
    """Walks to another place, and shows who and what is there."""
    npc = Npc.asked_for(draft, request)
    run(draft, "update_character", character_id=npc.id, current_place_id=npc.place(request.place).id)
    return {"seq": draft.world.seq, **npc.afresh().surroundings()}


def _has_lid(item: ItemView) -> bool:
    return item.container is not None


def _work_lid(draft: Draft, request: OnItem, operation_name: str, **fields: bool) -> Json:
    npc = Npc.asked_for(draft, request)
    box = npc.item(request.item, _has_lid)
    outcome = run(draft, operation_name, item_id=box.id, actor_id=npc.id, **fields).outcome
    return {
        "seq": draft.world.seq,
        "outcome": outcome,
        "item": closely(npc, npc.view(ItemView, box.id)),
    }


def _transfer(draft: Draft, npc: Npc, item: ItemView, quantity: int | None, **to: str | None) -> Json:
    ends = {"from": msgspec.to_builtins(item.holder), "to": without_nulls(to)}
    moved = run(draft, "transfer", item_id=item.id, quantity=quantity, actor_id=npc.id, **ends)
    arrived = {"id": moved.moved_item_id, "name": item.name, "quantity": moved.quantity, **where(moved.to)}
    return {"seq": moved.seq, "item": arrived}
