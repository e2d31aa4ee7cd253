"""A world as one caller may read it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Generic

from worlds.core.entities import KIND_OF, E, Entity, Kind
from worlds.core.errors import NotFound
from worlds.core.limits import Limits
from worlds.core.pacing import PacedValues, counted
from worlds.core.paging import Page, PageBuilder, Paging, paginate, read_cursor
from worlds.core.seats import Actor, Seat, seat_of
from worlds.core.sight import Sight, V, candidates, view_of
from worlds.core.state import World

LONG_LIST = 1_000


class _Candidates(Generic[E]):
    """Entities among which are all of their kind that the caller sees."""

    def __init__(self, entities: Iterable[E]) -> None:
        self._entities = entities

    def __iter__(self) -> Iterator[E]:
        return counted(self._entities)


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
        if type(entity) is entity_type and KIND_OF[entity_type].sees(self.world, self.sight, entity):
            return entity
        raise NotFound

    def show(self, entity: Entity | None) -> Any:
        """The caller's view of an entity, or None."""
        return view_of(self.world, self.sight, entity)

    def view(self, view_type: type[V], entity: Entity) -> V:
        """Like `show`, for an answer: an entity that the caller does not see is 404."""
        view = self.show(entity)
        if not isinstance(view, view_type):
            raise NotFound
        return view

    def page(
        self, entities: Iterable[E], paging: Paging, show: Callable[[E], Any] | None = None
    ) -> Page[Any]:
        """One page of some entities of one kind. `show` stands in for the caller's plain view of each.

        A page of a long list costs what it returns, if the list is one of the world's own collections or
        comes from `candidates`.
        """
        if isinstance(entities, _Candidates):
            sample, wanted = list(islice(entities, LONG_LIST + 1)), None
        elif isinstance(entities, PacedValues):
            sample, wanted = list(islice(entities, LONG_LIST + 1)), entities.mapping
        else:
            return paginate(entities, paging, show or self.show)
        if len(sample) <= LONG_LIST:
            return paginate(sample, paging, show or self.show)
        start = read_cursor(paging.cursor) if paging.cursor else None
        ordered: Iterable[E] = self.world.in_order(KIND_OF[type(sample[0])], start)
        if wanted is not None:
            ordered = (entity for entity in counted(ordered) if entity.id in wanted)
        builder: PageBuilder[Any] = PageBuilder(paging.limit)
        builder.take(ordered, show or self.show)
        return builder.page

    def candidates(self, kind: Kind[E]) -> Iterable[E]:
        """All of a kind that the caller might see; `show` and `page` hide the rest."""
        return _Candidates(candidates(self.world, self.sight, kind))
