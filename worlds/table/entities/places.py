"""Places, and who knows of them."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from msgspec import UNSET, Struct, UnsetType

from worlds.core.entities import Change, Entity, Kind
from worlds.core.hooks import hook
from worlds.core.sight import Sight, present
from worlds.core.state import State


class Place(Entity, frozen=True, kw_only=True):
    name: str
    description: str | None = None
    attributes: dict[str, Any] = {}
    avatar_url: str | None = None
    hidden: bool = False
    gm_notes: str | None = None
    exit_ids: tuple[str, ...] | None = None
    """Where players may walk from here. With None they may walk to any place that they know of."""
    entrance_ids: tuple[str, ...] = ()
    """The places that have an exit to this one, so that asking who knows of it searches no other."""


class PlaceView(Struct, omit_defaults=True):
    """`exits` lists those that the viewer knows of. Without it, players may walk to any place they see."""

    id: str
    world_id: str
    name: str
    description: str | None
    attributes: dict[str, Any]
    avatar_url: str | None
    hidden: bool
    created_at: datetime
    gm_notes: str | UnsetType | None = UNSET
    exits: list[str] | None = None


def knows_of(state: State, sight: Sight, place: Place) -> bool:
    """A hidden place is known from within, and from any place that has an exit to it."""
    return not place.hidden or sight.sees_all or any(map(sight.stands_in, (place.id, *place.entrance_ids)))


def view_place(state: State, sight: Sight, place: Place) -> PlaceView | None:
    if not knows_of(state, sight, place):
        return None
    view = present(PlaceView, place, sight)
    if place.exit_ids is not None:
        view.exits = [each for each in place.exit_ids if knows_of(state, sight, state.follow(Place, each))]
    return view


PLACE = Kind(
    "place", Place, view_place, listed_as="places", sees=knows_of, concerns=lambda state, place: (place.id,)
)


@hook
def exits_lead_to_what_is_known(state: State, change: Change[Place]) -> Iterable[str]:
    return change.after.entrance_ids if change.after else ()
