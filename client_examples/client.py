"""The Python library by method and path, with a stream that you loop over.

A command is retried under one request_id, so it takes effect once. A stream resumes from the last `seq`
that it saw, so no event is missed or repeated. `worldkeep_client.Client` adds typed calls and callbacks.
"""

from collections.abc import AsyncGenerator
from typing import Any, cast

from worldkeep_client import Json, Refused, Transport, View, messages
from worldkeep_client.transport import ATTEMPTS, WORTH_RETRYING, back_off

__all__ = ["ATTEMPTS", "WORTH_RETRYING", "Client", "Json", "Refused", "View", "back_off"]


class Client(Transport):
    """Use it in `async with`. Pass an agent's token, or sign in as a person."""

    def __init__(self, url: str, token: str = "") -> None:
        super().__init__(url, token, attempts=ATTEMPTS)

    async def sign_in(self, way: str, **credentials: str) -> None:
        """`sign_in("login", email=…, password=…)`, or `sign_in("link", token=…)` for the demo."""
        self.adopt(await self.call("POST", f"/auth/{way}", body=credentials))

    async def get(self, path: str, **params: Any) -> Json:
        return cast(Json, await self.call("GET", path, query=params))

    async def command(self, method: str, path: str, body: Json | None = None, request_id: str = "") -> Json:
        """Raises Refused. After any other error, calling again with the same `request_id` is safe."""
        return cast(Json, await self.call(method, path, body=body, request_id=request_id))

    def follow(self, view: View, sse: bool = False) -> AsyncGenerator[Json, None]:
        """Yields each message once it is applied to `view`. Ends only by Refused, when access is lost."""
        return messages(self, view, sse)
