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
from worlds.core.state import Past, World

BLIND = Sight()
_NOBODY = frozenset[str]()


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

    past: Past
    world: World
    """The world just after the event."""
    earlier_sight: Sight
    sight: Sight
    seen_before: dict[str | None, bool] = {}
    """For each entity looked at so far, whether it was in sight before the event."""
    seen_after: dict[str | None, bool] = {}

    def view_before(self, entity_id: str | None) -> Any:
        return entity_id and view_of(self.past, self.earlier_sight, self.past.versions(entity_id)[0])

    def view_after(self, entity_id: str | None) -> Any:
        return entity_id and view_of(self.world, self.sight, self.past.versions(entity_id)[1])

    def entity_after(self, entity_id: str) -> Entity | None:
        """The stored entity, seen or not, for an event that applies its kind's rule of sight itself."""
        return self.past.versions(entity_id)[1]

    def saw_before(self, entity_id: str | None) -> bool:
        if entity_id not in self.seen_before:
            entity = self.past.versions(entity_id)[0]
            self.seen_before[entity_id] = sees(self.past, self.earlier_sight, entity)
        return self.seen_before[entity_id]

    def saw_after(self, entity_id: str | None) -> bool:
        if entity_id not in self.seen_after:
            self.seen_after[entity_id] = sees(self.world, self.sight, self.past.versions(entity_id)[1])
        return self.seen_after[entity_id]

    def saw(self, entity_id: str | None) -> bool:
        """Whether the viewer saw the entity just before or just after the event."""
        return self.seen_after.get(entity_id) or self.saw_after(entity_id) or self.saw_before(entity_id)

    def if_seen(self, entity_id: str | None) -> str | None:
        return entity_id if self.seen_after.get(entity_id) or self.saw(entity_id) else None


class Scene:
    """One event, with the world just before and just after it. It works out what each viewer is told.

    A viewer's snapshot before the event, with their patch applied, equals their snapshot after it. Use a
    scene only while its entry is the last that the world applied.
    """

    __slots__ = ("_affected", "_patches", "entry", "past", "reseated", "world")

    def __init__(self, world: World, entry: Entry) -> None:
        self.world = world
        self.entry = entry
        self.reseated = _NOBODY
        """The callers whose seat may have changed."""
        self._patches: dict[str, tuple[Witness, Patch]] = {}
        self._affected: list[Change[Any]] = []
        """The parts of a snapshot that may look different to someone."""
        changes: dict[str, Change[Any]] = {}
        self.past = Past(world, changes)
        rippled: list[str] = []
        reseated: list[str | None] = []
        for change in entry.changes:
            kind = change.kind
            changes[change.id] = change
            if kind.resident and kind.listed_as:
                self._affected.append(Change(kind, change.id, self.past.get(change.id), world.get(change.id)))
            elif kind.listed_as or change.id == world.id:
                self._affected.append(change)
            # A new world has no entity that is not among the changes, and an imported one has very many.
            if entry.seq != 1:
                for ripple in kind.ripples:
                    rippled += ripple(world, change)
            for reseat in kind.reseats:
                reseated += reseat(world, change)
        if reseated:
            self.reseated = frozenset(filter(None, reseated))
        if rippled:
            for entity_id in paced(dict.fromkeys(rippled)):
                if entity_id not in changes and (entity := world.get(entity_id)) is not None:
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

    def patch_for(self, caller_id: str) -> Patch:
        """The `changes` of what `project_for` gives, which may be none."""
        seen = self._seen_by(caller_id)
        return seen[1] if seen else Patch()

    def project_for(self, caller_id: str) -> EventView | None:
        """What a member or agent is told, by their seat before and after the event."""
        seen = self._patches.get(caller_id) or self._seen_by(caller_id)
        return seen and self._event_view(*seen)

    def project(self, earlier_sight: Sight, sight: Sight) -> EventView | None:
        """What a viewer is told, or None if the event is nothing to them."""
        witness = Witness(self.past, self.world, earlier_sight, sight)
        return self._event_view(witness, self._patch(witness))

    def _seen_by(self, caller_id: str) -> tuple[Witness, Patch] | None:
        seat = self.world.seats.get(caller_id) or seat_of(self.world, caller_id)
        if seat is None:
            return None
        earlier = find_seat(self.past, caller_id) if caller_id in self.reseated else seat
        witness = Witness(self.past, self.world, earlier.sight if earlier else BLIND, seat.sight)
        seen = self._patches[caller_id] = witness, self._patch(witness)
        return seen

    def _event_view(self, witness: Witness, patch: Patch) -> EventView | None:
        entry, event = self.entry, self.entry.event
        if not (patch.upsert or patch.remove or patch.world or event.addressed_to(witness)):
            return None
        data: object = event.shown_to(witness) or {}
        return EventView(
            EVENT_NAMES[type(event)], self.world.id, entry.seq, entry.at, entry.request_id, data, patch
        )

    def _patch(self, witness: Witness) -> Patch:
        spend(4)
        sight = witness.sight
        if sight is not witness.earlier_sight and not sight.same_as(witness.earlier_sight):
            return self._whole_patch(witness.earlier_sight, sight)
        patch = Patch()
        for change in paced(self._affected):
            kind, before, after = change.kind, change.before, change.after
            new = after and kind.view(self.world, sight, after)
            if new is None:
                if before is not None and kind.sees(self.past, sight, before) and kind.listed_as:
                    patch.remove.setdefault(kind.listed_as, []).append(change.id)
                    witness.seen_before[change.id] = True
            elif (
                before is None
                or (kind.shows_change and kind.shows_change(before, after))
                or not identical(kind.view(self.past, sight, before), new)
            ):
                if kind.listed_as:
                    patch.upsert.setdefault(kind.listed_as, []).append(new)
                else:
                    patch.world = new
            if kind.resident is None:
                witness.seen_after[change.id] = new is not None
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
