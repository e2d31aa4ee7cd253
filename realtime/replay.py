"""Tells returning listeners what they missed, as they could see it then."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from realtime.audience import Audience, sight_for_stream
from realtime.snapshots import Snapshots
from realtime.subscriptions import Listener
from worlds.core.events import Entry
from worlds.core.pacing import counted
from worlds.core.projection import Scene
from worlds.core.state import World

# What was missed may always weigh this much. Beyond it, it must be lighter than a snapshot.
ALWAYS_REPLAYED_BYTES = 2 * 1024 * 1024
# Recordings are weighed after this many entries, and after any entry that touches more entities.
ENTRIES_PER_WEIGHING = 64


class _Recording(Listener):
    __slots__ = ("most_bytes", "parts", "size", "whole")

    def __init__(self, listener: Listener) -> None:
        super().__init__(listener.caller_id, listener.framing, listener.patterns)
        self.parts: list[bytes] = []
        self.size = 0
        self.most_bytes: int | None = None
        self.whole = True

    def send(self, data: bytes) -> None:
        self.parts.append(data)
        self.size += len(data)

    def close(self, code: int) -> None:
        self.whole = False


def replay(
    world: World, entries: Sequence[Entry], cursors: Mapping[Listener, int]
) -> dict[Listener, list[bytes]]:
    """The bytes that each listener missed after their cursor. The world must be held.

    `entries` run from the oldest cursor to the world's present. The world is wound back and forward again.
    Left out is anyone who had no seat for some of that time, who has since lost the right to see all, or
    who missed more than a snapshot weighs: they need a snapshot.
    """
    joining: defaultdict[int, list[Listener]] = defaultdict(list)
    for listener, cursor in cursors.items():
        joining[cursor].append(listener)
    present = {listener: sight_for_stream(world, listener.caller_id) for listener in cursors}
    recordings: dict[Listener, _Recording] = {}
    audience = Audience()
    for entry in counted(reversed(entries)):
        world.revert(entry)
    try:
        for entry in entries:
            for listener in joining.pop(world.seq, ()):
                then, now = sight_for_stream(world, listener.caller_id), present[listener]
                if then and now and then.sees_all <= now.sees_all and then.is_gm <= now.is_gm:
                    recordings[listener] = _Recording(listener)
                    audience.add(recordings[listener], then)
            if not (audience or joining):
                break
            scene = Scene.after_applying(world, entry)
            audience.witness(scene)
            if scene.breadth > ENTRIES_PER_WEIGHING or entry.seq % ENTRIES_PER_WEIGHING == 0:
                _drop_the_heavy(world, audience, recordings.values())
    finally:
        for entry in counted(entries):
            if entry.seq > world.seq:
                world.apply(entry)
    _drop_the_heavy(world, audience, recordings.values())
    return {listener: each.parts for listener, each in recordings.items() if each.whole}


def _drop_the_heavy(world: World, audience: Audience, recordings: Iterable[_Recording]) -> None:
    audience.deliver()
    snapshots = Snapshots(world)
    for recording in recordings:
        if recording.whole and recording.size > ALWAYS_REPLAYED_BYTES:
            if recording.most_bytes is None and (sight := sight_for_stream(world, recording.caller_id)):
                recording.most_bytes = len(snapshots.message_for(sight).json)
            if recording.size > (recording.most_bytes or 0):
                audience.remove(recording)
                recording.whole = False
                recording.parts.clear()
