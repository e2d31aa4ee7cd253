"""Adjustments: the GM corrects what a character has."""

from collections import defaultdict
from typing import Annotated

from msgspec import Meta, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import limited
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.economy.catalogue.checks import as_listed, need_definition
from worlds.economy.catalogue.inputs import Variant
from worlds.economy.inventory.goods import Amount, Lot, bag_of, gather, lot_of, make_goods, summed
from worlds.economy.ledger.holdings import Balances, Section, as_balances, holdings_of
from worlds.economy.reasons import ADJUSTMENT, LedgerEvent, Reason
from worlds.economy.wallet import change_funds
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.items import Item, inside, outermost
from worlds.table.items.moving import take_from


@event("character.adjusted")
class CharacterAdjusted(LedgerEvent, frozen=True):
    """The GM corrected a character's belongings. Only GMs get `items` and `reason`."""

    character_id: str
    name: str
    money: int
    stamps: int
    items: tuple[Lot, ...] | None
    reason: str | None

    def shown_to(self, witness: Witness) -> Event | None:
        if witness.sight.sees_all:
            return self
        # What was taken may have been hidden from its carrier. The patch shows the rest.
        known = CharacterAdjusted(self.character_id, self.name, self.money, self.stamps, None, None)
        return known if witness.sight.controls(self.character_id) else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return ADJUSTMENT._replace(comment=self.reason)


class Correction(Variant, kw_only=True):
    quantity_change: Annotated[int, limited("quantity", "maximum")]


class Adjustment(AtCharacter, kw_only=True):
    items: Annotated[list[Correction], limited("items_per_command", "maxItems")] = []
    money: Annotated[int, limited("money", "maximum")] = 0
    stamps: Annotated[int, limited("quantity", "maximum")] = 0
    section: Section = "main"
    reason: Annotated[str, Meta(pattern=r"\S"), limited("message_length", "maxLength")]


@command("POST", "/characters/{character_id}/adjustments")
def adjust(draft: Draft, request: Adjustment) -> Balances:
    """Corrects items, money and stamps up or down, never below zero. Answers the new balances."""
    world, character = draft.world, draft.need(Character, request.character_id)
    _require_sound(draft, request)
    request = structs.replace(request, items=as_listed(world, request.items))
    # What goes is taken first, so that its slots are room for what comes.
    _take_away(draft, character, [line for line in request.items if line.quantity_change < 0])
    make_goods(draft, bag_of(character.id), [_addition(line) for line in request.items])
    change_funds(draft, character, money=request.money, stamps=request.stamps)
    lots = tuple(lot_of(world, line, line.quantity_change) for line in request.items)
    name = name_of(world, character)
    draft.emit(CharacterAdjusted(character.id, name, request.money, request.stamps, lots, request.reason))
    return as_balances(holdings_of(world, character.id, unnoticed_too=True))


def _take_away(draft: Draft, character: Character, lines: list[Correction]) -> None:
    world = draft.world
    free: defaultdict[str | None, list[Item]] = defaultdict(list)
    for item in inside(world, character.id):
        if not outermost(world, item.holder).section:
            free[item.item_key].append(item)
    for amount in summed((line, -line.quantity_change) for line in lines):
        need_definition(world, amount.item_key)
        for stack, quantity in gather(world, free[amount.item_key], amount, amount.quantity):
            take_from(draft, stack, quantity)


def _addition(line: Correction) -> Amount:
    """Of nothing for a line that takes away, so that a refusal names the right line."""
    quantity = max(0, line.quantity_change)
    return Amount(
        item_key=line.item_key,
        collection=line.collection,
        quality_level=line.quality_level,
        quantity=quantity,
    )


def _require_sound(draft: Draft, request: Adjustment) -> None:
    changes = [("money", request.money, "money"), ("stamps", request.stamps, "quantity")]
    for index, line in enumerate(request.items):
        changes.append((f"items[{index}].quantity_change", line.quantity_change, "quantity"))
    for field, change, limit in changes:
        if -change > (most := getattr(draft.limits, limit)):
            raise Invalid(field, f"{field} is below the limit of -{most:,}.", limit=limit)
    if not any(change for _, change, _ in changes):
        raise Invalid("items", "An adjustment must change some items, money or stamps.")
    if request.section != "main":
        message = "What is reserved or up for sale cannot be adjusted. End its reservation or listing first."
        raise Conflict("item_locked", message, section=request.section)
