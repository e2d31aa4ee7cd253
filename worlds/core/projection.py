"""What each viewer is told: snapshots, and events with the patches that keep a snapshot exact."""

from datetime import datetime
from typing import Any

from msgspec import Struct

from worlds.core.entities import KIND_OF, Change, Entity, identical
from worlds.core.events import EVENT_NAMES, Entry
from worlds.core.pacing import paced, paced_sorted, spend
from worlds.core.paging import position
from worlds.core.seats import find_seat, seat_of
from worlds.core.sight import Sight, in_sight, listed_kinds, sees, view_of
from worlds.core.state import Past, State, World

BLIND = Sight()


class Patch(Struct, omit_defaults=True, gc=False):
    """Turns the viewer's snapshot before an event into their snapshot after it."""

    upsert: dict[str, list[Any]] = {}
    remove: dict[str, list[str]] = {}
    world: Any = None


class EventView(Struct, gc=False):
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
        seen = paced_sorted(in_sight(world, sight, kind), key=lambda pair: position(pair[0]))
        result[name] = [view for _, view in seen]
    return result


class Witness(Struct, gc=False):
    """One viewer at one event. Events ask it what they may mention."""

    scene: "Scene"
    earlier_sight: Sight
    sight: Sight
    seen_before: dict[str | None, bool] = {}
    """For each entity looked at so far, whether it was in sight before the event."""
    seen_after: dict[str | None, bool] = {}

    @property
    def world(self) -> State:
        """The world just after the event."""
        return self.scene.world

    def view_before(self, entity_id: str | None) -> Any:
        scene = self.scene
        return entity_id and view_of(scene.past, self.earlier_sight, scene.versions(entity_id)[0])

    def view_after(self, entity_id: str | None) -> Any:
        scene = self.scene
        return entity_id and view_of(scene.world, self.sight, scene.versions(entity_id)[1])

    def entity_after(self, entity_id: str) -> Entity | None:
        """The stored entity, seen or not, for an event that applies its kind's rule of sight itself."""
        return self.scene.versions(entity_id)[1]

    def saw_before(self, entity_id: str | None) -> bool:
        seen = self.seen_before.get(entity_id)
        if seen is None:
            entity = self.scene.versions(entity_id)[0]
            seen = self.seen_before[entity_id] = sees(self.scene.past, self.earlier_sight, entity)
        return seen

    def saw_after(self, entity_id: str | None) -> bool:
        seen = self.seen_after.get(entity_id)
        if seen is None:
            entity = self.scene.versions(entity_id)[1]
            seen = self.seen_after[entity_id] = sees(self.scene.world, self.sight, entity)
        return seen

    def saw(self, entity_id: str | None) -> bool:
        """Whether the viewer saw the entity just before or just after the event."""
        return self.saw_after(entity_id) or self.saw_before(entity_id)

    def if_seen(self, entity_id: str | None) -> str | None:
        return entity_id if self.saw_after(entity_id) or self.saw_before(entity_id) else None


class Scene:
    """One event, with the world just before and just after it. It works out what each viewer is told.

    A viewer's snapshot before the event, with their patch applied, equals their snapshot after it. Use a
    scene only while its entry is the last that the world applied.
    """

    __slots__ = ("_affected", "_changes", "_projected", "entry", "past", "reseated", "world")

    def __init__(self, world: World, entry: Entry) -> None:
        self.world = world
        self.entry = entry
        self.reseated: set[str] = set()
        """The callers whose seat may have changed."""
        self._changes: dict[str, Change[Any]] = {}
        self._projected: dict[str, EventView | None] = {}
        self._affected: list[Change[Any]] = []
        """The parts of a snapshot that may look different to someone."""
        self.past = Past(world, self._changes)
        rippled: list[str] = []
        # A new world has no entity that is not among the changes, and an imported one has very many.
        founding = entry.seq == 1
        for change in paced(entry.changes):
            kind = change.kind
            self._changes[change.id] = change
            if kind.resident and kind.listed_as:
                self._affected.append(Change(kind, change.id, self.past.get(change.id), world.get(change.id)))
            elif kind.listed_as or change.id == world.id:
                self._affected.append(change)
            for ripple in () if founding else kind.ripples:
                rippled += ripple(world, change)
            for reseat in kind.reseats:
                self.reseated.update(filter(None, reseat(world, change)))
        for entity_id in paced(dict.fromkeys(rippled)) if rippled else ():
            if entity_id not in self._changes and (entity := world.get(entity_id)) is not None:
                kind = KIND_OF[type(entity)]
                if kind.listed_as or entity_id == world.id:
                    self._affected.append(Change(kind, entity_id, entity, entity))

    @classmethod
    def after_applying(cls, world: World, entry: Entry) -> "Scene":
        world.apply(entry)
        return cls(world, entry)

    @property
    def breadth(self) -> int:
        """How many entities may look different to someone."""
        return len(self._affected)

    def versions(self, entity_id: Any) -> tuple[Entity | None, Entity | None]:
        """An entity before and after the event, even one that is not resident if the event changed it."""
        if entity_id in self._changes:
            change = self._changes[entity_id]
            return change.before, change.after
        entity = self.world.entities.get(entity_id)
        return entity, entity

    def project_for(self, caller_id: str) -> EventView | None:
        """What a member or agent is told, by their seat before and after the event."""
        if caller_id not in self._projected:
            seat = self.world.seats.get(caller_id) or seat_of(self.world, caller_id)
            earlier = find_seat(self.past, caller_id) if caller_id in self.reseated else seat
            earlier_sight = earlier.sight if earlier else BLIND
            self._projected[caller_id] = self.project(earlier_sight, seat.sight) if seat else None
        return self._projected[caller_id]

    def project(self, earlier_sight: Sight, sight: Sight) -> EventView | None:
        """What a viewer is told, or None if the event is nothing to them."""
        spend(4)
        entry, event = self.entry, self.entry.event
        witness = Witness(self, earlier_sight, sight)
        if sight is earlier_sight or sight.same_as(earlier_sight):
            patch = self._patch(witness)
        else:
            patch = self._whole_patch(earlier_sight, sight)
        if not (patch.upsert or patch.remove or patch.world or event.addressed_to(witness)):
            return None
        data: object = event.shown_to(witness) or {}
        return EventView(
            EVENT_NAMES[type(event)], self.world.id, entry.seq, entry.at, entry.request_id, data, patch
        )

    def _patch(self, witness: Witness) -> Patch:
        patch, sight = Patch(), witness.sight
        for change in paced(self._affected):
            kind, before, after = change.kind, change.before, change.after
            new = None if after is None else kind.view(self.world, sight, after)
            if new is None:
                was_seen = before is not None and kind.sees(self.past, sight, before)
                if was_seen and kind.listed_as:
                    patch.remove.setdefault(kind.listed_as, []).append(change.id)
            else:
                old = None if before is None else kind.view(self.past, sight, before)
                was_seen = old is not None
                if old != new or not identical(old, new):
                    if kind.listed_as:
                        patch.upsert.setdefault(kind.listed_as, []).append(new)
                    else:
                        patch.world = new
            if kind.resident is None:
                witness.seen_before[change.id], witness.seen_after[change.id] = was_seen, new is not None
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
