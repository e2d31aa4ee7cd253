"""What a SQLite server remembers of the commits that it has put in the spool."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from server.storage import spool
from server.storage.writes import Delete, Insert, Receipt, Values, Writes

# Rows are unpacked about this many at a time, so that they are still in the processor's cache when filed.
ROWS_AT_ONCE = 256


class PackedCommit:
    """A commit as a row of the spool."""

    def __init__(self, writes: Writes) -> None:
        self.writes = writes
        self.parts = [(each, spool.pack_one(each)) for each in writes.statements()]
        self.body = spool.join([part for _, part in self.parts])


class Spooled:
    """Agrees with the rows of the spool, so that neither a batch nor filing has to read them back.

    New rows are kept packed. As objects they would scatter over the heap, which slows every command. Of the
    rows that replace each other, only the last is kept.
    """

    def __init__(self) -> None:
        self.heads: dict[str, int] = {}
        self.rows = self.size = 0
        self._latest = Writes()
        self._appended: defaultdict[str, list[bytes]] = defaultdict(list)
        self._receipts: dict[bytes, bytes] = {}
        """Each key with the packed statement that holds its receipt."""

    def add(self, commit: PackedCommit) -> None:
        self.rows += 1
        self.size += len(commit.body)
        self.heads.update(commit.writes.heads())
        self._latest.take_replacements(commit.writes)
        for statement, part in commit.parts:
            if isinstance(statement, Insert) and statement.rows and not statement.tail:
                self._appended[statement.table].append(part)
                if statement.table == "receipts":
                    self._receipts.update(dict.fromkeys(commit.writes.receipts, part))

    def receipts(self, keys: Sequence[bytes]) -> dict[bytes, Receipt]:
        """Those with these keys, and perhaps others."""
        parts = {self._receipts[key] for key in self._receipts.keys() & keys}
        return {row[0]: Receipt(*row) for part in parts for row in spool.unpack_insert(part).rows}

    def statements(self) -> Iterator[Insert | Delete]:
        """They leave the tables as the spool's own would."""
        for parts in self._appended.values():
            rows: list[Values] = []
            for number, part in enumerate(parts, 1):
                statement = spool.unpack_insert(part)
                rows += statement.rows
                if len(rows) >= ROWS_AT_ONCE or number == len(parts):
                    yield statement._replace(rows=rows)
                    rows = []
        yield from self._latest.statements()
