"""Money on its way between heaps and purses. None is made or lost here."""

from typing import Annotated

from msgspec import Meta, Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Sum
from worlds.core.operations import Who, command
from worlds.core.projection import Witness
from worlds.core.state import State
from worlds.economy.reasons import TRANSFER, LedgerEvent, Reason
from worlds.economy.wallet import Wallet, change_funds, wallet_of
from worlds.table.acting import act_as, choose_actor
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import STANDING_IN, Character, name_of
from worlds.table.entities.groups import Group
from worlds.table.entities.holders import Holder, HolderInput
from worlds.table.entities.items import Item, ItemView, new_heap, outermost
from worlds.table.entities.stash_log import log_if_stashed
from worlds.table.items.commands import AtItem
from worlds.table.items.moving import (
    bring_into_being,
    can_put,
    can_take,
    require_can_take,
    require_may_withdraw,
    require_movable,
    require_open,
    require_seen,
)
from worlds.table.locks import require_unlocked


class HeapEvent(LedgerEvent, frozen=True):
    item_id: str | None
    name: str | None
    amount: int
    actor_id: str | None

    def shown_to(self, witness: Witness) -> Event:
        seen = witness.if_seen(self.item_id)
        return structs.replace(
            self, item_id=seen, name=seen and self.name, actor_id=witness.if_seen(self.actor_id)
        )

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return TRANSFER


@event("money.collected")
class MoneyCollected(HeapEvent, frozen=True):
    """A character put `amount` from a heap into its purse."""


@event("money.dropped")
class MoneyDropped(HeapEvent, frozen=True):
    """A character put `amount` from its purse on a heap."""


@event("money.shared")
class MoneyShared(HeapEvent, frozen=True):
    """Some characters each got `amount` from a heap. Those out of sight are not listed."""

    character_ids: tuple[str, ...]

    def shown_to(self, witness: Witness) -> Event:
        seen = tuple(filter(witness.saw, self.character_ids))
        return structs.replace(HeapEvent.shown_to(self, witness), character_ids=seen)


class Collecting(AtItem, kw_only=True):
    amount: Sum | None = None
    actor_id: Id | None = None


class Sharing(Collecting, kw_only=True):
    character_ids: Annotated[list[Id], Meta(min_length=1, max_length=200)] | None = None


class Dropping(AtCharacter, kw_only=True):
    amount: Sum
    to: HolderInput


class Collected(Struct):
    """`remaining` is what the heap still holds."""

    seq: int
    item_id: str
    amount: int
    remaining: int
    wallet: Wallet


class Shared(Struct):
    """`shares` characters got `each`."""

    seq: int
    item_id: str
    each: int
    shares: int
    remaining: int


class Dropped(Struct):
    seq: int
    item: ItemView
    wallet: Wallet


@command("POST", "/items/{item_id}/collect", who=Who.MEMBER, scopes=("npc_control",))
def collect_heap(draft: Draft, request: Collecting) -> Collected:
    """Puts a heap of coins, or `amount` of it, into a purse. An empty heap is gone."""
    heap = draft.need(Item, request.item_id)
    carrier_id = outermost(draft.world, heap.holder).character_id
    actor = _taker(draft, heap, request.actor_id or (carrier_id if draft.authoring else None))
    amount = _wanted(heap, request.amount)
    remaining = collect(draft, heap, actor, amount)
    return Collected(draft.world.seq, heap.id, amount, remaining, wallet_of(draft.world, actor))


@command("POST", "/items/{item_id}/share", who=Who.MEMBER, scopes=("npc_control",))
def share_heap(draft: Draft, request: Sharing) -> Shared:
    """Splits a heap, or `amount` of it, into equal shares, rounded down. The remainder stays in the heap.

    The shares go to characters who stand there or share the stash that holds it. Without `character_ids`
    they go to the PCs of that stash, or else of that place.
    """
    heap = draft.need(Item, request.item_id)
    actor = None if draft.authoring and request.actor_id is None else _taker(draft, heap, request.actor_id)
    amount = _wanted(heap, request.amount)
    sharers = _sharers(draft, heap, actor, request.character_ids)
    if (each := amount // len(sharers)) == 0:
        message = f"{amount:,} is too little to share among {len(sharers)}."
        raise Conflict("insufficient_quantity", message, missing=len(sharers) - amount)
    remaining = _take_out(draft, heap, each * len(sharers), actor)
    for character in sharers:
        change_funds(draft, character, money=each)
    sharer_ids = tuple(character.id for character in sharers)
    draft.emit(MoneyShared(heap.id, heap.name, each, actor.id if actor else None, sharer_ids))
    return Shared(draft.world.seq, heap.id, each, len(sharers), remaining)


@command("POST", "/characters/{character_id}/drop-money", who=Who.MEMBER, scopes=("npc_control",))
def drop_money(draft: Draft, request: Dropping) -> Dropped:
    """Takes money from a purse, and leaves it as a heap in a place, an open container or a stash."""
    world, character = draft.world, act_as(draft, request.character_id)
    to = open_spot(draft, request.to, "to")
    if not draft.authoring:
        require_spot_within_reach(draft, character, to)
    change_funds(draft, character, money=-request.amount)
    (heap,) = bring_into_being(draft, new_heap(draft, to, request.amount), by=character)
    draft.emit(MoneyDropped(heap.id, heap.name, request.amount, character.id))
    return Dropped(world.seq, draft.view(ItemView, heap), wallet_of(world, character))


def collect(draft: Draft, heap: Item, character: Character, amount: int) -> int:
    """Moves money that the caller may take, and emits the event. Returns what is left in the heap."""
    remaining = _take_out(draft, heap, amount, character)
    change_funds(draft, character, money=amount)
    draft.emit(MoneyCollected(heap.id, heap.name, amount, character.id))
    return remaining


def open_spot(draft: Draft, given: HolderInput, field: str) -> Holder:
    """A place, container or stash that the caller sees."""
    if given.type not in ("place", "item", "group"):
        raise Invalid(f"{field}.type", f"{field} must be a place, a container or a group's stash.")
    spot = given.read(draft.world, field)
    require_seen(draft, spot)
    return spot


def require_spot_within_reach(draft: Draft, character: Character, spot: Holder) -> None:
    if not can_put(draft.world, character, spot):
        raise Forbidden(f"That is out of {name_of(draft.world, character)}'s reach.")
    if box := draft.world.find(Item, spot.id):
        require_open(box)


def _taker(draft: Draft, heap: Item, actor_id: str | None) -> Character:
    world = draft.world
    source = outermost(world, heap.holder)
    actor = choose_actor(draft, actor_id, lambda character: can_take(world, character, heap))
    require_unlocked(draft, actor.id)
    if not draft.authoring:
        require_can_take(world, actor, heap)
        require_may_withdraw(world, source)
        require_movable(heap)
    return actor


def _wanted(heap: Item, amount: int | None) -> int:
    if heap.money is None:
        raise Conflict("not_a_heap", f"{heap.name} is not a heap of coins.", item_id=heap.id)
    if amount is not None and amount > heap.money:
        message = f"There is only {heap.money:,} in {heap.name}."
        raise Conflict("insufficient_quantity", message, missing=amount - heap.money)
    return amount or heap.money


def _take_out(draft: Draft, heap: Item, amount: int, by: Character | None) -> int:
    log_if_stashed(draft, "out", structs.replace(heap, money=amount), by)
    if remaining := (heap.money or 0) - amount:
        draft.update(heap, money=remaining)
    else:
        draft.delete(heap)
    return remaining


def _sharers(draft: Draft, heap: Item, actor: Character | None, named: list[str] | None) -> list[Character]:
    world = draft.world
    source = outermost(world, heap.holder)
    group = world.find(Group, source.id)
    members = {each: world.follow(Character, each) for each in group.character_ids} if group else {}
    there = {each.id: each for each in _standing_at(world, source, actor)}
    if named is None:
        if pcs := [each for each in (members if group else there).values() if each.type == "PC"]:
            return pcs
        raise Invalid("character_ids", "No player character is there. Say who gets a share.")
    if len(set(named)) < len(named):
        raise Invalid("character_ids", "A character is listed more than once.")
    # A member who is out of sight can be named all the same.
    sharers = [members.get(each) or draft.need(Character, each) for each in named]
    for character in sharers:
        if not (character.id in members or character.id in there or draft.authoring):
            raise Forbidden(f"{name_of(world, character)} is not there.", character_id=character.id)
    return sharers


def _standing_at(state: State, source: Holder, actor: Character | None) -> list[Character]:
    """A carried heap is where its carrier is, and one in a stash is where whoever reaches into it is."""
    if source.type == "place":
        return list(state.lookup(STANDING_IN, source.id))
    centre = state.find(Character, source.id) or actor
    return [centre, *state.lookup(STANDING_IN, centre.current_place_id)] if centre else []
