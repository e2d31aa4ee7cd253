"""Tells returning listeners what they missed, as they could see it then."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from realtime.audience import Audience, sight_for_stream
from realtime.subscriptions import Listener
from worlds.core.events import Entry
from worlds.core.projection import Scene
from worlds.core.state import World


class _Recording(Listener):
    __slots__ = ("parts", "whole")

    def __init__(self, listener: Listener) -> None:
        super().__init__(listener.caller_id, listener.framing, listener.patterns)
        self.parts: list[bytes] = []
        self.whole = True

    def send(self, data: bytes) -> None:
        self.parts.append(data)

    def close(self, code: int) -> None:
        self.whole = False


def replay(world: World, entries: Sequence[Entry], cursors: Mapping[Listener, int]) -> dict[Listener, bytes]:
    """The bytes that each listener missed after their cursor.

    `entries` run from the oldest cursor to the world's present. The world is wound back and forward again
    without a pause, so nobody else sees its past. Left out is anyone who had no seat for some of that
    time, or who has since lost the right to see all: they need a snapshot.
    """
    joining: defaultdict[int, list[Listener]] = defaultdict(list)
    for listener, cursor in cursors.items():
        joining[cursor].append(listener)
    present = {listener: sight_for_stream(world, listener.caller_id) for listener in cursors}
    recordings: dict[Listener, _Recording] = {}
    audience = Audience()
    for entry in reversed(entries):
        world.revert(entry)
    try:
        for entry in entries:
            for listener in joining.pop(world.seq, ()):
                then, now = sight_for_stream(world, listener.caller_id), present[listener]
                if then and now and then.sees_all <= now.sees_all and then.is_gm <= now.is_gm:
                    recordings[listener] = _Recording(listener)
                    audience.add(recordings[listener], then)
            audience.witness(Scene.after_applying(world, entry))
    finally:
        for entry in entries:
            if entry.seq > world.seq:
                world.apply(entry)
    audience.deliver()
    return {listener: b"".join(each.parts) for listener, each in recordings.items() if each.whole}
