"""Rollback, written once over changes in general."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Change
from worlds.core.events import Entry, Event, event
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.projection import Witness
from worlds.history.records import ChangeRecord, record_of


class Rewind:
    """The changes that undo the game's part of every entry after `seq`."""

    def __init__(self, seq: int, at: datetime) -> None:
        self.seq = self.read_up_to = seq
        self.at = at
        self.undoing: dict[str, Change[Any]] = {}

    def take(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            assert entry.seq == self.read_up_to + 1
            self.read_up_to = entry.seq
            for change in entry.changes:
                if change.kind.game:
                    known = self.undoing.get(change.id)
                    goal = known.after if known else change.before
                    self.undoing[change.id] = Change(change.kind, change.id, change.after, goal)


@event("world.rolled_back")
class RolledBack(Event, frozen=True):
    """The game was put back as it was after `to_seq`. Only GMs get the reason."""

    to_seq: int
    to_time: datetime
    reason: str | None

    def addressed_to(self, witness: Witness) -> bool:
        return True

    def shown_to(self, witness: Witness) -> Event:
        return self if witness.sight.is_gm else RolledBack(self.to_seq, self.to_time, None)


class Rollback(InWorld, kw_only=True):
    rewind: Rewind
    reason: str | None = None
    dry_run: bool = False


class RollbackResult(Struct):
    """`seq` is the new entry's, or null for a dry run."""

    seq: int | None
    to_seq: int
    to_time: datetime
    dry_run: bool
    changes: list[ChangeRecord]


@inner_command()
def rewind_world(draft: Draft, order: Rollback) -> RollbackResult:
    rewind = order.rewind
    assert rewind.read_up_to == draft.world.seq
    draft.rewound_to = rewind.at
    # Deletions come first, so that a full world has room for what returns.
    for change in sorted(rewind.undoing.values(), key=lambda change: change.after is not None):
        if change.before is not None and not change.kind.is_resident(change.before):
            draft.recalled[change.id] = change.before
        if change.after is not None:
            draft.put(change.after)
        elif change.before is not None:
            draft.delete(change.before)
    entry = draft.emit(RolledBack(rewind.seq, rewind.at, order.reason)).entry
    if order.dry_run:
        draft.discard()
    changes = [record_of(change) for change in entry.changes]
    return RollbackResult(None if order.dry_run else entry.seq, rewind.seq, rewind.at, order.dry_run, changes)
