"""What each viewer is told: snapshots, and events with the patches that keep a snapshot exact."""

from datetime import datetime
from typing import Any

from msgspec import Struct

from worlds.core.entities import KIND_OF, Entity, Kind, identical
from worlds.core.events import Entry
from worlds.core.paging import position
from worlds.core.seats import find_seat, seat_of
from worlds.core.sight import Sight, in_sight, listed_kinds, view_of
from worlds.core.state import Past, State, World

BLIND = Sight()


class Patch(Struct, omit_defaults=True, gc=False):
    """Turns the viewer's snapshot before an event into their snapshot after it."""

    upsert: dict[str, list[Any]] = {}
    remove: dict[str, list[str]] = {}
    world: Any = None


class Telling(Struct, gc=False):
    """An event as one viewer gets it."""

    event: str
    world_id: str
    seq: int
    at: datetime
    request_id: str | None
    data: Any
    changes: Patch


def snapshot(world: World, sight: Sight) -> dict[str, Any]:
    result = {"seq": world.seq, "world": view_of(world, sight, world.get(world.id))}
    for name, kind in listed_kinds():
        seen = sorted(in_sight(world, sight, kind), key=lambda pair: position(pair[0]))
        result[name] = [view for _, view in seen]
    return result


class Witness:
    """One viewer at one event. Events ask it what they may mention."""

    __slots__ = ("_scene", "earlier_sight", "sight")

    def __init__(self, scene: "Scene", earlier_sight: Sight, sight: Sight) -> None:
        self._scene = scene
        self.earlier_sight = earlier_sight
        self.sight = sight

    @property
    def world(self) -> State:
        """The world just after the event."""
        return self._scene.world

    def view_before(self, entity_id: str | None) -> Any:
        scene = self._scene
        return entity_id and view_of(scene.past, self.earlier_sight, scene.versions(entity_id)[0])

    def view_after(self, entity_id: str | None) -> Any:
        scene = self._scene
        return entity_id and view_of(scene.world, self.sight, scene.versions(entity_id)[1])

    def saw_before(self, entity_id: str | None) -> bool:
        return self.view_before(entity_id) is not None

    def saw_after(self, entity_id: str | None) -> bool:
        return self.view_after(entity_id) is not None

    def saw(self, entity_id: str | None) -> bool:
        """Whether the viewer saw the entity just before or just after the event."""
        return self.saw_after(entity_id) or self.saw_before(entity_id)

    def if_seen(self, entity_id: str | None) -> str | None:
        return entity_id if self.saw(entity_id) else None


class Scene:
    """An entry with the world around it. Use it only while that entry is the last the world applied."""

    __slots__ = ("_affected", "_changes", "_told", "entry", "past", "reseated", "world")

    def __init__(self, world: World, entry: Entry) -> None:
        self.world = world
        self.entry = entry
        self.past = Past(world, entry.changes)
        self.reseated: set[str] = set()
        """The callers whose seat may have changed."""
        self._changes = {change.id: change for change in entry.changes}
        self._told: dict[str, Telling | None] = {}
        affected = dict.fromkeys(self._changes)
        for change in entry.changes:
            for ripple in change.kind.ripples:
                affected.update(dict.fromkeys(ripple(world, change)))
            for reseat in change.kind.reseats:
                self.reseated.update(caller for caller in reseat(world, change) if caller)
        self._affected: list[tuple[Kind[Any], str, Entity | None, Entity | None]] = []
        for entity_id in affected:
            before, after = self.past.get(entity_id), world.get(entity_id)
            if (entity := after or before) is not None:
                kind = KIND_OF[type(entity)]
                if kind.listed_as or entity_id == world.id:
                    self._affected.append((kind, entity_id, before, after))

    @classmethod
    def after_applying(cls, world: World, entry: Entry) -> "Scene":
        world.apply(entry)
        return cls(world, entry)

    def versions(self, entity_id: str) -> tuple[Entity | None, Entity | None]:
        """An entity before and after the event, even one that is not resident if the event changed it."""
        if (change := self._changes.get(entity_id)) is not None:
            return change.before, change.after
        entity = self.world.get(entity_id)
        return entity, entity

    def tell_caller(self, caller_id: str) -> Telling | None:
        """What a member or agent is told, by their seat before and after the event."""
        if caller_id not in self._told:
            seat = seat_of(self.world, caller_id)
            earlier = find_seat(self.past, caller_id) if caller_id in self.reseated else seat
            earlier_sight = earlier.sight if earlier else BLIND
            self._told[caller_id] = self.tell(earlier_sight, seat.sight) if seat else None
        return self._told[caller_id]

    def tell(self, earlier_sight: Sight, sight: Sight) -> Telling | None:
        """What a viewer is told, or None if the event is nothing to them."""
        patch = (
            self._patch(sight) if sight.same_as(earlier_sight) else self._whole_patch(earlier_sight, sight)
        )
        entry = self.entry
        witness = Witness(self, earlier_sight, sight)
        if not (patch.upsert or patch.remove or patch.world or entry.event.addressed_to(witness)):
            return None
        data: object = entry.event.shown_to(witness) or {}
        return Telling(entry.name, self.world.id, entry.seq, entry.at, entry.request_id, data, patch)

    def _patch(self, sight: Sight) -> Patch:
        patch = Patch()
        for kind, entity_id, before, after in self._affected:
            old = None if before is None else kind.view(self.past, sight, before)
            new = None if after is None else kind.view(self.world, sight, after)
            if identical(old, new):
                continue
            if kind.listed_as is None:
                patch.world = new
            elif new is None:
                patch.remove.setdefault(kind.listed_as, []).append(entity_id)
            else:
                patch.upsert.setdefault(kind.listed_as, []).append(new)
        return patch

    def _whole_patch(self, earlier_sight: Sight, sight: Sight) -> Patch:
        """Compares all that is in sight, as anything may look different from a new standpoint."""
        patch = Patch()
        for name, kind in listed_kinds():
            old = {entity.id: view for entity, view in in_sight(self.past, earlier_sight, kind)}
            seen = in_sight(self.world, sight, kind)
            if changed := [view for entity, view in seen if not identical(old.pop(entity.id, None), view)]:
                patch.upsert[name] = changed
            if old:
                patch.remove[name] = list(old)
        world_view = view_of(self.world, sight, self.world.get(self.world.id))
        if world_view != view_of(self.past, earlier_sight, self.past.get(self.world.id)):
            patch.world = world_view
        return patch
