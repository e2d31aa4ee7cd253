"""Argon2id hashing, kept off the event loop."""

import asyncio
import unicodedata
from collections.abc import Callable
from typing import Annotated, TypeVar

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from argon2.profiles import RFC_9106_LOW_MEMORY
from msgspec import Meta

from worlds.core.errors import Refusal

T = TypeVar("T")
Password = Annotated[str, Meta(max_length=1024)]
NewPassword = Annotated[str, Meta(min_length=8, max_length=1024)]

# A hash takes 64 MiB and a core, both of which games need too.
HASHES_AT_ONCE = 2
HASHES_WAITING = 100


class Passwords:
    def __init__(self) -> None:
        self._hasher = PasswordHasher.from_parameters(RFC_9106_LOW_MEMORY)
        self._turns = asyncio.Semaphore(HASHES_AT_ONCE)
        self._waiting = 0

    async def hash(self, password: str) -> str:
        return await self._in_turn(lambda: self._hasher.hash(_normalized(password)))

    async def verify(self, password: str, stored_hash: str | None) -> bool:
        """Takes as long without a stored hash, so that timing does not tell which accounts exist."""
        if stored_hash is None:
            await self.hash(password)
            return False
        try:
            return await self._in_turn(lambda: self._hasher.verify(stored_hash, _normalized(password)))
        except VerificationError:
            return False

    async def _in_turn(self, work: Callable[[], T]) -> T:
        if self._waiting >= HASHES_WAITING:
            raise Refusal(503, "overloaded", "Too many people are signing in. Try again.", retry_after=2)
        self._waiting += 1
        try:
            async with self._turns:
                return await asyncio.to_thread(work)
        finally:
            self._waiting -= 1


def _normalized(password: str) -> str:
    """Keyboards differ in how they spell an accented letter."""
    return unicodedata.normalize("NFKC", password)
