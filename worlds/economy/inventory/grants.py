"""Grants: the GM makes money, and things from the catalogue."""

from collections.abc import Sequence
from typing import Annotated

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Input, Money, Name, limited
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.economy.catalogue.checks import as_listed, listed_code, require_code
from worlds.economy.catalogue.inputs import Code
from worlds.economy.inventory.goods import Goods, Lot, lot_of, make_goods
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.economy.wallet import change_funds
from worlds.table.entities.characters import Character
from worlds.table.entities.holders import Holder, HolderInput
from worlds.table.entities.items import PLAIN_SIGHT, Item, ItemView, new_heap
from worlds.table.items.commands import Visibility
from worlds.table.items.moving import bring_into_being, require_seen

Comment = Annotated[str, limited("message_length", "maxLength")]


class NamedLot(Struct, frozen=True):
    name: str
    quantity: int


@event("item.granted")
class ItemsGranted(LedgerEvent, frozen=True, omit_defaults=True):
    """Money or things from the catalogue were made. Only GMs get the operation and the comment.

    What was made in disguise is in `others`, under the disguise's name.
    """

    to: Holder
    items: tuple[Lot, ...]
    item_ids: tuple[str, ...]
    operation_type: str | None
    operation_id: str | None
    comment: str | None
    money: int = 0
    others: tuple[NamedLot, ...] = ()

    def shown_to(self, witness: Witness) -> Event | None:
        if witness.sight.sees_all:
            return self
        # All are equally visible at one holder, so whoever sees one sees the rest.
        seen = witness.saw_after(self.item_ids[0]) if self.item_ids else witness.sight.controls(self.to.id)
        return structs.replace(self, operation_type=None, operation_id=None, comment=None) if seen else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason(self.operation_type or "system_reward", self.operation_id, self.comment)


class Grant(Input, kw_only=True):
    to: HolderInput
    items: Annotated[list[Goods], limited("items_per_command", "maxItems")] = []
    money: Money = 0
    visibility: Visibility = PLAIN_SIGHT
    operation_type: Code | None = None
    operation_id: Name | None = None
    comment: Comment | None = None


class Granted(Struct):
    """Every stack or heap that was made or topped up."""

    seq: int
    items: list[ItemView]


def _world_of_grant(request: Grant) -> str:
    if holder_id := request.to.id or request.to.character_id:
        return holder_id
    raise Invalid("to.id", "A grant's holder needs an id. That of the vault is the world's.")


@command("POST", "/grants", scopes=("write",), status=201, anchor=_world_of_grant)
def grant(draft: Draft, request: Grant) -> Granted:
    """Makes items from the catalogue at a holder, topping up stacks first. `to.slot` is a preference.

    `money` goes to a character's purse, and anywhere else makes a heap. `visibility` is that of the
    items and the heap.
    """
    world = draft.world
    to = request.to.read_destination(world, "to")
    require_seen(draft, to)
    operation_type = listed_code(world, "operation_type", request.operation_type)
    request = structs.replace(request, items=as_listed(world, request.items), operation_type=operation_type)
    require_code(world, "operation_type", request.operation_type, "operation_type")
    if not (request.items or request.money):
        raise Invalid("items", "A grant needs some items or some money.")
    reason = Reason(request.operation_type or "", request.operation_id, request.comment)
    stacks = hand_out(draft, to, request.items, request.money, reason, visibility=request.visibility)
    return Granted(world.seq, [draft.view(ItemView, stack) for stack in stacks])


def hand_out(
    draft: Draft,
    to: Holder,
    goods: Sequence[Goods],
    money: int,
    reason: Reason,
    *,
    overflow: bool = False,
    visibility: int = PLAIN_SIGHT,
) -> list[Item]:
    """Makes goods and money at a holder, and emits `item.granted`. Returns the stacks and any heap."""
    world = draft.world
    stacks = make_goods(draft, to, goods, overflow=overflow, visibility=visibility)
    if money and to.character_id:
        change_funds(draft, world.follow(Character, to.id), money=money)
    elif money:
        stacks += bring_into_being(draft, structs.replace(new_heap(draft, to, money), visibility=visibility))
    draft.emit(
        ItemsGranted(
            Holder(to.type, to.id, to.character_id),
            tuple(lot_of(world, line, line.quantity) for line in goods if not line.disguise),
            tuple(stack.id for stack in stacks),
            reason.operation_type or None,
            reason.operation_id,
            reason.comment,
            money,
            tuple(NamedLot(line.disguise.name, line.quantity) for line in goods if line.disguise),
        )
    )
    return stacks
