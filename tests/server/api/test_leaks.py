"""Nothing hidden crosses a real socket. The rules are in tests/worlds/table."""

import json

from tests.support.table import in_bag, in_hand, inside, transfer_body


def test_an_onlooker_sees_a_sword_leave_the_floor_and_not_its_stowing(table):
    sword, onlooker = table.add_item("Sword"), table.socket(table.tobin)
    table.move(table.mira, sword, in_hand(table.mira))
    table.move(table.mira, sword, in_bag(table.mira))
    [event] = onlooker.catch_up().events
    assert event["data"]["to"]["id"] == table.mira.character_id
    assert event["changes"]["remove"] == {"items": [sword["id"]]}


def test_no_secret_reaches_a_player_by_a_side_door(table):
    gm, mira = table.gm, table.mira
    streams = [table.socket(mira), table.sse(mira)]
    first_seq = streams[0].seq
    hawk, lair = table.add_player("Hawk", vision=0), table.add_place("SECRET lair", hidden=True)
    key = table.add_item("SECRET key", visibility=1)
    lid = {"locked": True, "key_item_id": key["id"], "freeze_on_open": "place"}
    chest = table.add_container("Chest", lid=lid, gm_notes="SECRET note")
    loot = table.add_item("SECRET loot", inside(chest))
    jar = table.add_container("Jar", lid={"is_open": True, "capacity": 1})
    lodger = table.add_item("SECRET lodger", inside(jar), visibility=0)
    held = [table.add_item("SECRET blade", in_hand(table.tobin)) for _ in range(2)]
    villain = table.add_character("SECRET villain", place=lair)
    party = gm.post(f"{table.path}/groups", {"name": "Party"})
    cabal = gm.post(f"{table.path}/groups", {"name": "SECRET cabal"})
    for group, character in [(party, mira.character), (cabal, villain), (cabal, table.tobin.character)]:
        gm.post(f"/groups/{group['id']}/members", {"character_id": character["id"]})
    for path in (f"/places/{table.place['id']}", f"/sheets/{mira.sheet_id}", f"/items/{jar['id']}"):
        gm.patch(path, {"gm_notes": "SECRET note"})
    gm.patch(f"/sheets/{table.tobin.sheet_id}", {"name": "Tobin II", "attributes": {"SECRET": 1}})
    scope = {"places": [lair["id"]], "groups": [cabal["id"]], "characters": [villain["id"]]}
    gm.post(f"{table.path}/lock", {"scope": scope})

    pebble = table.add_item("Pebble", gm_notes="SECRET note")
    for to in (inside(jar), inside(chest), in_hand(table.tobin), in_hand(table.tobin, "left")):
        assert mira.request("POST", "/transfers", transfer_body(pebble, table.floor, to)).is_client_error
    mira.post(f"/items/{chest['id']}/open", {}, error="container_locked")
    for _ in range(2):
        table.move(mira, pebble, in_bag(mira), source=table.floor, request_id="replayed")
    table.move(gm, key, in_bag(hawk), keep_visibility=True)
    gm.patch(f"/characters/{hawk.character_id}", {"current_place_id": lair["id"]})
    mira.post(f"/items/{chest['id']}/open", {"force": True}, status=202)

    for path in ("", "/snapshot", "/places", "/groups", "/sheets", "/characters", "/items", "/members"):
        mira.request("GET", table.path + path)
    for path in (
        "/worlds",
        f"/items/{chest['id']}",
        f"/items/{jar['id']}",
        f"/characters/{table.tobin.character_id}",
    ):
        mira.get(path)
    for stream in (*streams, table.socket(mira, since=first_seq)):
        stream.catch_up()
    unseen = [key, loot, lodger, lair, villain, cabal, *held]
    mira.assert_never_received("SECRET", "gm_notes", "key_item_id", "freeze_on_open")
    mira.assert_never_received(*(entity["id"] for entity in unseen))
    assert "SECRET" in json.dumps(table.snapshot())
