"""Calls over HTTP: the refresh of a sign-in, and retries under one request id."""

import asyncio
import json
import random
import uuid
from collections.abc import Callable
from typing import Any, Self
from urllib.parse import quote

import httpx

from worldkeep_client.models import ErrorCode, SignedIn

Json = dict[str, Any]

ATTEMPTS = 12
FILE_SECONDS = 600
LONGEST_WAIT_SECONDS = 60
"""A call that is told to wait longer, as by an hourly limit, is refused at once."""
CLOSING_SECONDS = 5
WORTH_RETRYING = {429, 502, 503, 504}


class Refused(Exception):
    """The server said no. `error` names the rule, such as "no_free_hand".

    After a status of 500 the command may have acted, and sending it under `request_id` again is safe.
    """

    request_id = ""

    def __init__(self, status: int, body: bytes | bytearray, retry_after: str = "") -> None:
        try:
            answer = dict(json.loads(body))
        except (TypeError, ValueError):  # A proxy's error page.
            answer = {}
        super().__init__(answer.get("message", f"HTTP {status}"))
        self.status = status
        self.error: ErrorCode | str = answer.get("error", "")
        self.details: Json = answer.get("details", {})
        self.retry_after_seconds = int(retry_after) if retry_after.isdecimal() else 0


class Unreachable(ConnectionError):
    """No attempt got through. The command may have acted, and sending it under `request_id` again is safe."""

    request_id = ""


async def back_off(attempt: int, at_least_seconds: float = 0) -> None:
    """Waits longer after each failure, with jitter so that a crowd does not come back in step."""
    await asyncio.sleep(max(at_least_seconds, min(0.1 * 2 ** min(attempt, 6), 5) * random.uniform(0.5, 1)))


class Transport:
    """Keeps one caller signed in to one server, and makes each of their commands take effect once."""

    def __init__(
        self,
        url: str,
        token: str = "",
        *,
        refresh_token: str = "",
        on_tokens: Callable[[SignedIn], object] | None = None,
        attempts: int = ATTEMPTS,
        timeout_seconds: float = 30,
    ) -> None:
        """`on_tokens` is told of each new pair, so that it can be stored. A refresh token works once."""
        self.http = httpx.AsyncClient(base_url=f"{url.rstrip('/')}/api/v1", timeout=timeout_seconds)
        self.token, self.refresh_token = token, refresh_token
        self.user: Json = {}
        self.attempts = attempts
        self._on_tokens = on_tokens
        self._refreshing = asyncio.Lock()
        self._refreshes: set[asyncio.Task[None]] = set()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Gives a refresh that is under way a moment to end, so that `on_tokens` hears of its pair."""
        try:
            if self._refreshes:
                await asyncio.wait(self._refreshes, timeout=CLOSING_SECONDS)
        finally:
            for refresh in self._refreshes:
                refresh.cancel()
            await self.http.aclose()

    @property
    def bearer(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    async def call(
        self,
        method: str,
        route: str,
        *,
        path: Json | None = None,
        query: Json | None = None,
        body: object = None,
        request_id: str = "",
    ) -> Any:
        """Raises Refused or Unreachable. Bytes are sent as a file, and a file comes back as bytes.

        `path` fills the route's braces.
        """
        for name, value in (path or {}).items():
            if str(value) in ("", ".", ".."):  # A URL drops such a segment, and would name another route.
                raise ValueError(f"{name} cannot be {value!r}.")
            route = route.replace(f"{{{name}}}", quote(str(value), safe=""))
        headers: Json = {}
        if method != "GET":
            in_body = body.get("request_id") if isinstance(body, dict) else None
            request_id = request_id or in_body or uuid.uuid4().hex
            headers = {"Idempotency-Mode": "strict"}
            if request_id != in_body:
                if request_id.isascii():  # A header holds nothing else.
                    headers["Idempotency-Key"] = request_id
                elif method != "DELETE" and not in_body and isinstance(body, dict | None):
                    body = (body or {}) | {"request_id": request_id}
                else:
                    raise ValueError(f"The request_id of this call must be ASCII, not {request_id!r}.")
        options: Json = {"json": body}
        if isinstance(body, bytes):
            headers["Content-Type"] = "application/octet-stream"
            options = {"content": body}
        if isinstance(body, bytes) or route.endswith("/export"):
            options["timeout"] = httpx.Timeout(self.http.timeout.connect, read=FILE_SECONDS)
        if given := {name: value for name, value in (query or {}).items() if value is not None}:
            options["params"] = given
        try:
            response = await self._persist(method, route, headers, options)
        except (Refused, Unreachable) as failure:
            failure.request_id = request_id
            raise
        if not response.headers.get("Content-Type", "application/json").startswith("application/json"):
            return response.content
        return response.json() if response.content else {}

    async def recover_from(self, refusal: Refused, sent_with: str) -> None:
        """Returns if another attempt may succeed, else raises. Calls that fail together share one refresh."""
        if refusal.error in ("token_expired", "missing_token") and self.refresh_token:
            refresh = asyncio.create_task(self._refresh(sent_with))
            self._refreshes.add(refresh)
            refresh.add_done_callback(self._refreshes.discard)
            # Cancelled halfway, it would lose the new pair, and sending the old token later ends the sign-in.
            await asyncio.shield(refresh)
        elif refusal.status not in WORTH_RETRYING:
            raise refusal

    async def _refresh(self, stale_token: str) -> None:
        async with self._refreshing:
            if self.token == stale_token:
                options = {"json": {"refresh_token": self.refresh_token}}
                self.adopt((await self._persist("POST", "/auth/refresh", {}, options)).json())

    async def _persist(self, method: str, route: str, headers: Json, options: Json) -> httpx.Response:
        failure: Exception | None = None
        for attempt in range(self.attempts):
            if failure:
                await back_off(attempt - 1, getattr(failure, "retry_after_seconds", 0))
            token = self.token
            try:
                response = await self.http.request(method, route, headers=self.bearer | headers, **options)
            except (httpx.UnsupportedProtocol, httpx.LocalProtocolError) as mistake:
                raise Unreachable(f"{method} {route} cannot be sent: {mistake}") from mistake
            except httpx.TransportError as lost:
                failure = lost
                continue
            if response.is_success:
                return response
            failure = Refused(response.status_code, response.content, response.headers.get("Retry-After", ""))
            is_signed_out = route == "/auth/refresh" and failure.status == 401
            if is_signed_out or failure.retry_after_seconds > LONGEST_WAIT_SECONDS:
                raise failure
            await self.recover_from(failure, token)
        raise Unreachable(f"{method} {route} did not get through in {self.attempts} attempts") from failure

    def adopt(self, signed_in: SignedIn) -> None:
        """Takes the tokens of a sign-in for the calls that follow."""
        self.token, self.refresh_token = signed_in["access_token"], signed_in["refresh_token"]
        self.user = dict(signed_in["user"])
        self.http.cookies.clear()  # Those are for browsers.
        if self._on_tokens:
            self._on_tokens(signed_in)
