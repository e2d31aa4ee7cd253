"""Posts one signed message to a receiver."""

import asyncio
from datetime import UTC, datetime

import httpcore2
import httpx2
from standardwebhooks import Webhook as Signer

from server.features.webhooks.addresses import GuardedNetwork

ANSWER_SECONDS = 15
CONNECT_SECONDS = 5
# An answer's body is read only so that its connection can be used again.
ANSWER_BYTES = 16_384


class Undelivered(Exception):
    """Its text is shown to the GM."""

    def __init__(self, reason: str, *, gone: bool = False) -> None:
        super().__init__(reason)
        self.gone = gone
        """Whether the receiver asked for no more."""


class Sender:
    """It follows no redirect and uses no proxy: either would connect to an address that was not checked."""

    def __init__(self, network: GuardedNetwork) -> None:
        self._pool = httpcore2.AsyncConnectionPool(
            network_backend=network, max_connections=None, max_keepalive_connections=32, keepalive_expiry=2
        )

    async def send(self, url: str, secret: str, message_id: str, body: bytes) -> None:
        """Returns if the receiver answered 2xx, and raises `Undelivered` otherwise."""
        now = datetime.now(UTC)
        target = httpx2.URL(url)
        headers = {
            "host": target.netloc.decode(),
            "content-type": "application/json",
            "user-agent": "Worldkeep",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": Signer(secret).sign(message_id, now, body.decode()),
        }
        status = None
        try:
            async with (
                asyncio.timeout(ANSWER_SECONDS),
                self._pool.stream(
                    "POST",
                    httpcore2.URL(
                        scheme=target.raw_scheme,
                        host=target.raw_host,
                        port=target.port,
                        target=target.raw_path,
                    ),
                    headers=list(headers.items()),
                    content=body,
                    extensions={"timeout": {"connect": CONNECT_SECONDS}},
                ) as answer,
            ):
                status, read = answer.status, 0
                async for chunk in answer.aiter_stream():
                    if (read := read + len(chunk)) > ANSWER_BYTES:
                        break
        except (
            OSError,
            httpcore2.NetworkError,
            httpcore2.TimeoutException,
            httpcore2.ProtocolError,
        ) as failure:
            if status is None:
                raise Undelivered(_explain(failure)) from None
        if not 200 <= status < 300:
            hint = " Redirects are not followed." if 300 <= status < 400 else ""
            raise Undelivered(f"The receiver answered {status}.{hint}", gone=status == 410)

    async def close(self) -> None:
        await self._pool.aclose()


def _explain(failure: Exception) -> str:
    if isinstance(failure, TimeoutError | httpcore2.TimeoutException):
        return "The receiver did not answer in time."
    if isinstance(failure, httpcore2.ConnectError) and str(failure):
        return str(failure)[:200]
    # A protocol error quotes what it read, which is not the GM's to see.
    return "The connection ended without an HTTP answer."
