"""The library's front: a transport, with the typed calls and live worlds."""

from collections.abc import AsyncIterator, Awaitable, Callable
from functools import cached_property
from typing import Any, cast

from worldkeep_client.live import LiveWorld
from worldkeep_client.models import SignedIn
from worldkeep_client.operations import Api
from worldkeep_client.streams import SILENCE_SECONDS
from worldkeep_client.transport import Transport


class Client(Transport):
    """Speaks to one server as one caller. Use it in `async with`. Pass an agent's token, or sign in."""

    @cached_property
    def api(self) -> Api:
        return Api(self)

    async def call(self, method: str, route: str, **parts: Any) -> Any:
        """An answer that signs someone in makes them the caller."""
        answer = await super().call(method, route, **parts)
        if isinstance(answer, dict) and {"access_token", "refresh_token"} <= answer.keys():
            self.adopt(cast(SignedIn, answer))
        return answer

    def follow(
        self, world_id: str, *, sse: bool = False, silence_seconds: float = SILENCE_SECONDS
    ) -> LiveWorld:
        """The watchdog drops a connection from which nothing has come for `silence_seconds`."""
        return LiveWorld(self, world_id, sse, silence_seconds)

    async def paged(
        self, read: Callable[..., Awaitable[Any]], *path: str, **query: Any
    ) -> AsyncIterator[Any]:
        """Every entry of a list: `async for item in client.paged(client.api.list_items, world_id)`."""
        while True:
            page = await read(*path, **query)
            for entry in page["items"]:
                yield entry
            if not page["next_cursor"]:
                return
            query["cursor"] = page["next_cursor"]
