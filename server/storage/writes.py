"""All that one commit writes, as statements that either database can run."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from server.storage import schema
from server.storage.codec import encode, encode_entry
from server.storage.schema import ENTRIES_PER_BLOCK
from worlds.core.draft import Draft
from worlds.core.entities import Entity, Kind
from worlds.core.pacing import paced, paced_sorted, spend
from worlds.core.paging import to_microseconds

Values = tuple[Any, ...]


class Receipt(NamedTuple):
    key: bytes
    fingerprint: bytes
    at: int
    status: int
    body: bytes
    """Packed."""
    world_id: str | None


_RECEIPT_BODY = Receipt._fields.index("body")


class Insert(NamedTuple):
    """`INSERT INTO table (columns) VALUES rows tail`."""

    table: str
    columns: tuple[str, ...]
    rows: Sequence[Values]
    tail: str = ""


class Delete(NamedTuple):
    table: str
    column: str
    keys: Sequence[str]


def insert_sql(insert: Insert, source: str, verb: str = "INSERT") -> str:
    columns = ", ".join(f'"{name}"' for name in insert.columns)
    return f"{verb} INTO {insert.table} ({columns}) {source} {insert.tail}"


ENTITY_COLUMNS = ("id", "world_id", "kind", "created_at", "resident", "folder", "due_at", "body")
# Setting an indexed column rewrites its index even if the value is the same, so most updates leave them out.
REWRITE = "ON CONFLICT (id) DO UPDATE SET body = excluded.body"
REFILE = REWRITE + "".join(f", {name} = excluded.{name}" for name in ENTITY_COLUMNS[3:-1])


def filing(kind: Kind[Any], entity: Entity) -> tuple[int, bool, str | None, int | None]:
    """The indexed columns of an entity's row: created_at, resident, folder and due_at."""
    resident = kind.is_resident(entity)
    due = kind.due(entity) if kind.due and resident else None
    folder = kind.folder(entity) if kind.folder else None
    return to_microseconds(entity.created_at), resident, folder, None if due is None else to_microseconds(due)


# A commit above either is large: on SQLite it goes through the backlog, in pieces of at most about this size.
PIECE_ROWS = 2_000
PIECE_BYTES = 2 * 1024 * 1024
# Ids are random. Unsorted, each piece would write every page of these tables' indexes again.
_KEYS = {"entities": itemgetter(0), "mentions": itemgetter(1)}


def pieces(statements: Iterable[Insert | Delete]) -> Iterator[Insert | Delete]:
    """The same statements in the same order, cut so that none takes long."""
    for statement in statements:
        if isinstance(statement, Delete):
            for start in range(0, len(statement.keys), PIECE_ROWS):
                yield statement._replace(keys=statement.keys[start : start + PIECE_ROWS])
            continue
        if len(statement.rows) > PIECE_ROWS and statement.table in _KEYS:
            statement = statement._replace(rows=paced_sorted(statement.rows, _KEYS[statement.table]))
        body = statement.columns.index("body") if "body" in statement.columns else None
        start = size = 0
        for end, row in enumerate(statement.rows, 1):
            size += 0 if body is None else len(row[body])
            if end - start == PIECE_ROWS or size >= PIECE_BYTES or end == len(statement.rows):
                yield statement._replace(rows=statement.rows[start:end])
                spend(end - start)
                start, size = end, 0


class Writes:
    """The rows of one commit. It holds each command whole or not at all, and each entity as last changed."""

    def __init__(self) -> None:
        self.receipts: dict[bytes, Values] = {}
        """Each with the fields of a `Receipt`."""
        self.touches_deadline = False
        self.commands = 0
        self.size = 0
        """The bytes of the bodies of all entries, entities and receipts."""
        self._heads: dict[str, Values] = {}
        self._journal: list[Values] = []
        self._mentions: list[Values] = []
        self._actor_blocks: set[Values] = set()
        self._entities: dict[str, Values | None] = {}
        self._refiled: set[str] = set()
        self._derived: defaultdict[Any, list[Any]] = defaultdict(list)
        self.deleted_worlds: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._journal or self.receipts)

    @property
    def is_large(self) -> bool:
        files = (row for kind, rows in self._derived.items() if "body" in kind._fields for row in rows)
        size = self.size + sum(len(row.body) for row in files)
        return bool(self.deleted_worlds) or size > PIECE_BYTES or len(self._mentions) > PIECE_ROWS

    def add(
        self, draft: Draft, at: int, receipt: Values | None, admit: Callable[[Draft, int], None] | None = None
    ) -> None:
        """Takes a command that was decided at the microsecond `at`. If it raises, nothing was taken.

        `admit` is given the bytes that the command would write, and may refuse it.
        """
        world_id = draft.world.id
        journal: list[Values] = []
        mentions: list[Values] = []
        entities: dict[str, Values | None] = {}
        size = len(receipt[_RECEIPT_BODY]) if receipt else 0
        for scene in draft.scenes:
            entry = scene.entry
            seq, body = entry.seq, encode_entry(entry)
            size += len(body)
            journal.append((world_id, seq, at, entry.ends_command, body))
            kinds: tuple[Kind[Any], ...] = ()
            for change in entry.changes:
                kind, key, before, after = change.kind, change.id, change.before, change.after
                mentions.append((world_id, key, seq))
                if kind not in kinds:
                    kinds += (kind,)
                    mentions.append((world_id, kind.name, seq))
                    if kind.due:
                        self.touches_deadline = True
                if after is None:
                    entities[key] = None
                    continue
                body = encode(after)
                size += len(body)
                # A rollback can put an older entity in the place of one made again under the same id.
                if (
                    kind.resident
                    or kind.folder
                    or kind.due
                    or not before
                    or before.created_at != after.created_at
                ):
                    entities[key] = (key, world_id, kind.name, *filing(kind, after), body)
                    self._refiled.add(key)
                else:
                    entities[key] = (
                        key,
                        world_id,
                        kind.name,
                        to_microseconds(after.created_at),
                        True,
                        None,
                        None,
                        body,
                    )
        if admit:
            admit(draft, size)
        self.size += size
        if receipt:
            self.receipts[receipt[0]] = receipt
        if not journal:
            return
        self.commands += 1
        self._journal += journal
        self._mentions += mentions
        for values in journal:
            self._actor_blocks.add((world_id, draft.actor.id, values[1] // ENTRIES_PER_BLOCK))
        self._entities |= entities
        self._heads[world_id] = world_id, seq, at
        for row in draft.rows:
            self._derived[type(row)].append(row)
        if world_id not in draft.world.entities:
            self.deleted_worlds.append(world_id)

    def take_replacements(self, later: "Writes") -> None:
        """Takes the next commit's statements that have a `tail`, and its deletions of entities."""
        self._heads |= later._heads
        self._actor_blocks |= later._actor_blocks
        self._entities |= later._entities
        self._refiled |= later._refiled

    def heads(self) -> dict[str, int]:
        return {world_id: seq for world_id, seq, _ in self._heads.values()}

    def statements(self) -> Iterator[Insert | Delete]:
        new_head = "ON CONFLICT (id) DO UPDATE SET seq = excluded.seq, at = excluded.at"
        yield Insert("journal", ("world_id", "seq", "at", "ends_command", "body"), self._journal)
        yield Insert("worlds", ("id", "seq", "at"), list(self._heads.values()), new_head)
        yield Insert("mentions", ("world_id", "subject", "seq"), self._mentions)
        blocks = list(self._actor_blocks)
        yield Insert("actor_blocks", ("world_id", "actor_id", "block"), blocks, "ON CONFLICT DO NOTHING")
        refiled, rewritten, deleted = [], [], []
        for key, row in paced(self._entities.items()):
            if row is None:
                deleted.append(key)
            elif key in self._refiled:
                refiled.append(row)
            else:
                rewritten.append(row)
        yield Insert("entities", ENTITY_COLUMNS, refiled, REFILE)
        yield Insert("entities", ENTITY_COLUMNS, rewritten, REWRITE)
        yield Delete("entities", "id", deleted)
        for row_type, rows in self._derived.items():
            yield Insert(row_type.table, row_type._fields, rows)
        yield Insert("receipts", Receipt._fields, list(self.receipts.values()))
        if self.deleted_worlds:
            for table in reversed(schema.metadata.sorted_tables):
                if "world_id" in table.columns:
                    yield Delete(str(table.name), "world_id", self.deleted_worlds)
