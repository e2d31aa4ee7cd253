"""A command on its way through the engine, and how it ended."""

import time
from collections.abc import Awaitable, Callable
from hashlib import blake2b
from typing import Generic, TypeVar

import msgspec
from msgspec import Struct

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


class Job:
    """One command with its caller. A retry has the same `receipt_key` and the same `fingerprint`."""

    __slots__ = (
        "actor",
        "correlation_id",
        "fingerprint",
        "is_heavy",
        "load",
        "made_at",
        "on_done",
        "operation",
        "reads_storage",
        "receipt_key",
        "request",
        "request_id",
        "strict",
        "world_id",
    )
    on_done: Callable[[Outcome[object]], None]

    def __init__(
        self,
        operation: Operation,
        request: Input,
        actor: Actor,
        request_id: str | None = None,
        correlation_id: str = "",
        load: Loader | None = None,
        same_as: object = None,
        *,
        strict: bool = False,
    ) -> None:
        self.operation = operation
        self.request = request
        self.actor = actor
        self.request_id = request_id
        self.correlation_id = correlation_id
        self.load = load
        self.reads_storage = load is not None or operation.recalls is not None
        self.strict = strict
        """Whether a member's 404 is remembered like a refusal by a game rule."""
        self.is_heavy = operation.heavy
        """Whether it is known to take, or to wait, too long for a batch."""
        self.made_at = time.monotonic()
        self.world_id = operation.world_of(request)
        self.receipt_key = self.fingerprint = b""
        if request_id is not None:
            key, fingerprint = _HASH.copy(), _HASH.copy()
            key.update(f"{self.world_id}\0{actor.id}\0{request_id}".encode())
            fingerprint.update(_encode_canonically((operation.name, same_as or request)))
            self.receipt_key, self.fingerprint = key.digest(), fingerprint.digest()
