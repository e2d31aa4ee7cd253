"""The addresses at which others on this machine's networks can reach a server."""

from ipaddress import IPv4Address, IPv6Address, ip_address

import ifaddr

from server.settings import Settings

# Adapters of containers, virtual machines and tunnels, which a phone on the same Wi-Fi cannot reach.
VIRTUAL = (
    "docker",
    "br-",
    "veth",
    "virbr",
    "vmnet",
    "vbox",
    "tun",
    "utun",
    "tailscale",
    "wg",
    "zt",
    "bridge",
)
VIRTUAL_WORDS = ("virtual", "vmware", "vpn")


def network_urls(settings: Settings) -> list[str]:
    """None unless the server listens on all interfaces. The likeliest to be a home network's comes first."""
    if settings.host not in ("0.0.0.0", "::"):
        return []
    version, ranks = 6 if settings.host == "::" else 4, dict[IPv4Address | IPv6Address, tuple[bool, ...]]()
    try:
        adapters = list(ifaddr.get_adapters())
    except OSError:  # A sandbox may forbid the question.
        return []
    for adapter in adapters:
        name = adapter.nice_name.lower()
        is_virtual = name.startswith(VIRTUAL) or any(word in name for word in VIRTUAL_WORDS)
        for each in adapter.ips:
            address = ip_address(each.ip if isinstance(each.ip, str) else each.ip[0])
            if address.version == version and not (address.is_loopback or address.is_link_local):
                ranks[address] = is_virtual, not address.is_private, not str(address).startswith("192.168.")
    hosts = [f"[{each}]" if version == 6 else str(each) for each in sorted(ranks, key=ranks.__getitem__)]
    return [f"http://{host}:{settings.port}" for host in hosts]


def link_url(settings: Settings) -> str:
    """Where the links that are meant for other people point."""
    return settings.base_url if settings.public_url else next(iter(network_urls(settings)), settings.base_url)


def greeting(settings: Settings) -> str:
    """What a server prints when it starts."""
    lines = [f"Worldkeep is at {settings.base_url}"]
    if urls := network_urls(settings):
        lines += [f"On your network it is at {url}" for url in urls]
        lines.append(f"Invitations lead to {link_url(settings)}. To change that, set --public-url.")
    return "\n".join(lines)
