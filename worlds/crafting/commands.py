"""Reserving, and the two ways that a reservation ends."""

from typing import Annotated

from worlds.catalogue.checks import need_definition
from worlds.catalogue.inputs import Code
from worlds.characters.acting import act_as
from worlds.characters.commands import AtCharacter, before_deletion
from worlds.characters.entities import Character, name_of
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.inputs import limited
from worlds.core.operations import Who, command
from worlds.core.paging import position
from worlds.crafting.entities import (
    RESERVED_BY,
    Reservation,
    ReservationConsumed,
    ReservationCreated,
    ReservationEvent,
    ReservationReturned,
    ReservationStatus,
    ReservationView,
    reservation_id,
)
from worlds.inventory.goods import Amount, Amounts, Lot, bag_of, gather, lot_of, make_goods, summed
from worlds.items.entities import STACKS_AT, Item
from worlds.items.holders import escrow
from worlds.items.moving import move

ONE = "/characters/{character_id}/reservations/{operation_id}"


class AtReservation(AtCharacter, kw_only=True):
    operation_id: Code

    @property
    def id(self) -> str:
        return reservation_id(self.character_id, self.operation_id)


class NewReservation(AtReservation, kw_only=True):
    items: Amounts


class Crafting(AtReservation, kw_only=True):
    results: Annotated[list[Amount], limited("items_per_command", "maxItems")] = []


def _itself(order: AtReservation) -> list[str]:
    return [order.id]


@command(
    "POST",
    "/characters/{character_id}/reservations",
    who=Who.MEMBER,
    scopes=("npc_control", "write"),
    status=201,
    recalls=_itself,
)
def reserve(draft: Draft, order: NewReservation) -> ReservationView:
    """Sets things from the bag aside for a craft: all of them, or none."""
    world, character = draft.world, act_as(draft, order.character_id)
    if isinstance(earlier := draft.get(order.id), Reservation):
        message = "This character already has a reservation with that operation_id."
        raise Conflict("reservation_exists", message, status=earlier.status)
    by = None if draft.authoring else character
    item_ids, lots = [], []
    for amount in summed((line, line.quantity) for line in order.items):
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
        id=order.id,
        character_id=character.id,
        operation_id=order.operation_id,
        reserved_items=tuple(lots),
        item_ids=tuple(item_ids),
    )
    _announce(draft, ReservationCreated, reservation)
    return draft.view(ReservationView, reservation)


@command("POST", f"{ONE}/return", who=Who.MEMBER, scopes=("npc_control", "write"), recalls=_itself)
def return_reservation(draft: Draft, order: AtReservation) -> ReservationView:
    """Gives reserved things back, even to a full bag. Doing it twice is harmless."""
    reservation = _to_end(draft, order, "returned")
    if reservation.status == "active":
        reservation = _give_back(draft, reservation)
    return draft.view(ReservationView, reservation)


@command("POST", f"{ONE}/consume", scopes=("write",), recalls=_itself)
def consume_reservation(draft: Draft, order: Crafting) -> ReservationView:
    """Destroys reserved things and makes `results`, even in a full bag. A second time it makes nothing."""
    world, reservation = draft.world, _to_end(draft, order, "consumed")
    if reservation.status == "active":
        for item_id in reservation.item_ids:
            draft.delete(world.follow(Item, item_id))
        make_goods(draft, bag_of(reservation.character_id), order.results, overflow=True, field="results")
        results = tuple(lot_of(world, amount, amount.quantity) for amount in order.results)
        reservation = draft.update(
            reservation, status="consumed", item_ids=(), results=results, closed_at=draft.now
        )
        _announce(draft, ReservationConsumed, reservation)
    return draft.view(ReservationView, reservation)


def _to_end(draft: Draft, order: AtReservation, ending: ReservationStatus) -> Reservation:
    act_as(draft, order.character_id)
    reservation = draft.need(Reservation, order.id)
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


@before_deletion
def _return_what_is_reserved(draft: Draft, character: Character) -> None:
    for reservation in sorted(draft.world.lookup(RESERVED_BY, character.id), key=position):
        _give_back(draft, reservation)
