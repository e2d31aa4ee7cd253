"""One call of an operation, as a service sees it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from msgspec import Struct
from starlette.requests import HTTPConnection

from server.auth.identity import Identity
from server.engine.jobs import Job, Loader, Outcome
from worlds.core.inputs import Input
from worlds.core.operations import Handler, Operation, Options, declare
from worlds.core.reader import Reader
from worlds.core.seats import Actor
from worlds.core.state import World

if TYPE_CHECKING:
    from server.node import Node


T = TypeVar("T")


class Call(Struct):
    """One request for an operation, decoded and with its caller known, whichever transport brought it."""

    node: Node
    operation: Operation
    request: Input
    identity: Identity | None
    """None only for a public operation called without a valid token."""
    correlation_id: str
    request_id: str | None = None
    scope: Any = None
    """The ASGI scope of the request, or of the socket that carried the command."""
    strict: bool = False
    """Whether the caller asked for a 404 to be remembered under the request_id."""
    upload: bytes = b""
    response_headers: list[tuple[bytes, bytes]] = []
    """Sent with the answer over HTTP, even with a refusal."""
    media_type: str | None = None
    """Set by a service whose answer is not of its operation's usual type."""

    @property
    def actor(self) -> Actor:
        assert self.identity is not None
        return self.identity.actor

    @property
    def connection(self) -> HTTPConnection:
        """Headers, cookies and the client's address."""
        return HTTPConnection(self.scope)

    @property
    def address(self) -> str:
        client = self.connection.client
        return client.host if client else ""

    async def read(self) -> Reader:
        """The operation's world, up to date, if the caller is admitted. It moves on at any `await`."""
        world = await self.node.engine.world(self.operation.world_of(self.request))
        return self.reader_of(world)

    def reader_of(self, world: World) -> Reader:
        reader = Reader(world, self.actor, self.node.settings.limits)
        self.operation.admit(reader, self.request)
        return reader

    async def read_in_slices(self, work: Callable[[Reader], T]) -> T:
        """Like `read`, for work on the world that may be long."""
        world = await self.node.engine.world(self.operation.world_of(self.request))
        return await self.node.hub.slices.run(world.id, lambda: work(self.reader_of(world)))

    async def in_slices(self, work: Callable[[], T]) -> T:
        """Runs long work that touches no world, taking turns with other callers' work."""
        return await self.node.hub.slices.run(f"for {self.identity.actor.id if self.identity else ''}", work)

    async def run(
        self, command: Operation, request: Input, *, load: Loader | None = None, same_as: object = None
    ) -> Outcome[Any]:
        """Submits a command as this caller with this request_id, and waits for its commit.

        `load` runs just before the command is decided, while nothing else can change its world. A retry
        is recognised by `same_as`, which by default is the request itself.
        """
        job = Job(
            command,
            request,
            self.actor,
            self.request_id,
            self.correlation_id,
            load,
            same_as,
            strict=self.strict,
        )
        return await self.node.engine.run(job)


def service(method: str, path: str, **options: Unpack[Options]) -> Callable[[Handler], Handler]:
    """Declares `async handler(call, input)`, an operation that needs I/O.

    For `Who.MEMBER` and `Who.GM` the caller is admitted to the world first. A handler that returns an
    `Outcome` annotates it as `Outcome[ItsBody]`, for the OpenAPI document.
    """
    return declare("service", method, path, options)
