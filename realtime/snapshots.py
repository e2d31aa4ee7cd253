"""Snapshots for many viewers at once."""

from collections.abc import Hashable
from typing import Any

from msgspec import Raw

from worlds.core.entities import Entity, Kind
from worlds.core.pacing import BYTES_PER_STEP, counted, encode, paced_sorted, spend
from worlds.core.paging import position
from worlds.core.sight import Onlooker, Sight, candidates, listed_kinds, view_of
from worlds.core.state import World

_NOBODY: frozenset[str] = frozenset()


class Snapshots:
    """Gives each viewer exactly their own snapshot, from bytes that all at one standpoint share.

    An onlooker's view of an entity serves everyone whom the view did not ask about. Use one of these only
    while the world does not change.
    """

    def __init__(self, world: World) -> None:
        self._world = world
        self._shared: dict[Hashable, dict[str, tuple[Raw | None, frozenset[str]]]] = {}

    def of(self, sight: Sight) -> dict[str, Any]:
        """What `worlds.core.projection.snapshot` gives, with the views in its lists already encoded."""
        world, onlooker = self._world, Onlooker(sight)
        shared = self._shared.setdefault(sight.standpoint, {})
        identities = {sight.caller_id, *sight.character_ids}
        result = {"seq": world.seq, "world": view_of(world, sight, world.get(world.id))}
        for name, kind in listed_kinds():
            views = result[name] = []
            for entity in counted(paced_sorted(candidates(world, sight, kind), key=position)):
                if (known := shared.get(entity.id)) is None:
                    onlooker.asked_about.clear()
                    known = shared[entity.id] = (
                        self._encoded(kind, onlooker, entity),
                        frozenset(onlooker.asked_about) or _NOBODY,
                    )
                view, asked_about = known
                if asked_about and not asked_about.isdisjoint(identities):
                    view = self._encoded(kind, sight, entity)
                if view is not None:
                    views.append(view)
        return result

    def _encoded(self, kind: Kind[Any], sight: Sight, entity: Entity) -> Raw | None:
        if (view := kind.view(self._world, sight, entity)) is None:
            return None
        text = encode(view)
        spend(len(text) // BYTES_PER_STEP)
        return Raw(text)
