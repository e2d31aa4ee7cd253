"""Handling things, and going places."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from server.mcp.naming import best_fits, choose
from server.mcp.toolbox import AsNpc, Json, named, run, tool, without_nulls
from server.mcp.tools.looking import closely
from server.mcp.viewers import Npc, item_label, listed, person_label, where
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.inputs import Name, Quantity, Sum
from worlds.table.entities.items import HEAP_NAME, ItemView


class OnItem(AsNpc, kw_only=True):
    item: Name


class OnSome(OnItem, kw_only=True):
    quantity: Annotated[Quantity, Meta(description="Default: all.")] | None = None


class Taking(OnSome, kw_only=True):
    into: Literal["hand", "bag"] | None = None


class Giving(OnSome, kw_only=True):
    to: Name


class Putting(OnSome, kw_only=True):
    into: Annotated[Name, named('"bag", an open container or a stash')]


class Wearing(OnItem, kw_only=True):
    slot: Annotated[Name, Meta(description='Such as "head". Usually left out.')] | None = None


class OpenArguments(OnItem, kw_only=True):
    force: Annotated[bool, Meta(description="Break a lock. Play stops there until the GM rules.")] = False


class Consuming(OnItem, kw_only=True):
    quantity: Quantity = 1


class Going(AsNpc, kw_only=True):
    place: Name


class TakingAll(AsNpc, kw_only=True):
    source: Annotated[Name, named("An open container or a stash. Default: the ground")] | None = None


class OnCoins(AsNpc, kw_only=True):
    action: Literal["collect", "share", "drop"]
    amount: Sum | None = None
    heap: Name | None = None
    into: Annotated[Name, named("For drop: a container or a stash")] | None = None


@tool("npc_control")
def take(draft: Draft, request: Taking) -> Json:
    """Picks up an item, into a free hand or else your bag. Also draws one from your bag."""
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
    """Puts an item away. This also takes off what you wear."""
    npc = Npc.asked_for(draft, request)
    if request.into.strip().casefold() in ("bag", "my bag"):
        item = npc.item(request.item, lambda item: item.holder.type != "character_bag", npc.carries)
        return _transfer(draft, npc, item, request.quantity, type="character_bag", id=npc.id)
    spot = _spot(npc, request.into, "into")
    item = npc.item(request.item, lambda item: spot["id"] not in (item.id, item.holder.id), npc.carries)
    return _transfer(draft, npc, item, request.quantity, **spot)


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


@tool("npc_control")
def take_all(draft: Draft, request: TakingAll) -> Json:
    """Takes all that you notice in one spot into your bag, and coins into your purse."""
    npc = Npc.asked_for(draft, request)
    took = run(draft, "take_all", actor_id=npc.id, **{"from": _spot(npc, request.source, "source")})
    return {
        "seq": took.seq,
        "money": took.money,
        **listed("taken", took.taken, lambda each: {"name": each.name, "quantity": each.quantity}),
        **listed("left", took.left, lambda each: {"name": each.name, "reason": each.reason}),
    }


@tool("npc_control")
def coins(draft: Draft, request: OnCoins) -> Json:
    """Collects a heap of coins, shares it among the players here, or drops `amount` from your purse."""
    npc = Npc.asked_for(draft, request)
    if request.action == "drop":
        if request.amount is None:
            raise Invalid("amount", "Say how much to drop.")
        to = _spot(npc, request.into, "into")
        dropped = run(draft, "drop_money", character_id=npc.id, amount=request.amount, to=to)
        done = {"heap": item_label(npc.view(ItemView, dropped.item.id))}
    else:
        heap = choose(
            "heap", request.heap or HEAP_NAME, [each for each in npc.items() if each.money], item_label
        )
        moved = run(draft, f"{request.action}_heap", item_id=heap.id, amount=request.amount, actor_id=npc.id)
        done = {
            name: getattr(moved, name)
            for name in ("amount", "each", "shares", "remaining")
            if hasattr(moved, name)
        }
    return {"seq": draft.world.seq, **done, "purse": npc.sheet().purse}


def _spot(npc: Npc, wanted: str | None, field: str) -> Json:
    """A stash or a container by name, or else the NPC's place."""
    if wanted is None:
        return {"type": "place", "id": npc.place_id()}
    stashes = [{"id": group.id, "name": f"{group.name} stash"} for group in npc.stashes()]
    if best_fits(wanted, stashes) and not best_fits(
        wanted, [item_label(each) for each in npc.items() if _has_lid(each)]
    ):
        return {"type": "group", "id": choose(field, wanted, stashes, dict)["id"]}
    return {"type": "item", "id": npc.item(wanted, _has_lid, field=field).id}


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
