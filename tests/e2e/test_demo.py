from server.ops.demo.building import UNFINISHED
from tests.support.demo import demo_links, demo_users
from tests.support.table import in_hand, transfer_body


def by_name(user, world_id, kind):
    return {entity["name"]: entity for entity in user.snapshot(world_id)[kind]}


def test_the_demos_mystery_can_be_solved_and_a_restart_keeps_the_game(start_server, database):
    server = start_server("--demo", database=database, dev=False, rate_limit=None)
    gm, mira, tobin = demo_users(server)
    [world] = gm.list("/worlds")
    places, items = (by_name(gm, world["id"], kind) for kind in ("places", "items"))
    character = by_name(mira, world["id"], "characters")[mira.name]
    key, chest, coffer = (items[name] for name in ("Barnacled key", "Sea chest", "Verdigris coffer"))

    def walk_to(place):
        mira.patch(f"/characters/{character['id']}", {"current_place_id": places[place]["id"]})

    assert by_name(tobin, world["id"], "characters")["Odo Bramblewick"]["type"] == "NPC"
    tobin.assert_never_received(key["id"], "Smugglers")
    walk_to("The Inn's Cellar")
    mira.post(f"/items/{chest['id']}/open", {}, error="container_locked")
    walk_to("The Drowned Bell")
    mira.post("/transfers", transfer_body(key, key["holder"], in_hand(character)))
    walk_to("The Inn's Cellar")
    body = {"type": "item", "id": items["Drowned smuggler"]["id"]}
    looted = mira.post("/take-all", {"from": body})
    assert ({each["name"] for each in looted["taken"]}, looted["money"]) == (
        {"Longsword", "Cloudy vial"},
        1180,
    )
    assert items["Cloudy vial"]["identity"]["item_key"] == "healing-draught"
    assert by_name(tobin, world["id"], "items")["Coins"]["holder"]["type"] == "group"
    mira.post(f"/items/{chest['id']}/open", {})
    assert "chapel" in by_name(mira, world["id"], "items")["Waterstained logbook"]["description"]
    walk_to("The Tide Chapel")
    mira.post(f"/items/{coffer['id']}/open", {})
    assert gm.get(f"/worlds/{world['id']}")["lock_state"] == "partial"

    played, old_links = gm.snapshot(world["id"]), demo_links(server)
    server.restart()
    assert not set(demo_links(server)) & set(old_links)
    server.caller().post("/auth/link", {"token": old_links[0].partition("#link=")[2]}, status=401)
    gm = demo_users(server)[0]
    assert [gm.snapshot(listed["id"]) for listed in gm.list("/worlds")] == [played]
    server.assert_audit_passes()


def test_a_demo_whose_building_was_cut_short_is_built_again(start_server):
    server = start_server("--demo")
    gm = demo_users(server)[0]
    [world] = gm.list("/worlds")
    gm.patch(f"/worlds/{world['id']}", {"name": UNFINISHED})
    server.restart()
    [rebuilt] = gm.list("/worlds")
    assert (rebuilt["name"], rebuilt["id"] == world["id"]) == (world["name"], False)
