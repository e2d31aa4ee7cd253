"""Changes as a GM reads them, and rollback, which is written once over changes in general."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import Any

from msgspec import Struct, structs

from worlds.arena.settings import PUBLIC_LEADERBOARD
from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity
from worlds.core.errors import Invalid
from worlds.core.events import Entry, Event, event
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.pacing import paced_sorted, spend
from worlds.core.projection import Witness
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.table.entities.characters import Character
from worlds.table.entities.world import WorldInfo


class ChangeRecord(Struct):
    entity_type: str
    entity_id: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None


def record_of(change: Change[Any]) -> ChangeRecord:
    """Both versions with their defaults spelled out and their credentials left out."""
    spend(4)
    before, after = (
        _spelled_out(entity, change.kind.secret_fields) for entity in (change.before, change.after)
    )
    return ChangeRecord(change.kind.name, change.id, before, after)


def _spelled_out(value: Any, leave_out: tuple[str, ...] = ()) -> Any:
    if isinstance(value, Struct):
        fields = zip(value.__struct_encode_fields__, structs.astuple(value), strict=True)
        return {name: _spelled_out(inner) for name, inner in fields if name not in leave_out}
    return [_spelled_out(inner) for inner in value] if isinstance(value, tuple) else value


class Rewind:
    """The changes that undo the game's part of every entry after `seq`. They give no right back."""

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
                    goal = with_rights_of(change.after or change.before, goal)
                    self.undoing[change.id] = Change(change.kind, change.id, change.after, goal)


def with_rights_of(latest: Entity | None, goal: Entity | None) -> Entity | None:
    """Who plays a character, and whether a world's scores are public, are no part of the game.

    For a deleted character, `latest` is how it was last, so it comes back to its last player.
    """
    if isinstance(goal, Character) and isinstance(latest, Character):
        return structs.replace(goal, user_id=latest.user_id)
    if isinstance(goal, WorldInfo) and isinstance(latest, WorldInfo):
        is_public = PUBLIC_LEADERBOARD.stored_in(latest)
        if PUBLIC_LEADERBOARD.stored_in(goal) != is_public:
            return structs.replace(goal, settings=goal.settings | {PUBLIC_LEADERBOARD.name: is_public})
    return goal


@event("world.rolled_back")
class RolledBack(LedgerEvent, frozen=True):
    """The game was put back as it was after `to_seq`. Only GMs get the reason."""

    to_seq: int
    to_time: datetime
    reason: str | None

    def addressed_to(self, witness: Witness) -> bool:
        return True

    def shown_to(self, witness: Witness) -> Event:
        return self if witness.sight.is_gm else RolledBack(self.to_seq, self.to_time, None)

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("rollback", str(self.to_seq))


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


@inner_command(heavy=True)
def rewind_world(draft: Draft, request: Rollback) -> RollbackResult:
    rewind = request.rewind
    assert rewind.read_up_to == draft.world.seq
    draft.rewound_to = rewind.at
    # Deletions come first, so that a full world has room for what returns.
    for change in paced_sorted(rewind.undoing.values(), key=lambda change: change.after is not None):
        if change.before is not None and not change.kind.is_resident(change.before):
            draft.recalled[change.id] = change.before
        if change.after is not None:
            draft.put(change.after)
        elif change.before is not None:
            draft.delete(change.before)
    entry = draft.emit(RolledBack(rewind.seq, rewind.at, request.reason)).entry
    if request.dry_run:
        draft.discard()
    changes = [record_of(change) for change in entry.changes]
    return RollbackResult(
        None if request.dry_run else entry.seq, rewind.seq, rewind.at, request.dry_run, changes
    )


class TooFarBack(InWorld, kw_only=True):
    field: str
    seq: int
    at: datetime


def _refuse(draft: Draft, cut: TooFarBack) -> RollbackResult:
    message = f"The operator has compacted the history up to {cut.at:%Y-%m-%d %H:%M:%S} UTC, seq {cut.seq}."
    raise Invalid(cut.field, f"{message} No rollback goes further back.", earliest_seq=cut.seq)


# Under the rollback's own name, which is a part of its receipts.
refuse_rewind = replace(inner_command()(_refuse), name=rewind_world.name)
