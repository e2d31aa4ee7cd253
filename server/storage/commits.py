"""The commit path. It talks to the drivers directly, as it runs for every command."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from contextlib import AbstractAsyncContextManager
from typing import NamedTuple

from server.storage.writes import Insert, Receipt, Writes

RECEIPT_COLUMNS = ", ".join(f'"{name}"' for name in Receipt._fields)


class BatchStart(NamedTuple):
    """What a batch must know before it decides."""

    heads: dict[str, int]
    receipts: dict[bytes, Receipt]


class Committer(ABC):
    """One batch at a time. After `StorageUnavailable`, the commit may or may not have happened."""

    @abstractmethod
    def begin(
        self, world_ids: Collection[str], receipt_keys: Sequence[bytes]
    ) -> AbstractAsyncContextManager[BatchStart]:
        """Keeps other nodes from writing to these worlds until the context ends."""

    @abstractmethod
    async def commit(self, writes: Writes) -> None:
        """Returns once it is on disk. Call it inside `begin`."""

    @abstractmethod
    async def close(self) -> None: ...


def insert_sql(insert: Insert, values: str, verb: str = "INSERT") -> str:
    columns = ", ".join(f'"{name}"' for name in insert.columns)
    return f"{verb} INTO {insert.table} ({columns}) VALUES {values} {insert.tail}"
