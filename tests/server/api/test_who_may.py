"""Every operation, sent for real by every kind of caller, against the table in who_may.txt."""

from pathlib import Path

import pytest

from tests.support.agents import add_agent
from tests.support.models import ModelStandIn
from tests.support.operations import operations
from tests.support.props import Props
from tests.support.servers import Server
from tests.support.table import Table

LINES = Path(__file__).with_name("who_may.txt").read_text().splitlines()
(_, *CALLERS), *ROWS = (line.split() for line in LINES if line and not line.startswith("#"))
EXPECTED = {name: dict(zip(CALLERS, cells, strict=True)) for name, *cells in ROWS}
GUESTS_DIFFER = {"create_world": "403", "import_world": "403", "add_credentials": "ok"}
EVERY_SCOPE = ["read", "npc_control", "write"]
# After a success of one of these, the callers or their world are not what they were.
UNSETTLING = {"logout", "delete_me", "delete_world", "lock_world", "remove_member", "accept_invitation"}


class Cast:
    """A world, and each kind of caller at it."""

    def __init__(self, server, elsewhere, *, as_guest=False):
        table = self.table = Table(server)
        if as_guest:
            guest, character = table.add_guest("Mira"), table.mira.character
            guest.character = table.gm.patch(f"/characters/{character['id']}", {"user_id": guest.id})
            guest.sheet_id, table.mira = character["sheet_id"], guest
        table.gm.patch(
            table.path, {"trades_need_approval": True, "arena": {"enabled": True, "lobby_seconds": 0}}
        )
        self.npc = table.add_character("Odo")
        for sheet_id in (table.mira.sheet_id, self.npc["sheet_id"]):
            table.gm.patch(f"/sheets/{sheet_id}", {"purse": 1000, "bag_slots": 1000})
        self.callers = {
            "nobody": server.caller(),
            "stranger": server.user("stranger"),
            "player": table.mira,
            "gm": table.gm,
            **{
                name: add_agent(table, self.npc, scopes=name.split("+"))
                for name in (*EVERY_SCOPE, "read+write")
            },
            "foreign": add_agent(elsewhere, scopes=EVERY_SCOPE),
            "revoked": add_agent(table, self.npc, scopes=EVERY_SCOPE),
        }
        table.gm.delete(self.callers["revoked"].path)

    def props_for(self, caller):
        if caller == "player":
            return Props(self.table, self.table.mira.character, self.table.mira)
        return Props(self.table, self.npc, self.callers["npc_control"])


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    # The webhooks that are made here point back at this server.
    flags = "--webhook-allow", "127.0.0.1/32"
    with ModelStandIn() as model, Server(tmp_path_factory.mktemp("who_may"), *flags, *model.flags) as server:
        yield server


def verdict(response):
    if response.is_success:
        return "ok"
    if response.status_code in (401, 403, 404):
        return "scope" if response.json()["error"] == "insufficient_scope" else str(response.status_code)
    return response.text


def test_every_operation_is_listed(server):
    assert {operation["operationId"] for operation in operations(server).values()} == set(EXPECTED)


@pytest.mark.parametrize("as_guest", [False, True], ids=["everyone", "guest"])
def test_each_caller_may_do_exactly_what_is_listed(server, as_guest):
    elsewhere = Table(server)
    cast, surprises = Cast(server, elsewhere, as_guest=as_guest), {}
    for route, operation in operations(server).items():
        name, props = operation["operationId"], {}
        row = {"player": GUESTS_DIFFER.get(name, EXPECTED[name]["player"])} if as_guest else EXPECTED[name]
        for caller, expected in row.items():
            side = caller == "player"
            props[side] = props.get(side) or cast.props_for(caller)
            method, path, options = props[side].request(route, operation)
            answered = verdict(cast.callers[caller].request(method, path, **options))
            if answered != expected:
                surprises[name, caller] = answered
            if answered == "ok" and method != "GET":
                del props[side]
                if name in UNSETTLING or name == "add_credentials":
                    cast, props = Cast(server, elsewhere, as_guest=as_guest), {}
    assert surprises == {}
    server.assert_audit_passes()
