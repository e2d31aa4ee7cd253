"""A world as one caller may read it."""

from collections.abc import Iterable
from typing import Any

from worlds.core.entities import E, Entity, Kind
from worlds.core.errors import NotFound
from worlds.core.limits import Limits
from worlds.core.paging import Page, Paging, paginate
from worlds.core.seats import Actor, Seat, seat_of
from worlds.core.sight import Sight, V, sees, view_of
from worlds.core.state import World


class Reader:
    """A world as one caller may read it. What they do not see is 404, exactly as what does not exist."""

    __slots__ = ("actor", "limits", "world")

    def __init__(self, world: World, actor: Actor, limits: Limits) -> None:
        self.world = world
        self.actor = actor
        self.limits = limits

    @property
    def seat(self) -> Seat:
        seat = self.world.seats.get(self.actor.id) or seat_of(self.world, self.actor.id)
        if seat is None:
            raise NotFound
        return seat

    @property
    def sight(self) -> Sight:
        return self.seat.sight

    def get(self, entity_id: str) -> Entity | None:
        return self.world.get(entity_id)

    def need(self, entity_type: type[E], entity_id: str) -> E:
        """The entity that a caller named, if they see it. Anything else is 404."""
        entity = self.get(entity_id)
        if not isinstance(entity, entity_type) or not sees(self.world, self.sight, entity):
            raise NotFound
        return entity

    def show(self, entity: Entity | None) -> Any:
        """The caller's view of an entity, or None."""
        return view_of(self.world, self.sight, entity)

    def view(self, view_type: type[V], entity: Entity) -> V:
        """Like `show`, for an answer: an entity that the caller does not see is 404."""
        view = self.show(entity)
        if not isinstance(view, view_type):
            raise NotFound
        return view

    def page(self, entities: Iterable[Entity], paging: Paging) -> Page[Any]:
        return paginate(entities, paging, self.show)

    def candidates(self, kind: Kind[E]) -> Iterable[E]:
        """All of a kind that the caller might see; `show` and `page` hide the rest."""
        sight = self.sight
        return (
            self.world.all(kind) if sight.sees_all or kind.nearby is None else kind.nearby(self.world, sight)
        )
