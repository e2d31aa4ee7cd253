"""The adapters are made up, and nothing here connects to them."""

import pytest
from ifaddr import IP, Adapter

from server.addresses import greeting, link_url
from server.cli.wiring import open_node
from server.settings import Settings

ADAPTERS = {
    "lo": ["127.0.0.1", ("::1", 0, 0)],
    "docker0": ["172.17.0.1"],
    "VirtualBox Host-Only Ethernet Adapter": ["192.168.56.1"],
    "eth0": ["169.254.3.4", ("fe80::1", 0, 2)],
    "wlan0": ["10.0.0.7", ("fd00::7", 0, 0)],
}


@pytest.fixture(autouse=True)
def adapters(monkeypatch):
    found = [Adapter(name, name, [IP(ip, 24, name) for ip in ips]) for name, ips in ADAPTERS.items()]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: found)
    return found


@pytest.mark.parametrize(
    ("flags", "url"),
    [
        ({}, "http://127.0.0.1:8000"),
        ({"host": "0.0.0.0"}, "http://10.0.0.7:8000"),
        ({"host": "::"}, "http://[fd00::7]:8000"),
        ({"host": "192.168.56.1"}, "http://192.168.56.1:8000"),
        ({"host": "0.0.0.0", "public_url": "https://play.example.org/"}, "https://play.example.org"),
    ],
)
def test_links_lead_where_others_can_follow(flags, url):
    assert link_url(Settings(**flags)) == url


def test_a_server_on_all_interfaces_prints_its_addresses(adapters):
    settings = Settings(host="0.0.0.0")
    hosts = [line.split("//")[1].split(":")[0] for line in greeting(settings).splitlines()]
    assert hosts == ["127.0.0.1", "10.0.0.7", "192.168.56.1", "172.17.0.1", "10.0.0.7"]
    del adapters[1:]
    assert greeting(settings) == "Worldkeep is at http://127.0.0.1:8000"
    assert link_url(settings) == "http://127.0.0.1:8000"


async def test_a_node_makes_its_links_with_the_network_address(tmp_path):
    async with open_node(Settings(host="0.0.0.0", data=str(tmp_path))) as node:
        assert node.engine.environment.public_url == "http://10.0.0.7:8000"
