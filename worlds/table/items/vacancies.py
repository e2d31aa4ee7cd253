"""Where there is room in a crowded holder, for a command that brings many things to it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

import msgspec
from msgspec import structs

from worlds.core.draft import Draft
from worlds.core.pacing import paced, spend
from worlds.core.state import State
from worlds.table.entities.items import STACKS_AT, Item, held_by

_INCIDENTAL = dict.fromkeys(
    ("id", "quantity", "holder", "created_at", "updated_at", "secrets_updated_at", "money")
)


def stacking_key(item: Item) -> bytes:
    """Equal for items that may share a stack or a heap."""
    return msgspec.json.encode(structs.replace(item, **_INCIDENTAL), order="deterministic")


Rank = tuple[int, datetime, str]


def filling_order(item: Item) -> Rank:
    """Stacks fill by slot and then by age, and heaps by age alone."""
    slot = item.holder.slot
    return slot if isinstance(slot, int) and not item.money else 0, item.created_at, item.id


class Vacancies:
    """Follows one draft's changes to one holder, so that only the first arrival searches it."""

    def __init__(self, holder_id: str, changes_read: int) -> None:
        self._holder_id = holder_id
        self._changes_read = changes_read
        self._stacks: dict[str | None, dict[int, defaultdict[bytes, list[Rank]]]] = {}
        """By item key, stack size and stacking key: all that have room, and perhaps others, in order."""
        self._slot_of: dict[str, int] | None = None
        self._taken: set[int] = set()
        self._all_taken_below = 0

    @classmethod
    def at(cls, draft: Draft, holder_id: str) -> "Vacancies":
        known: Vacancies | None = draft.memos.get((cls, holder_id))
        if known is None:
            known = draft.memos[cls, holder_id] = cls(holder_id, len(draft.changed_ids))
        known._catch_up(draft)
        return known

    def stacks_like(self, state: State, item: Item, size: int) -> Iterator[Item]:
        """The equal stacks here that hold fewer than `size`, in order. A heap counts as a stack of one."""
        by_size = self._stacks.setdefault(item.item_key, {})
        if size not in by_size:
            by_size[size] = defaultdict(list)
            for stack in state.lookup(STACKS_AT, (self._holder_id, item.item_key)):
                self._note_stack(stack)
        ranks, at = by_size[size][stacking_key(item)], 0
        while at < len(ranks):
            spend()
            found = state.find(Item, ranks[at][-1])
            if found and self._has_room(found, size) and filling_order(found) == ranks[at]:
                yield found
                at += 1
            else:
                del ranks[at]

    def first_free_slot(self, state: State, leaving_id: str) -> int:
        """In the holder's bag. The slot of the item that is being moved counts as free."""
        if self._slot_of is None:
            self._slot_of = {}
            for item in held_by(state, self._holder_id):
                self._note_slot(item)
        while self._all_taken_below in self._taken:
            self._all_taken_below += 1
        return min(self._all_taken_below, self._slot_of.get(leaving_id, self._all_taken_below))

    def _has_room(self, stack: Item, size: int) -> bool:
        return stack.holder.id == self._holder_id and stack.quantity < size

    def _catch_up(self, draft: Draft) -> None:
        changed = dict.fromkeys(draft.changed_ids[self._changes_read :])
        self._changes_read = len(draft.changed_ids)
        for entity_id in paced(changed):
            if self._slot_of and (slot := self._slot_of.pop(entity_id, None)) is not None:
                self._taken.discard(slot)
                self._all_taken_below = min(self._all_taken_below, slot)
        for entity_id in paced(changed):
            if (item := draft.world.find(Item, entity_id)) and item.holder.id == self._holder_id:
                self._note_slot(item)
                self._note_stack(item)

    def _note_slot(self, item: Item) -> None:
        if self._slot_of is not None and isinstance(item.holder.slot, int):
            self._slot_of[item.id] = item.holder.slot
            self._taken.add(item.holder.slot)

    def _note_stack(self, item: Item) -> None:
        if item.item_key or item.money:
            for size, alike in self._stacks.get(item.item_key, {}).items():
                if item.quantity < size:
                    ranks, rank = alike[stacking_key(item)], filling_order(item)
                    at = bisect_left(ranks, rank)
                    if ranks[at : at + 1] != [rank]:
                        ranks.insert(at, rank)
