"""The wound-back copies of worlds from which readers of the feed go on."""

import asyncio
import time
from dataclasses import dataclass, field
from typing import NamedTuple

from worlds.core.state import World

KEPT_SECONDS = 1800
MOST_BOOKMARKS = 1_000
MOST_PER_CALLER = 4
MOST_ENTITIES = 500_000


class Reading(NamedTuple):
    """One caller's way back through a world's feed, which began at the event `start`."""

    caller_id: str
    world_id: str
    start: int
    history: str | None
    """The database's history. A restored one has other events under the same numbers."""


@dataclass(slots=True)
class Bookmark:
    copy: World | None = None
    """None while a page is winding it, so that a page that fails leaves no half-wound copy."""
    used_at: float = 0.0
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class Bookmarks:
    """A cache of bounded size. Losing a bookmark costs its reader some empty pages, and never an event."""

    def __init__(self) -> None:
        self._kept: dict[Reading, Bookmark] = {}
        """The least recently used comes first."""

    def open(self, reading: Reading) -> Bookmark:
        bookmark = self._kept.pop(reading, None) or Bookmark()
        bookmark.used_at = time.monotonic()
        own = [each for each in self._kept if each.caller_id == reading.caller_id]
        if len(own) >= MOST_PER_CALLER:
            del self._kept[own[0]]
        self._kept[reading] = bookmark
        return bookmark

    def trim(self) -> None:
        """The newest stays whatever its size, so that the largest world can be read too."""
        stale, entities = time.monotonic() - KEPT_SECONDS, 0
        for newer, (reading, bookmark) in enumerate(reversed(list(self._kept.items()))):
            entities += len(bookmark.copy.entities) if bookmark.copy else 0
            if bookmark.used_at < stale or newer >= MOST_BOOKMARKS or (newer and entities > MOST_ENTITIES):
                del self._kept[reading]
