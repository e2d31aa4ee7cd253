"""Places, and who knows of them."""

from datetime import datetime
from typing import Any

from msgspec import UNSET, Struct, UnsetType

from worlds.core.entities import Entity, Kind
from worlds.core.sight import Sight, present
from worlds.core.state import State


class Place(Entity, frozen=True, kw_only=True):
    name: str
    description: str | None = None
    attributes: dict[str, Any] = {}
    avatar_url: str | None = None
    hidden: bool = False
    gm_notes: str | None = None


class PlaceView(Struct):
    id: str
    world_id: str
    name: str
    description: str | None
    attributes: dict[str, Any]
    avatar_url: str | None
    hidden: bool
    created_at: datetime
    gm_notes: str | UnsetType | None = UNSET


def knows_of(state: State, sight: Sight, place: Place) -> bool:
    return not place.hidden or sight.sees_all or sight.stands_in(place.id)


def view_place(state: State, sight: Sight, place: Place) -> PlaceView | None:
    return present(PlaceView, place, sight) if knows_of(state, sight, place) else None


PLACE = Kind(
    "place", Place, view_place, listed_as="places", sees=knows_of, concerns=lambda state, place: (place.id,)
)
