"""Undoing some commands and leaving the rest. Like rollback, it is written once over changes in general."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from msgspec import Struct, structs

from worlds.admin.history import ChangeRecord, record_of, with_rights_of
from worlds.admin.invariants.nearby import faults_made_by
from worlds.core.draft import Draft
from worlds.core.entities import KIND_OF, Change, Entity, identical
from worlds.core.errors import Conflict, Invalid, Refusal
from worlds.core.events import Entry, Event, event
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.pacing import paced, paced_sorted
from worlds.core.projection import Witness
from worlds.core.state import Past, State
from worlds.economy.offers.lapsing import end_offers_altered_by
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.table.entities.characters import Character, Sheet
from worlds.table.entities.items import ITEM, Item
from worlds.table.entities.members import find_member
from worlds.table.items.room import height_of

MOST_CHANGES = 20_000
MOST_NAMED = 20
Changes = dict[str, Change[Any]]


class Undoing:
    """Whole commands to undo, each with what it changed in the game. It holds a bounded number of changes.

    A `refusal` is raised only when the command runs, so that a retry still gets its first answer.
    """

    def __init__(self, *, skip_undone: bool = False) -> None:
        self.skip_undone = skip_undone
        """Whether to pass over commands of which nothing is left, as when they were undone before."""
        self.commands: dict[int, tuple[list[int], Changes]] = {}
        self.refusal: Refusal | None = None
        self._count = 0

    def take(self, command: list[Entry]) -> None:
        changes: Changes = {}
        for entry in command:
            for change in entry.changes:
                if change.kind.game:
                    first = changes.get(change.id, change)
                    changes[change.id] = Change(change.kind, change.id, first.before, change.after)
        self._count += len(changes)
        if command[0].seq == 1:
            if not self.skip_undone:
                self.refusal = Invalid("seqs", "The making of the world cannot be undone.")
        elif self._count > MOST_CHANGES:
            message = f"At most {MOST_CHANGES:,} changes are undone at once. Undo fewer, or roll back."
            self.refusal = Conflict("limit_reached", message, limit="reverted_changes")
        elif changes:
            self.commands[command[0].seq] = [entry.seq for entry in command], changes

    def stored_ids(self) -> set[str]:
        """Of the entities that may live only in the database."""
        every = (change for _, changes in self.commands.values() for change in changes.values())
        return {change.id for change in every if change.kind.resident}


@event("world.reverted")
class Reverted(LedgerEvent, frozen=True):
    """The GM undid the entries `seqs`. Only GMs get them."""

    seqs: tuple[int, ...]

    def shown_to(self, witness: Witness) -> Event:
        return self if witness.sight.is_gm else Reverted(())

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("rollback")


class Revert(InWorld, kw_only=True):
    undoing: Undoing
    dry_run: bool = False


class RevertResult(Struct):
    """`seq` is the new entry's. It is null for a dry run, and if there was nothing to undo."""

    seq: int | None
    seqs: list[int]
    dry_run: bool
    changes: list[ChangeRecord]


@inner_command(heavy=True, recalls=lambda request: request.undoing.stored_ids())
def revert_commands(draft: Draft, request: Revert) -> RevertResult:
    if request.undoing.refusal:
        raise request.undoing.refusal
    seqs, changes = _reversal(draft, request.undoing)
    if not changes:
        return RevertResult(None, [], request.dry_run, [])
    # What comes back is treated as in a rollback, but the rest of the game keeps its time.
    draft.rewound_to = draft.now
    # Deletions come first, so that a full world has room for what returns.
    for change in paced_sorted(changes.values(), key=lambda change: change.after is not None):
        if change.after is not None:
            draft.put(change.after)
        elif change.before is not None:
            draft.delete(change.before)
    # Before any reaction runs: those would mend a broken reference by changing what others did.
    if faults := faults_made_by(draft.world, changes) or list(_nested_too_deep(draft, changes)):
        raise _breaking_a_rule(draft, changes, faults)
    for change in paced(changes.values()):
        if change.kind is ITEM:
            end_offers_altered_by(draft, change, spared_ids=changes)
    entry = draft.emit(Reverted(tuple(seqs))).entry
    if request.dry_run:
        draft.discard()
    records = [record_of(change) for change in entry.changes]
    return RevertResult(None if request.dry_run else entry.seq, seqs, request.dry_run, records)


def _reversal(draft: Draft, undoing: Undoing) -> tuple[list[int], Changes]:
    """Winds each entity back through the commands, the newest first, as long as it is as each one left it.

    Commands that do not fit were undone before if, followed back, they lead to how things are anyway.
    """
    seqs: list[int] = []
    wound: Changes = {}
    unexplained: Changes = {}
    moved_on: set[str] = set()

    def version(entity_id: str) -> Entity | None:
        return wound[entity_id].after if entity_id in wound else draft.get(entity_id)

    for first_seq in sorted(undoing.commands, reverse=True):
        command_seqs, changes = undoing.commands[first_seq]
        misfits = {c.id for c in paced(changes.values()) if not _alike(version(c.id), c.after)}
        if not misfits and unexplained.keys().isdisjoint(changes):
            seqs += command_seqs
            for change in paced(changes.values()):
                now = draft.get(change.id)
                wound[change.id] = Change(
                    change.kind, change.id, now, _as_it_returns(draft, now, change.before)
                )
            continue
        moved_on |= misfits.difference(unexplained)
        for change in paced(changes.values()):
            later = unexplained.get(change.id)
            if later is None or _alike(later.before, change.after):
                unexplained[change.id] = change
                if undoing.skip_undone and _alike(version(change.id), change.before):
                    del unexplained[change.id]
    if unexplained:
        in_the_way = [each for each in unexplained.values() if each.id in moved_on] or list(
            unexplained.values()
        )
        named = _named(draft.world, (draft.get(each.id) or each.after or each.before for each in in_the_way))
        names = ", ".join(each["name"] for each in named) + ("…" if len(in_the_way) > len(named) else ".")
        message = f"Nothing can be undone, as these have changed since: {names}"
        raise Conflict("changed_since", message, in_the_way=named, count=len(in_the_way))
    return sorted(seqs), {key: change for key, change in paced(wound.items()) if change.is_real}


def _alike(now: Entity | None, then: Entity | None) -> bool:
    """The same but for rights, which are no part of the game, and for when it was last touched."""
    then = with_rights_of(now, then)
    if now is not None and then is not None and hasattr(now, "updated_at"):
        then = structs.replace(then, updated_at=now.updated_at)
    return identical(now, then)


def _as_it_returns(draft: Draft, now: Entity | None, goal: Entity | None) -> Entity | None:
    goal = with_rights_of(now, goal)
    if isinstance(goal, Character) and goal.user_id and find_member(draft.world, goal.user_id) is None:
        return structs.replace(goal, user_id=None)
    return goal


def _nested_too_deep(draft: Draft, changes: Changes) -> Iterator[str]:
    """The depth is the operator's limit, so no invariant knows it."""
    for change in paced(changes.values()):
        if isinstance(item := change.after, Item) and (
            not change.before or change.before.holder != item.holder
        ):
            depth, holder = height_of(draft.world, item), item.holder
            while box := draft.world.find(Item, holder.id):
                depth, holder = depth + 1, box.holder
            if depth > draft.limits.container_depth:
                yield f"item {item.id} is inside too many containers"


def _breaking_a_rule(draft: Draft, changes: Changes, faults: list[str]) -> Conflict:
    past, ids = Past(draft.world, changes), re.compile(rf"{draft.world.id}[\w-]*")
    mentioned = dict.fromkeys(each for fault in faults[:MOST_NAMED] for each in ids.findall(fault))
    named = _named(past, (past.get(each) or draft.get(each) for each in mentioned))
    names = {each["entity_id"]: f'"{each["name"]}"' for each in named}
    message = f"Nothing can be undone, as the result would break a rule: {faults[0]}."
    message = ids.sub(lambda found: names.get(found[0], found[0]), message)
    return Conflict("changed_since", message, in_the_way=named, count=len(named), faults=faults[:MOST_NAMED])


def _named(state: State, entities: Iterable[Entity | None]) -> list[dict[str, str]]:
    return [
        {"entity_type": KIND_OF[type(each)].name, "entity_id": each.id, "name": _name_of(state, each)}
        for each in list(filter(None, entities))[:MOST_NAMED]
    ]


def _name_of(state: State, entity: Entity) -> str:
    if isinstance(entity, Sheet):
        return f"{entity.name}'s purse or sheet"
    subject = state.find(Sheet, entity.sheet_id) if isinstance(entity, Character) else entity
    names = (getattr(subject, field, None) for field in ("name", "display_name", "item_name", "item_key"))
    return next(filter(None, names), f"the {KIND_OF[type(entity)].name.replace('_', ' ')}")
