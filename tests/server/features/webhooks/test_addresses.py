"""The resolver and the transport are substitutes: nothing here looks up a name or opens a connection."""

import httpcore2
import pytest

from server.features.webhooks.addresses import GuardedNetwork, Reach
from server.features.webhooks.sender import Sender, Undelivered
from server.settings import Settings, StartupError

PUBLIC = "93.184.216.34"
NO_CONTENT = b"HTTP/1.1 204 No Content\r\nconnection: close\r\n\r\n"


class Internet(httpcore2.AsyncNetworkBackend):
    """Each look-up takes the next of `answers`. Records what would have been connected to."""

    def __init__(self, *answers, reply=NO_CONTENT, down=(), **settings):
        self.answers, self.reply, self.down = list(answers), reply, down
        self.reach = Reach(Settings(**settings))
        self.connected, self.tls_names = [], []

    async def resolve(self, host):
        return self.answers.pop(0)

    async def connect_tcp(self, host, port, *_):
        self.connected.append(host)
        if host in self.down:
            raise httpcore2.ConnectError
        stream = httpcore2.AsyncMockStream([self.reply])

        async def start_tls(ssl_context, server_hostname, **_):
            self.tls_names.append(server_hostname)
            return stream

        stream.start_tls = start_tls
        return stream

    async def post(self, url="http://hooks.example/in"):
        sender = Sender(GuardedNetwork(self.reach, self.resolve, self))
        try:
            await sender.send(url, "whsec_c2VjcmV0c2VjcmV0", "message", b"{}")
        finally:
            await sender.close()


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "127.9.9.9", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "100.64.0.1"),
        *("169.254.1.1", "192.0.0.192", "198.18.0.1", "224.0.0.1", "240.0.0.1", "255.255.255.255"),
        *("::1", "::", "fe80::1%eth0", "fd00::1", "fec0::1", "ff0e::1", "::ffff:10.0.0.1", "::10.0.0.1"),
        *("64:ff9b::10.0.0.1", "2002:a00:1::", "2001::1"),
    ],
)
async def test_an_address_that_is_not_public_is_never_connected_to(address):
    internet = Internet([address])
    with pytest.raises(Undelivered, match="--webhook-allow"):
        await internet.post()
    assert internet.connected == []


@pytest.mark.parametrize("address", [PUBLIC, "2606:2800:220:1::1", f"64:ff9b::{PUBLIC}"])
async def test_the_checked_address_is_connected_to_and_the_certificate_must_fit_the_name(address):
    internet = Internet([address])
    await internet.post("https://hooks.example/in")
    assert (internet.connected, internet.tls_names) == ([address], ["hooks.example"])


async def test_a_name_that_turns_private_is_refused_from_then_on():
    internet = Internet([PUBLIC], ["10.0.0.1"])
    await internet.post()
    with pytest.raises(Undelivered):
        await internet.post()
    assert internet.connected == [PUBLIC]


async def test_of_several_addresses_only_the_public_ones_are_tried():
    internet = Internet(["10.0.0.1", "93.184.216.35", "127.0.0.1", PUBLIC], down=["93.184.216.35"])
    await internet.post()
    assert internet.connected == ["93.184.216.35", PUBLIC]


async def test_a_redirect_is_a_failure_and_is_not_followed():
    moved = b"HTTP/1.1 307 Moved\r\nlocation: http://other.example/\r\ncontent-length: 0\r\n\r\n"
    internet = Internet([PUBLIC], [PUBLIC], reply=moved)
    with pytest.raises(Undelivered, match="307"):
        await internet.post()
    assert internet.connected == [PUBLIC]


async def test_what_a_receiver_says_is_not_passed_on():
    with pytest.raises(Undelivered) as failure:
        await Internet([PUBLIC], reply=b"private banner\r\n\r\n").post()
    assert "banner" not in str(failure.value)


async def test_the_operator_may_allow_a_network():
    internet = Internet(["10.1.2.3"], ["10.2.0.1"], webhook_allow=("10.1.0.0/16",))
    await internet.post()
    with pytest.raises(Undelivered):
        await internet.post()
    assert internet.connected == ["10.1.2.3"]


@pytest.mark.parametrize(("allowed", "look_ups_left"), [((), 1), (("10.0.0.0/8",), 0)])
async def test_the_operator_may_rule_out_public_addresses_too(allowed, look_ups_left):
    internet = Internet([PUBLIC], webhook_reach="allowed", webhook_allow=allowed)
    with pytest.raises(Undelivered):
        await internet.post()
    assert (internet.connected, len(internet.answers)) == ([], look_ups_left)


def test_a_host_that_is_plainly_private_is_known_without_a_look_up():
    private = ["localhost", "app.localhost.", "127.1", "0x7f.1", "2130706433", "::1", "10.0.0.1"]
    assert list(filter(Reach(Settings()).rules_out, [*private, "hooks.example", PUBLIC])) == private
    assert not Reach(Settings(webhook_allow=("127.0.0.1",))).rules_out("localhost")


def test_a_mistyped_network_stops_the_start():
    with pytest.raises(StartupError, match="--webhook-allow"):
        Reach(Settings(webhook_allow=("10.0.0/8",)))
