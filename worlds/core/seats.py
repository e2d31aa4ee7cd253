"""A caller's seat at a world: who they are there, what they may do and what they see."""

from typing import Literal

from msgspec import Struct

from worlds.core.hooks import HOOKS
from worlds.core.sight import GM_SIGHT, Sight
from worlds.core.state import State, World

Scope = Literal["read", "npc_control", "write"]


class Actor(Struct, frozen=True, gc=False):
    """Who sent a command."""

    type: Literal["user", "agent", "system"]
    id: str
    name: str


class Seat(Struct, frozen=True):
    """What one member or agent may do and see in one world. It holds until a change reseats them."""

    actor: Actor
    sight: Sight
    is_gm: bool = False
    scopes: frozenset[Scope] | None = None
    """An agent's scopes. People have none, and need none."""

    @property
    def may_read(self) -> bool:
        return self.scopes is None or "read" in self.scopes


SYSTEM = Actor("system", "system", "Worldkeep")
SYSTEM_SEAT = Seat(SYSTEM, GM_SIGHT, is_gm=True)


def find_seat(state: State, caller_id: str) -> Seat | None:
    if state.get(state.id) is None:
        return None
    if caller_id == SYSTEM.id:
        return SYSTEM_SEAT
    for finder in HOOKS.seat_finders:
        if (seat := finder(state, caller_id)) is not None:
            return seat
    return None


def seat_of(world: World, caller_id: str) -> Seat | None:
    seat = world.seats.get(caller_id)
    if seat is None and (seat := find_seat(world, caller_id)) is not None:
        world.seats[caller_id] = seat
    return seat
