"""What a viewer was told of past events, worked out by winding a copy of the world back."""

from collections.abc import Iterable, Iterator

from msgspec import to_builtins

from realtime.audience import sight_for_stream
from worlds.core.entities import KIND_OF
from worlds.core.events import Entry
from worlds.core.pacing import counted
from worlds.core.projection import EventView, Scene, Witness
from worlds.core.seats import find_seat
from worlds.core.sight import Sight
from worlds.core.state import World

Names = dict[str, dict[str, str]]
"""By a snapshot's list, and then by id."""


def recall(
    copy: World, entries: Iterable[Entry], caller_id: str, present: Sight
) -> Iterator[tuple[EventView, Names]]:
    """The events that a stream of the caller's carried, each with the names that its ids had for them.

    `entries` run back from the copy's `seq`. Each is undone before its event is yielded. Left out is whatever
    the caller was told with a right to see all that `present` lacks.
    """
    for entry in counted(entries):
        told = _told(copy, entry, caller_id, present)
        copy.revert(entry)
        if told is not None:
            yield told


def _told(world: World, entry: Entry, caller_id: str, present: Sight) -> tuple[EventView, Names] | None:
    sight = sight_for_stream(world, caller_id)
    if sight is None or not _within(sight, present):
        return None
    scene, earlier = Scene(world, entry), sight
    if caller_id in scene.reseated:
        seat = find_seat(scene.past, caller_id)
        if seat is None or not seat.may_read or not _within(seat.sight, present):
            return None
        earlier = seat.sight
    if (event := scene.project(earlier, sight)) is None:
        return None
    witness = Witness(scene.past, world, earlier, sight)
    names: Names = {}
    for text in dict.fromkeys(counted(_texts(to_builtins(event.data)))):
        before, after = scene.past.versions(text)
        if (entity := after or before) and (listed_as := KIND_OF[type(entity)].listed_as):
            view = witness.view_after(text) or witness.view_before(text)
            if isinstance(name := getattr(view, "name", None), str):
                names.setdefault(listed_as, {})[text] = name
    return event, names


def _within(then: Sight, now: Sight) -> bool:
    return then.sees_all <= now.sees_all and then.is_gm <= now.is_gm


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list | tuple):
        for part in data.values() if isinstance(data, dict) else data:
            yield from _texts(part)
