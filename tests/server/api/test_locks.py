"""Locks over every transport. The rules are in tests/worlds/table."""

import pytest

from tests.support.operations import as_request, as_socket_command
from tests.support.table import in_hand, transfer_body


@pytest.mark.parametrize("locked", ["world", "places", "groups", "characters"])
def test_no_route_and_no_transport_forgets_the_lock(sqlite_table, locked):
    table, mira = sqlite_table, sqlite_table.mira
    lantern, knife = table.add_item(), table.add_item("Knife", in_hand(mira, "left"))
    shut, ajar, safe = (table.add_container(lid=lid) for lid in ({}, {"is_open": True}, {"locked": True}))
    take = transfer_body(lantern, table.floor, in_hand(mira))
    commands = [
        ("POST /transfers", [], take),
        ("POST /transfers/batch", [], {"transfers": [take]}),
        ("POST /items/{}/open", [shut["id"]], {}),
        ("POST /items/{}/open", [safe["id"]], {"force": True}),
        ("POST /items/{}/close", [ajar["id"]], {}),
        ("PATCH /items/{}", [knife["id"]], {"name": "Fang"}),
        ("PATCH /sheets/{}", [mira.sheet_id], {"name": "Mira the Bold"}),
        ("PATCH /characters/{}", [mira.character_id], {"current_place_id": table.add_place()["id"]}),
        ("PATCH /characters/{}", [mira.character_id], {"right_hand_item_id": lantern["id"]}),
        ("PATCH /characters/{}", [mira.character_id], {"left_hand_item_id": None}),
    ]
    group = table.gm.post(f"{table.path}/groups", {"name": "Party"})
    table.gm.post(f"/groups/{group['id']}/members", {"character_id": mira.character_id})
    ids = {"places": table.place["id"], "groups": group["id"], "characters": mira.character_id}
    table.gm.post(f"{table.path}/lock", {} if locked == "world" else {"scope": {locked: [ids[locked]]}})

    socket, before = table.socket(mira), table.snapshot()
    for command in commands:
        mira.call(*as_request(*command), error="world_locked")
        assert socket.command(*as_socket_command(table.server, *command))["status"] == 423, command
    assert table.snapshot() == before
