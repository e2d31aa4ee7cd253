"""A point of view, and the one way from an entity to what a viewer is sent."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

from msgspec import UNSET, Struct, structs

from worlds.core.entities import KIND_OF, KINDS, E, Entity, Kind
from worlds.core.ids import world_of
from worlds.core.pacing import (
    counted,
    spend,
)
from worlds.core.state import State

V = TypeVar("V", bound=Struct)


class Sight:
    """What decides how much someone sees.

    Views and events learn who is looking, and from where, only through its methods, never from
    `character_ids` or `thresholds`: that is what lets an `Onlooker` stand in for a whole crowd.
    """

    __slots__ = ("caller_id", "character_ids", "is_gm", "sees_all", "thresholds")

    def __init__(
        self,
        caller_id: str | None = None,
        character_ids: frozenset[str] = frozenset(),
        thresholds: Mapping[str, int] | None = None,
        *,
        sees_all: bool = False,
        is_gm: bool = False,
    ) -> None:
        self.caller_id = caller_id
        self.character_ids = character_ids
        self.is_gm = is_gm
        """Also sees private chats and how the world is run: invitations, agents, webhooks."""
        self.sees_all = sees_all or is_gm
        """Sees the whole game, with the GM's notes."""
        self.thresholds = {} if self.sees_all else thresholds or {}
        """The sharpest vision among the viewer's characters in each place where one stands."""

    def controls(self, character_id: str) -> bool:
        return character_id in self.character_ids

    def controls_any(self, character_ids: Iterable[str]) -> bool:
        return not self.character_ids.isdisjoint(character_ids)

    def is_caller(self, caller_id: str) -> bool:
        return caller_id == self.caller_id

    def stands_in(self, place_id: str | None) -> bool:
        return place_id in self.thresholds

    def vision_in(self, place_id: str) -> int | None:
        return self.thresholds.get(place_id)

    @property
    def standpoint(self) -> Hashable:
        """Equal for viewers who differ only in who they are."""
        return self.is_gm, self.sees_all, frozenset(self.thresholds.items())

    def same_as(self, other: "Sight") -> bool:
        return self is other or (
            self.character_ids == other.character_ids and self.standpoint == other.standpoint
        )


class Onlooker(Sight):
    """Nobody in particular, at a standpoint. It notes whom it was asked about.

    Anyone at that standpoint who was not asked about would have given the same answers, and so
    sees exactly what the onlooker saw.
    """

    __slots__ = ("asked_about",)

    def __init__(self, like: Sight) -> None:
        super().__init__(thresholds=like.thresholds, sees_all=like.sees_all, is_gm=like.is_gm)
        self.asked_about: set[str] = set()

    def controls(self, character_id: str) -> bool:
        self.asked_about.add(character_id)
        return False

    def controls_any(self, character_ids: Iterable[str]) -> bool:
        self.asked_about.update(character_ids)
        return False

    def is_caller(self, caller_id: str) -> bool:
        self.asked_about.add(caller_id)
        return False


class PlaceProbe(Onlooker):
    """An onlooker in no place. It notes which places it was asked about: those that an event touches."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__(Sight())

    def stands_in(self, place_id: str | None) -> bool:
        if place_id is not None:
            self.asked_about.add(place_id)
        return False

    def vision_in(self, place_id: str) -> None:
        self.asked_about.add(place_id)


GM_SIGHT = Sight(is_gm=True)


def view_of(state: State, sight: Sight, entity: Entity | None) -> Any:
    """What the viewer may know of `entity`, or None."""
    spend()
    return None if entity is None else KIND_OF[type(entity)].view(state, sight, entity)


def sees(state: State, sight: Sight, entity: Entity | None) -> bool:
    return entity is not None and KIND_OF[type(entity)].sees(state, sight, entity)


def candidates(state: State, sight: Sight, kind: Kind[E]) -> Iterable[E]:
    """A cheap superset of the resident entities of a kind that the viewer sees."""
    return state.all(kind) if sight.sees_all or kind.nearby is None else kind.nearby(state, sight)


def in_sight(state: State, sight: Sight, kind: Kind[Any]) -> Iterator[tuple[Entity, Any]]:
    """Every resident entity of a kind that the viewer sees, with its view."""
    for entity in counted(candidates(state, sight, kind)):
        if (view := kind.view(state, sight, entity)) is not None:
            yield entity, view


def listed_kinds() -> Iterator[tuple[str, Kind[Any]]]:
    """By name, so that no snapshot or document depends on the order of imports."""
    return ((kind.listed_as, kind) for _, kind in sorted(KINDS.items()) if kind.listed_as)


def present(view_type: type[V], entity: Entity, sight: Sight, **computed: Any) -> V:
    """Fills a view from the entity's fields of the same names, its `world_id` and `computed`.

    A view field whose default is UNSET is a secret: it is copied only for those who see all.
    """
    names, read = _copied_fields(view_type, type(entity), sight.sees_all)
    return view_type(**dict(zip(names, read(entity), strict=True)) | computed, world_id=world_of(entity.id))


def without_secrets(view: V) -> V:
    """A view with what `present` holds to be secret left out, in its parts too."""
    kept = {}
    for field in structs.fields(view):
        if field.default is not UNSET:
            value = getattr(view, field.name)
            kept[field.name] = without_secrets(value) if isinstance(value, Struct) else value
    return type(view)(**kept)


@cache
def _copied_fields(
    view_type: type[Struct], entity_type: type[Entity], with_secrets: bool
) -> tuple[list[str], Callable[[Entity], Any]]:
    names = [
        field.name
        for field in structs.fields(view_type)
        if field.name in entity_type.__struct_fields__ and (with_secrets or field.default is not UNSET)
    ]
    return names, attrgetter(*names)
