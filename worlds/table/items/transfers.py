"""Transfers: moving an item, and what each viewer learns of it."""

from operator import attrgetter
from typing import Annotated

from msgspec import Meta, Struct, field

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid, Refusal
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Input, Quantity, limited
from worlds.core.operations import Who, command
from worlds.core.projection import Patch, Witness
from worlds.table.acting import choose_actor, sole_actor
from worlds.table.entities.characters import Character
from worlds.table.entities.holders import Holder, HolderInput, is_at
from worlds.table.entities.items import Item
from worlds.table.items.moving import can_put, can_take, move, require_not_in_escrow, require_seen
from worlds.table.locks import require_unlocked


@event("item.transferred")
class ItemTransferred(Event, frozen=True):
    """An item, or part of a stack, changed holders. An end that the viewer does not see is null."""

    item_id: str | None
    moved_item_id: str | None
    name: str | None
    quantity: int | None
    source: Holder | None = field(name="from")
    to: Holder | None
    actor_id: str | None

    def shown_to(self, witness: Witness) -> Event:
        if witness.sight.sees_all:
            return self
        saw_it_leave = witness.saw_before(self.item_id)
        saw_it_arrive = witness.saw_after(self.moved_item_id)
        if saw_it_leave and saw_it_arrive and witness.saw_after(self.actor_id):
            return self
        if not (saw_it_leave or saw_it_arrive):
            return ItemTransferred(None, None, None, None, None, None, None)
        return ItemTransferred(
            self.item_id if saw_it_leave else self.moved_item_id,
            self.moved_item_id if saw_it_arrive or self.moved_item_id == self.item_id else None,
            self.name,
            self.quantity,
            self.source if saw_it_leave else _from_outside(witness, self.source),
            self.to if saw_it_arrive else _from_outside(witness, self.to),
            witness.if_seen(self.actor_id),
        )


def _from_outside(witness: Witness, end: Holder | None) -> Holder | None:
    """An onlooker sees whose hand or bag it was, but not the slot, which would tell how full that is."""
    if end is None or end.character_id is None or end.type == "escrow" or not witness.saw(end.id):
        return None
    return Holder(end.type, end.id, end.id, end.hand)


class Transfer(Input, kw_only=True):
    item_id: Id
    source: HolderInput = field(name="from")
    to: HolderInput
    quantity: Quantity | None = None
    actor_id: Id | None = None
    keep_visibility: bool = False


class Transferred(Struct, gc=False):
    """`changes` is the patch of the caller's own event."""

    seq: int
    item_id: str
    moved_item_id: str
    quantity: int
    source: Holder = field(name="from")
    to: Holder
    changes: Patch


class Batch(Input, kw_only=True):
    transfers: Annotated[list[Transfer], Meta(min_length=1), limited("batch_transfers", "maxItems")]


class BatchTransferred(Struct):
    """`seq` is that of the last transfer."""

    seq: int
    transfers: list[Transferred]


def carry_out(
    draft: Draft,
    item: Item,
    to: Holder,
    actor: Character | None,
    *,
    quantity: int | None = None,
    keep_visibility: bool = False,
) -> Transferred:
    """Moves an item as the caller may, and emits `item.transferred`."""
    assert actor is not None or draft.authoring
    by = None if draft.authoring else actor
    moved = move(draft, item, to, quantity=quantity, by=by, keep_visibility=keep_visibility)
    arrived = moved.item
    happened = ItemTransferred(
        item.id,
        arrived.id,
        item.name,
        moved.quantity,
        item.holder,
        arrived.holder,
        actor.id if actor else None,
    )
    scene = draft.emit(happened)
    patch = scene.patch_for(draft.actor.id)
    return Transferred(
        scene.entry.seq, item.id, arrived.id, moved.quantity, item.holder, arrived.holder, patch
    )


@command("POST", "/transfers", who=Who.MEMBER, scopes=("npc_control",), anchor=attrgetter("item_id"))
def transfer(draft: Draft, request: Transfer) -> Transferred:
    """Moves an item with its contents, or part of a stack, from where the caller believes it is."""
    world = draft.world
    source, to = request.source.read(world, "from"), request.to.read_destination(world, "to")
    item = draft.need(Item, request.item_id)
    require_seen(draft, to)
    if request.keep_visibility and not draft.authoring:
        raise Forbidden("Only a GM may move an item without revealing it.", field="keep_visibility")
    actor = None
    if request.actor_id is not None or not draft.authoring:
        actor = sole_actor(draft, request.actor_id) or _best_placed(draft, request.actor_id, item, to)
        require_unlocked(draft, actor.id)
    require_not_in_escrow(world, item)
    if not is_at(item.holder, source):
        raise Conflict("holder_mismatch", f"{item.name} is no longer there.", item_id=item.id)
    return carry_out(
        draft, item, to, actor, quantity=request.quantity, keep_visibility=request.keep_visibility
    )


def _best_placed(draft: Draft, actor_id: str | None, item: Item, to: Holder) -> Character:
    return choose_actor(
        draft,
        actor_id,
        lambda character: can_take(draft.world, character, item),
        lambda character: can_put(draft.world, character, to),
        lambda character: character.id == to.id,
    )


@command(
    "POST",
    "/transfers/batch",
    who=Who.MEMBER,
    scopes=("npc_control",),
    anchor=lambda batch: batch.transfers[0].item_id,
)
def transfer_batch(draft: Draft, batch: Batch) -> BatchTransferred:
    """Makes several transfers in order, all or nothing. A refusal says which one, in `details.index`."""
    done = []
    for index, request in enumerate(batch.transfers):
        try:
            done.append(transfer(draft, request))
        except Refusal as refusal:
            refusal.details["index"] = index
            if isinstance(refusal, Invalid):
                refusal.details["field"] = f"transfers[{index}].{refusal.details['field']}"
            raise
    return BatchTransferred(done[-1].seq, done)
