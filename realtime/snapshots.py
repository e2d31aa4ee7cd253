"""Snapshots for many viewers at once."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import datetime
from itertools import groupby
from typing import Any

from realtime.encoding import paced_join
from realtime.messages import Message, Piece
from worlds.core.entities import Entity, Kind
from worlds.core.pacing import BYTES_PER_STEP, counted, encode, paced, paced_sorted, spend
from worlds.core.paging import position
from worlds.core.sight import Onlooker, Sight, candidates, listed_kinds, view_of
from worlds.core.state import World

# A run ends at either. A viewer who sees something of their own in it pays for all of it again.
RUN_VIEWS = 64
RUN_BYTES = 32 * 1024

Views = dict[tuple[datetime, str], bytes | None]
"""Each encoded, by its entity's position. None is for one that is out of sight."""


class _List:
    """One list of a snapshot as an onlooker sees it, in runs that viewers at that standpoint share."""

    def __init__(self, world: World, kind: Kind[Any], onlooker: Onlooker) -> None:
        self._world = world
        self._kind = kind
        self._runs: list[Views] = [{}]
        self._starts: list[tuple[datetime, str]] = []
        """Where each run but the first begins."""
        self._ids: set[str] = set()
        self._asking_about: defaultdict[str, list[Entity]] = defaultdict(list)
        size = 0
        for entity in counted(paced_sorted(candidates(world, onlooker, kind), key=position)):
            at = position(entity)
            if len(self._runs[-1]) == RUN_VIEWS or size >= RUN_BYTES:
                self._runs.append({})
                self._starts.append(at)
                size = 0
            onlooker.asked_about.clear()
            view = self._runs[-1][at] = self._encoded(onlooker, entity)
            size += len(view or b"")
            self._ids.add(entity.id)
            for identity in onlooker.asked_about:
                self._asking_about[identity].append(entity)
        self._shared = [Piece(_joined(run)) for run in counted(self._runs)]

    def runs_for(self, sight: Sight) -> Iterator[Piece | bytes]:
        """Those that hold any view. A `Piece` is shared."""
        own: defaultdict[int, Views] = defaultdict(dict)
        for entity in paced(self._personal(sight)):
            at = position(entity)
            own[bisect_right(self._starts, at)][at] = self._encoded(sight, entity)
        for number, piece in enumerate(paced(self._shared)):
            if number not in own:
                if piece.text:
                    yield piece
            elif text := _joined(dict(sorted((self._runs[number] | own[number]).items()))):
                yield text

    def _personal(self, sight: Sight) -> list[Entity]:
        """The entities that the viewer may see otherwise than the onlooker."""
        found: list[Entity] = []
        for identity in (sight.caller_id or "", *sight.character_ids):
            found += self._asking_about.get(identity, ())
        if self._kind.nearby and not sight.sees_all:
            found += [each for each in self._kind.nearby(self._world, sight) if each.id not in self._ids]
        return found

    def _encoded(self, sight: Sight, entity: Entity) -> bytes | None:
        if (view := self._kind.view(self._world, sight, entity)) is None:
            return None
        text = encode(view)
        spend(len(text) // BYTES_PER_STEP)
        return text


def _joined(views: Views) -> bytes:
    spend(len(views) // 8)
    return b",".join(filter(None, views.values()))


class Snapshots:
    """Gives each viewer exactly their own snapshot, mostly from bytes that all at one standpoint share.

    An onlooker's view of an entity serves everyone whom the view did not ask about. Use one of these only
    while the world is at `seq`.
    """

    def __init__(self, world: World) -> None:
        self.world = world
        self.seq = world.seq
        self._lists: dict[Hashable, list[tuple[bytes, _List]]] = {}

    def message_for(self, sight: Sight) -> Message:
        """Its `data` is what `worlds.core.projection.snapshot` gives."""
        pieces: list[Piece] = []
        for is_shared, stretch in groupby(self._stretches(sight), key=lambda each: isinstance(each, Piece)):
            alike: list[Any] = list(stretch)
            pieces += alike if is_shared else [_glue(b"".join(alike))]
        return Message("snapshot", self.seq, paced_join(piece.text for piece in pieces), pieces)

    def _stretches(self, sight: Sight) -> Iterator[Piece | bytes]:
        world = self.world
        if (lists := self._lists.get(sight.standpoint)) is None:
            lists = [(encode(name), _List(world, kind, Onlooker(sight))) for name, kind in listed_kinds()]
            self._lists[sight.standpoint] = lists
        view = encode(view_of(world, sight, world.get(world.id)))
        yield b'{"event":"snapshot","seq":%d,"data":{"seq":%d,"world":%b' % (self.seq, self.seq, view)
        for name, shared in lists:
            yield b",%b:[" % name
            for number, run in enumerate(shared.runs_for(sight)):
                if number:
                    yield b","
                yield run
            yield b"]"
        yield b"}}"


_COMMA = Piece(b",")


def _glue(text: bytes) -> Piece:
    return _COMMA if text == _COMMA.text else Piece(text)
