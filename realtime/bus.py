"""Hints between nodes, over Redis. Any of them may be lost, so nothing may depend on one arriving."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import structlog
from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

TIMEOUT_SECONDS = 1
RECONNECT_SECONDS = 0.5
QUIET_SECONDS = 3

log = structlog.get_logger()


class Bus:
    """One connection to Redis. While Redis is away hints are dropped, and publishing one raises nothing."""

    def __init__(self, url: str, namespace: str) -> None:
        """Raises ValueError for a URL that is not Redis's. It connects when first used."""
        self.client = Redis.from_url(
            url,
            socket_timeout=TIMEOUT_SECONDS,
            socket_connect_timeout=TIMEOUT_SECONDS,
            # One more try gets past a pooled connection that died with the last Redis process.
            retry=Retry(NoBackoff(), 1),
        )
        self.connected = False
        self._namespace = namespace
        self._said_away = False

    def key(self, name: str) -> str:
        """Several clusters can share one Redis."""
        return f"worldkeep:{self._namespace}:{name}"

    @contextmanager
    def if_reachable(self) -> Iterator[None]:
        """Gives up the rest of the block when Redis fails."""
        try:
            yield
        except (RedisError, OSError) as failure:
            if not self._said_away:
                self._said_away = True
                log.warning("redis_unavailable", cause=type(failure).__name__)

    async def publish(self, hint: bytes) -> None:
        if self.connected:
            with self.if_reachable():
                await self.client.publish(self.key("hints"), hint)

    async def listen(self, on_hint: Callable[[bytes], None], on_connect: Callable[[], None]) -> None:
        """Returns a moment after the connection is lost."""
        with self.if_reachable():
            async with self.client.pubsub() as channel:
                await channel.subscribe(self.key("hints"))
                try:
                    pinged = False
                    # Silence is normal, but silence after a ping is a dead connection.
                    while (message := await channel.get_message(timeout=QUIET_SECONDS)) or not pinged:
                        pinged = message is None
                        if message is None:
                            await channel.ping()
                        elif message["type"] == "message":
                            on_hint(message["data"])
                        elif message["type"] == "subscribe":
                            self.connected, self._said_away = True, False
                            log.info("redis_connected")
                            on_connect()
                    raise TimeoutError
                finally:
                    self.connected = False
        await asyncio.sleep(RECONNECT_SECONDS)

    async def close(self) -> None:
        await self.client.aclose()
