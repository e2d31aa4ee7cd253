"""Reservations, which set ingredients aside until a craft ends."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Literal

from msgspec import UNSET, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.entities import Entity, Index, Kind
from worlds.core.errors import Conflict
from worlds.core.events import Event, event
from worlds.core.hooks import hook
from worlds.core.ids import WORLD_ID_LENGTH, derived_id, world_of
from worlds.core.inputs import Name, limited
from worlds.core.operations import Who, command
from worlds.core.paging import position
from worlds.core.projection import Witness
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.economy.catalogue.checks import as_listed, need_definition
from worlds.economy.catalogue.inputs import Code
from worlds.economy.inventory.goods import Amount, Amounts, Lot, bag_of, gather, lot_of, make_goods, summed
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.table.acting import act_as
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.holders import escrow
from worlds.table.entities.items import STACKS_AT, Item
from worlds.table.items.moving import move

ReservationStatus = Literal["active", "returned", "consumed"]
RESERVATION_PATH = "/characters/{character_id}/reservations/{operation_id}"


class Reservation(Entity, frozen=True, kw_only=True):
    character_id: str
    operation_id: str
    reserved_items: tuple[Lot, ...]
    item_ids: tuple[str, ...] = ()
    """The stacks in escrow, while it is active."""
    status: ReservationStatus = "active"
    results: tuple[Lot, ...] = ()
    closed_at: datetime | None = None
    recipe_id: str | None = None
    """The crafting service's own name for what is being made."""


class ReservationView(Struct):
    id: str
    world_id: str
    character_id: str
    operation_id: str
    status: ReservationStatus
    reserved_items: tuple[Lot, ...]
    item_ids: tuple[str, ...]
    results: tuple[Lot, ...]
    reserved_at: datetime
    closed_at: datetime | None
    created_at: datetime
    recipe_id: str | UnsetType = UNSET


def reservation_id(character_id: str, operation_id: str) -> str:
    # Without the world's part of the character's id, so that it still holds in an imported copy.
    return derived_id(world_of(character_id), "reservation", character_id[WORLD_ID_LENGTH:], operation_id)


def view_reservation(state: State, sight: Sight, reservation: Reservation) -> ReservationView | None:
    if sight.sees_all or sight.controls(reservation.character_id):
        recipe_id = reservation.recipe_id or UNSET
        return present(
            ReservationView, reservation, sight, reserved_at=reservation.created_at, recipe_id=recipe_id
        )
    return None


def _own_reservations(state: State, sight: Sight) -> Iterable[Reservation]:
    return [each for character_id in sight.character_ids for each in state.lookup(RESERVED_BY, character_id)]


RESERVATION: Kind[Reservation] = Kind(
    "reservation",
    Reservation,
    view_reservation,
    listed_as="reservations",
    nearby=_own_reservations,
    resident=lambda reservation: reservation.status == "active",
    folder=lambda reservation: reservation.character_id,
    concerns=lambda state, reservation: (reservation.character_id,),
)
RESERVED_BY: Index[Reservation] = Index(RESERVATION, lambda reservation: reservation.character_id)


class ReservationEvent(LedgerEvent, frozen=True):
    reservation_id: str
    character_id: str
    name: str
    operation_id: str
    items: tuple[Lot, ...]
    results: tuple[Lot, ...]

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw(self.reservation_id) else None


@event("reservation.created")
class ReservationCreated(ReservationEvent, frozen=True):
    """The character `name` set things aside for a craft."""

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("factory_reservation", self.operation_id)


@event("reservation.returned")
class ReservationReturned(ReservationEvent, frozen=True):
    """What was set aside went back to the bag."""

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("factory_return", self.operation_id)


@event("reservation.consumed")
class ReservationConsumed(ReservationEvent, frozen=True):
    """What was set aside was used up, and `results` made from it."""

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("craft_result" if quantity_change > 0 else "factory_consumption", self.operation_id)


class AtReservation(AtCharacter, kw_only=True):
    operation_id: Code

    @property
    def id(self) -> str:
        return reservation_id(self.character_id, self.operation_id)


class NewReservation(AtReservation, kw_only=True):
    items: Amounts
    recipe_id: Name | None = None


class Crafting(AtReservation, kw_only=True):
    results: Annotated[list[Amount], limited("items_per_command", "maxItems")] = []


def _itself(request: AtReservation) -> list[str]:
    return [request.id]


@command(
    "POST",
    "/characters/{character_id}/reservations",
    who=Who.MEMBER,
    scopes=("npc_control", "write"),
    status=201,
    recalls=_itself,
)
def reserve(draft: Draft, request: NewReservation) -> ReservationView:
    """Sets things from the bag aside for a craft: all of them, or none."""
    world, character = draft.world, act_as(draft, request.character_id)
    if isinstance(earlier := draft.get(request.id), Reservation):
        message = "This character already has a reservation with that operation_id."
        raise Conflict("reservation_exists", message, status=earlier.status)
    by = None if draft.authoring else character
    item_ids, lots = [], []
    for amount in summed((line, line.quantity) for line in as_listed(world, request.items)):
        need_definition(world, amount.item_key)
        carried = world.lookup(STACKS_AT, (character.id, amount.item_key))
        in_bag = [item for item in carried if item.holder.type == "character_bag"]
        for stack, quantity in gather(world, in_bag, amount, amount.quantity):
            item_ids.append(
                move(draft, stack, escrow(character.id, "factory"), quantity=quantity, by=by).item.id
            )
        lots.append(
            Lot(amount.item_key, amount.collection, amount.quality_level, stack.name, amount.quantity)
        )
    reservation = draft.create(
        Reservation,
        id=request.id,
        character_id=character.id,
        operation_id=request.operation_id,
        reserved_items=tuple(lots),
        item_ids=tuple(item_ids),
        recipe_id=request.recipe_id,
    )
    _announce(draft, ReservationCreated, reservation)
    return draft.view(ReservationView, reservation)


@command(
    "POST", f"{RESERVATION_PATH}/return", who=Who.MEMBER, scopes=("npc_control", "write"), recalls=_itself
)
def return_reservation(draft: Draft, request: AtReservation) -> ReservationView:
    """Gives reserved things back, even to a full bag. Doing it twice is harmless."""
    reservation = _to_end(draft, request, "returned")
    if reservation.status == "active":
        reservation = _give_back(draft, reservation)
    return draft.view(ReservationView, reservation)


@command("POST", f"{RESERVATION_PATH}/consume", scopes=("write",), recalls=_itself)
def consume_reservation(draft: Draft, request: Crafting) -> ReservationView:
    """Destroys reserved things and makes `results`, even in a full bag. A second time it makes nothing."""
    world, reservation = draft.world, _to_end(draft, request, "consumed")
    if reservation.status == "active":
        for item_id in reservation.item_ids:
            draft.delete(world.follow(Item, item_id))
        made = as_listed(world, request.results)
        make_goods(draft, bag_of(reservation.character_id), made, overflow=True, field="results")
        results = tuple(lot_of(world, amount, amount.quantity) for amount in made)
        reservation = draft.update(
            reservation, status="consumed", item_ids=(), results=results, closed_at=draft.now
        )
        _announce(draft, ReservationConsumed, reservation)
    return draft.view(ReservationView, reservation)


def _to_end(draft: Draft, request: AtReservation, ending: ReservationStatus) -> Reservation:
    act_as(draft, request.character_id)
    reservation = draft.need(Reservation, request.id)
    if reservation.status not in ("active", ending):
        message = f"The reservation was already {reservation.status}."
        raise Conflict("reservation_closed", message, status=reservation.status)
    return reservation


def _give_back(draft: Draft, reservation: Reservation) -> Reservation:
    for item_id in reservation.item_ids:
        item = draft.world.follow(Item, item_id)
        move(draft, item, bag_of(reservation.character_id), out_of_escrow=True, overflow=True)
    reservation = draft.update(reservation, status="returned", item_ids=(), closed_at=draft.now)
    _announce(draft, ReservationReturned, reservation)
    return reservation


def _announce(draft: Draft, happened: type[ReservationEvent], reservation: Reservation) -> None:
    character = draft.world.follow(Character, reservation.character_id)
    who = (reservation.id, character.id, name_of(draft.world, character), reservation.operation_id)
    draft.emit(happened(*who, reservation.reserved_items, reservation.results))


@hook
def return_what_is_reserved(draft: Draft, character: Character) -> None:
    for reservation in sorted(draft.world.lookup(RESERVED_BY, character.id), key=position):
        _give_back(draft, reservation)
