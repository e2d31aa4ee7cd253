"""A node's link to the others."""

import hmac
import secrets
from collections.abc import Awaitable, Callable

from realtime.bus import Bus
from realtime.hub import Hub
from server.auth.accounts.service import Accounts
from server.auth.rate_limits import RateLimiter
from server.cluster.peers import Peers
from server.cluster.presence import Presence
from server.engine.engine import Engine
from server.settings import StartupError


class ClusterLink:
    """Joins a node to the others on its database. It carries hints and presence, never game state."""

    def __init__(
        self, url: str, engine: Engine, hub: Hub, accounts: Accounts, rate_limiter: RateLimiter
    ) -> None:
        try:
            # Nodes on one database share its secret, and so find each other.
            self.bus = Bus(url, hmac.digest(accounts.secret, b"cluster", "sha256").hex()[:12])
        except ValueError:
            raise StartupError("The Redis URL cannot be read. Write it as redis://host:6379.") from None
        node_id = secrets.token_hex(8)
        self.presence = Presence(node_id, self.bus, hub)
        self._peers = Peers(node_id, self.bus, engine, hub, accounts, rate_limiter)

    def tasks(self) -> list[Callable[[], Awaitable[None]]]:
        """Each waits for its own work, and is to be run again as soon as it returns."""
        return [self._listen, self._peers.tell, self._peers.catch_up, self.presence.announce]

    async def _listen(self) -> None:
        await self.bus.listen(self._peers.hear, on_connect=self.presence.renew)

    async def close(self) -> None:
        await self.bus.close()
