"""Where there is room in a crowded holder, for a command that brings many things to it."""

from collections import defaultdict

import msgspec
from msgspec import structs

from worlds.core.draft import Draft
from worlds.core.pacing import paced
from worlds.core.state import State
from worlds.table.entities.items import STACKS_AT, Item, held_by

_INCIDENTAL = dict.fromkeys(
    ("id", "quantity", "holder", "created_at", "updated_at", "secrets_updated_at", "money")
)


def stacking_key(item: Item) -> bytes:
    """Equal for items that may share a stack or a heap."""
    return msgspec.json.encode(structs.replace(item, **_INCIDENTAL), order="deterministic")


class Vacancies:
    """Follows one draft's changes to one holder, so that only the first arrival searches it."""

    def __init__(self, holder_id: str, changes_read: int) -> None:
        self._holder_id = holder_id
        self._changes_read = changes_read
        self._stacks: dict[str | None, dict[int, defaultdict[bytes, set[str]]]] = {}
        """By item key, stack size and stacking key: all that have room, and perhaps others."""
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

    def stacks_like(self, state: State, item: Item, size: int) -> list[Item]:
        """The equal stacks here that hold fewer than `size`. A heap counts as a stack of one."""
        by_size = self._stacks.setdefault(item.item_key, {})
        if size not in by_size:
            by_size[size] = defaultdict(set)
            for stack in state.lookup(STACKS_AT, (self._holder_id, item.item_key)):
                self._note_stack(stack)
        key = stacking_key(item)
        found = filter(None, (state.find(Item, each) for each in paced(by_size[size][key])))
        stacks = [each for each in found if each.holder.id == self._holder_id and each.quantity < size]
        by_size[size][key] = {each.id for each in stacks}
        return stacks

    def first_free_slot(self, state: State, leaving_id: str) -> int:
        """In the holder's bag. The slot of the item that is being moved counts as free."""
        if self._slot_of is None:
            self._slot_of = {}
            for item in held_by(state, self._holder_id):
                self._note_slot(item)
        while self._all_taken_below in self._taken:
            self._all_taken_below += 1
        return min(self._all_taken_below, self._slot_of.get(leaving_id, self._all_taken_below))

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
                    alike[stacking_key(item)].add(item.id)
