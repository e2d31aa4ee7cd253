"""The commit path. It talks to the drivers directly, as it runs for every command."""

from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Collection, Sequence
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from typing import NamedTuple

from server.storage.writes import Delete, Insert, Receipt, Writes

RECEIPT_COLUMNS = ", ".join(f'"{name}"' for name in Receipt._fields)


class BatchStart(NamedTuple):
    """What a batch must know before it decides."""

    heads: dict[str, int]
    receipts: dict[bytes, Receipt]
    taken: Collection[str] = ()
    """The worlds that another node has kept for too long. The batch must leave them to a `spare`."""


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
    async def commit_large(self, world_id: str, pieces: list[Insert | Delete]) -> None:
        """Like `commit`, for one world's large writes, without keeping other commits waiting.

        Until it returns, that world's rows may be half written, and this process must not read them.
        """

    @asynccontextmanager
    async def spare(self) -> AsyncIterator["Committer"]:
        """A committer for a batch of other worlds that runs beside this one's. It waits for its worlds."""
        yield self

    @abstractmethod
    async def close(self) -> None: ...
