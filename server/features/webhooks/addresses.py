"""Keeps webhooks away from the networks around the server."""

import asyncio
import socket
from collections.abc import Awaitable, Callable
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

from httpcore2 import AsyncNetworkBackend, AsyncNetworkStream, ConnectError, ConnectTimeout

from server.settings import Settings, StartupError

Address = IPv4Address | IPv6Address
Resolver = Callable[[str], Awaitable[list[str]]]

GLOBAL_UNICAST = ip_network("2000::/3")
NAT64 = ip_network("64:ff9b::/96")
# `is_global` passes these on some or all Pythons: protocol assignments, tunnels, and Azure's host agent.
NOT_PUBLIC = [
    ip_network(network)
    for network in (
        "192.0.0.0/24",
        "192.88.99.0/24",
        "168.63.129.16/32",
        "2001::/23",
        "2002::/16",
        "3fff::/20",
    )
]


class AddressRefused(ConnectError):
    def __init__(self) -> None:
        super().__init__(
            "Webhooks may not reach this address. The operator can allow it with --webhook-allow."
        )


class Reach:
    """The addresses that webhooks may connect to."""

    def __init__(self, settings: Settings) -> None:
        self._public = settings.webhook_reach == "public"
        try:
            self._allowed = [ip_network(network, strict=False) for network in settings.webhook_allow]
        except ValueError as failure:
            raise StartupError(f"--webhook-allow: {failure}.") from None

    @property
    def is_empty(self) -> bool:
        return not (self._public or self._allowed)

    def includes(self, text: str) -> bool:
        address = ip_address(text)
        if isinstance(address, IPv6Address):
            address = address.ipv4_mapped or address
        return any(address in network for network in self._allowed) or (self._public and _is_public(address))

    def rules_out(self, host: str) -> bool:
        """What can be told without a look-up. It is a courtesy to the GM: `GuardedNetwork` decides."""
        if host.rstrip(".").rpartition(".")[2] == "localhost":
            return not (self.includes("127.0.0.1") or self.includes("::1"))
        with suppress(OSError):
            host = socket.inet_ntoa(socket.inet_aton(host))  # 0x7f.1 and the like
        try:
            return not self.includes(host)
        except ValueError:
            return False


def _is_public(address: Address) -> bool:
    if address in NAT64:
        address = IPv4Address(int(address) & 0xFFFF_FFFF)
    if address.version == 6 and address not in GLOBAL_UNICAST:
        return False
    return address.is_global and not address.is_multicast and not any(address in net for net in NOT_PUBLIC)


async def resolve(host: str) -> list[str]:
    found = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


class GuardedNetwork(AsyncNetworkBackend):
    """Looks a name up once and connects to the very address it checked, so DNS cannot change in between."""

    def __init__(self, reach: Reach, resolver: Resolver, transport: AsyncNetworkBackend) -> None:
        self._reach = reach
        self._resolve = resolver
        self._transport = transport

    async def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,  # noqa: ASYNC109
        local_address: str | None = None,
        socket_options: Any = None,
    ) -> AsyncNetworkStream:
        if self._reach.is_empty:
            raise AddressRefused
        try:
            addresses = await self._resolve(host)
        except (OSError, UnicodeError):
            raise ConnectError("The host name was not found.") from None
        failure: Exception = AddressRefused()
        for address in filter(self._reach.includes, addresses):
            try:
                return await self._transport.connect_tcp(address, port, timeout)
            except (ConnectError, ConnectTimeout):
                failure = ConnectError("The receiver did not accept a connection.")
        raise failure
