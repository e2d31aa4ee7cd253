"""A command on its way through the engine, and how it ended."""

import time
from collections.abc import Awaitable, Callable
from hashlib import blake2b
from typing import Any, Generic, TypeVar

import msgspec
from msgspec import Struct, field

from worlds.core.errors import Refusal
from worlds.core.inputs import Input
from worlds.core.operations import Operation
from worlds.core.seats import Actor

T = TypeVar("T")
Loader = Callable[[int], Awaitable[None]]
"""Is given the seq after which the command will be decided."""

encode = msgspec.json.Encoder().encode
_encode_canonically = msgspec.json.Encoder(order="deterministic").encode
# Copying one is quicker than making one.
_HASH = blake2b(digest_size=16)


class Outcome(Struct, Generic[T], frozen=True, gc=False):
    """An answer ready to send. `T` is the type that its body encodes."""

    status: int
    body: bytes
    replayed: bool = False
    retry_after: int | None = None


def refused(refusal: Refusal, correlation_id: str) -> Outcome[T]:
    body = encode(refusal.body(correlation_id))
    return Outcome(refusal.status, body, retry_after=refusal.details.get("retry_after"))


def internal_error() -> Refusal:
    return Refusal(500, "internal_error", "The server met a fault of its own. Its log has the cause.")


def _unanswered(outcome: Outcome[Any]) -> None:
    raise AssertionError("The job was never submitted.")


class Job(Struct, eq=False):
    """One command with its caller. A retry has the same `receipt_key` and the same `fingerprint`."""

    operation: Operation
    request: Input
    actor: Actor
    request_id: str | None = None
    correlation_id: str = ""
    load: Loader | None = None
    same_as: object = None
    """What a retry must repeat, if not the request itself."""
    strict: bool = False
    """Whether a member's 404 is remembered like a refusal by a game rule."""

    # The rest follow from those, or are the engine's to set.
    world_id: str = ""
    receipt_key: bytes = b""
    fingerprint: bytes = b""
    reads_storage: bool = False
    is_heavy: bool = False
    """Whether it is known to take, or to wait, too long for a batch."""
    made_at: float = field(default_factory=time.monotonic)
    on_done: Callable[[Outcome[Any]], None] = _unanswered

    def __post_init__(self) -> None:
        operation = self.operation
        self.world_id = operation.world_of(self.request)
        self.reads_storage = self.load is not None or operation.recalls is not None
        self.is_heavy = operation.heavy
        if self.request_id is not None:
            key, fingerprint = _HASH.copy(), _HASH.copy()
            key.update(f"{self.world_id}\0{self.actor.id}\0{self.request_id}".encode())
            fingerprint.update(_encode_canonically((operation.name, self.same_as or self.request)))
            self.receipt_key, self.fingerprint = key.digest(), fingerprint.digest()
