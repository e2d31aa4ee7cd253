"""Grants: the GM makes things from the catalogue."""

from typing import Annotated

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Input, Name, limited
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.economy.catalogue.checks import as_listed, listed_code, require_code
from worlds.economy.catalogue.inputs import Code
from worlds.economy.inventory.goods import Amounts, Lot, lot_of, make_goods
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.table.entities.holders import Holder, HolderInput
from worlds.table.entities.items import ItemView
from worlds.table.items.moving import require_seen

Comment = Annotated[str, limited("message_length", "maxLength")]


@event("item.granted")
class ItemsGranted(LedgerEvent, frozen=True):
    """Things were made from the catalogue. Only GMs get the operation and the comment."""

    to: Holder
    items: tuple[Lot, ...]
    item_ids: tuple[str, ...]
    operation_type: str | None
    operation_id: str | None
    comment: str | None

    def shown_to(self, witness: Witness) -> Event | None:
        if witness.sight.sees_all:
            return self
        # All are in plain sight at one holder, so whoever sees one sees the rest.
        seen = witness.saw_after(self.item_ids[0])
        return ItemsGranted(self.to, self.items, self.item_ids, None, None, None) if seen else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason(self.operation_type or "system_reward", self.operation_id, self.comment)


class Grant(Input, kw_only=True):
    to: HolderInput
    items: Amounts
    operation_type: Code | None = None
    operation_id: Name | None = None
    comment: Comment | None = None


class Granted(Struct):
    """Every stack that was made or topped up."""

    seq: int
    items: list[ItemView]


def _world_of_grant(request: Grant) -> str:
    if holder_id := request.to.id or request.to.character_id:
        return holder_id
    raise Invalid("to.id", "A grant's holder needs an id. That of the vault is the world's.")


@command("POST", "/grants", scopes=("write",), status=201, anchor=_world_of_grant)
def grant(draft: Draft, request: Grant) -> Granted:
    """Makes items from the catalogue at a holder, topping up stacks first. `to.slot` is a preference."""
    world = draft.world
    to = request.to.read_destination(world, "to")
    require_seen(draft, to)
    operation_type = listed_code(world, "operation_type", request.operation_type)
    request = structs.replace(request, items=as_listed(world, request.items), operation_type=operation_type)
    require_code(world, "operation_type", request.operation_type, "operation_type")
    stacks = make_goods(draft, to, request.items)
    draft.emit(
        ItemsGranted(
            Holder(to.type, to.id, to.character_id),
            tuple(lot_of(world, amount, amount.quantity) for amount in request.items),
            tuple(stack.id for stack in stacks),
            request.operation_type,
            request.operation_id,
            request.comment,
        )
    )
    return Granted(world.seq, [draft.view(ItemView, stack) for stack in stacks])
