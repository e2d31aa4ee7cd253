"""A reservation, and the events of its life."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from msgspec import Struct

from worlds.core.entities import Entity, Index, Kind
from worlds.core.events import Event, event
from worlds.core.ids import WORLD_ID_LENGTH, derived_id, world_of
from worlds.core.projection import Witness
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.inventory.goods import Lot
from worlds.ledger.reasons import LedgerEvent, Reason

ReservationStatus = Literal["active", "returned", "consumed"]


class Reservation(Entity, frozen=True, kw_only=True):
    character_id: str
    operation_id: str
    reserved_items: tuple[Lot, ...]
    item_ids: tuple[str, ...] = ()
    """The stacks in escrow, while it is active."""
    status: ReservationStatus = "active"
    results: tuple[Lot, ...] = ()
    closed_at: datetime | None = None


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


def reservation_id(character_id: str, operation_id: str) -> str:
    # Without the world's part of the character's id, so that it still holds in an imported copy.
    return derived_id(world_of(character_id), "reservation", character_id[WORLD_ID_LENGTH:], operation_id)


def view_reservation(state: State, sight: Sight, reservation: Reservation) -> ReservationView | None:
    if sight.sees_all or sight.controls(reservation.character_id):
        return present(ReservationView, reservation, sight, reserved_at=reservation.created_at)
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
