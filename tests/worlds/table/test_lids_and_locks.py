import pytest

from tests.support.table import in_bag, in_hand, in_place, inside, transfer_body, worn_by


def open_lid(user, container, force=False, **expected):
    return user.post(f"/items/{container['id']}/open", {"force": force}, **expected)


def lock_state(table):
    return table.gm.get(table.path)["lock_state"]


def can_play(table, player):
    """Whether the player may move something within their own bag."""
    item = table.add_item("Pebble", in_bag(player))
    answer = player.request("POST", "/transfers", transfer_body(item, in_bag(player), worn_by(player)))
    assert answer.status_code in (200, 423), answer.text
    return answer.is_success


def test_a_new_container_is_closed_unlocked_and_harmless(table):
    lid = table.add_item("Box", type="container")["container"]
    assert lid == {
        "is_open": False,
        "locked": False,
        "key_item_id": None,
        "capacity": None,
        "freeze_on_open": "none",
    }


def test_opening_shows_the_container_and_its_contents_to_all_there(table):
    hawk = table.add_player("Hawk", vision=0)
    nook = table.add_container("Nook", lid={}, visibility=2)
    gem, onlooker = table.add_item("Gem", inside(nook)), table.socket(table.tobin)
    answer = open_lid(hawk, nook, status=200)
    assert (answer["outcome"], answer["item"]["visibility"]) == ("opened", 10)
    onlooker.wait_for("item.opened")
    assert set(onlooker.state["items"]) == {nook["id"], gem["id"]}

    table.tobin.post(f"/items/{nook['id']}/close", {})
    onlooker.wait_for("item.closed")
    assert set(onlooker.state["items"]) == {nook["id"]}
    open_lid(hawk, table.add_item("Rock"), error="not_a_container")


@pytest.mark.parametrize("carried", [in_hand, in_bag, worn_by, "in a pouch"])
def test_a_locked_chest_opens_for_whoever_carries_its_key(table, carried):
    key = table.add_item("Key")
    chest = table.add_container(lid={"locked": True, "key_item_id": key["id"]})
    open_lid(table.mira, chest, error="container_locked")
    pouch = table.add_container("Pouch", in_bag(table.mira))
    table.move(table.mira, key, carried(table.mira) if callable(carried) else inside(pouch))
    open_lid(table.tobin, chest, error="container_locked")
    assert open_lid(table.mira, chest)["item"]["container"]["is_open"]


def test_forcing_a_lock_waits_for_the_gms_ruling(table):
    chest, gm_screen = table.add_container(lid={"locked": True}), table.socket(table.gm)
    elsewhere = table.add_player("Wren", table.add_place())
    assert open_lid(table.mira, chest, force=True, status=202)["outcome"] == "awaiting_gm"
    gm_screen.wait_for("world.freeze")
    assert not table.gm.get(f"/items/{chest['id']}")["container"]["is_open"]
    assert [can_play(table, player) for player in (table.mira, table.tobin, elsewhere)] == [
        False,
        False,
        True,
    ]

    assert open_lid(table.gm, chest, force=True)["outcome"] == "opened"
    table.gm.post(f"{table.path}/unlock", {"scope": {"places": [table.place["id"]]}})
    assert can_play(table, table.mira)


@pytest.mark.parametrize(("scope", "state"), [("place", "partial"), ("world", "full")])
def test_a_trap_springs_once_and_only_for_a_player(table, scope, state):
    coffer, socket = table.add_container(lid={"freeze_on_open": scope}), table.socket(table.tobin)
    open_lid(table.gm, coffer)
    assert lock_state(table) == "none"
    for expected in (state, "none"):
        table.mira.post(f"/items/{coffer['id']}/close", {})
        open_lid(table.mira, coffer)
        assert lock_state(table) == expected
        table.gm.post(f"{table.path}/unlock", {})
    assert socket.catch_up().names.count("world.freeze") == 1
    socket.assert_agrees()


def test_locks_add_up_and_come_off_one_by_one(table):
    cellar = table.add_place()
    players = [table.mira, table.tobin, table.add_player("Wren", cellar), table.add_player("Ash")]
    group = table.gm.post(f"{table.path}/groups", {"name": "Scouts"})
    table.gm.post(f"/groups/{group['id']}/members", {"character_id": table.tobin.character_id})
    sockets = [table.socket(player) for player in players]
    scopes = [
        {"characters": [table.mira.character_id]},
        {"groups": [group["id"]]},
        {"places": [cellar["id"]]},
    ]

    def after(verb, scope=None):
        table.gm.post(f"{table.path}/{verb}", {"scope": scope} if scope else {})
        return lock_state(table), [can_play(table, player) for player in players]

    assert after("lock", scopes[0]) == ("partial", [False, True, True, True])
    assert after("lock", scopes[1]) == ("partial", [False, False, True, True])
    assert after("lock", scopes[2]) == ("partial", [False, False, False, True])
    assert after("unlock", scopes[0]) == ("partial", [True, False, False, True])
    assert after("lock") == ("full", [False] * 4)
    assert after("unlock") == ("none", [True] * 4)
    for socket in sockets:
        socket.assert_agrees()
        assert {"world.locked", "world.unlocked"} <= set(socket.names)


def test_a_free_character_cannot_reach_into_a_lock(table):
    cellar, gift = table.add_place(), table.add_item("Gift")
    scope = {"places": [cellar["id"]], "characters": [table.tobin.character_id]}
    table.gm.post(f"{table.path}/lock", {"scope": scope})
    table.move(table.mira, gift, in_hand(table.tobin), error="world_locked")
    walk = {"current_place_id": cellar["id"]}
    table.mira.patch(f"/characters/{table.mira.character_id}", walk, error="world_locked")
    table.move(table.gm, gift, in_place(cellar))
    table.move(table.gm, gift, in_hand(table.tobin))


def test_the_lock_on_the_whole_world_can_be_lifted_alone(table):
    gm = table.gm
    screen = table.socket(table.tobin)
    gm.post(f"{table.path}/lock", {"scope": {"characters": [table.mira.character_id]}})
    gm.post(f"{table.path}/lock", {})
    gm.post(f"{table.path}/unlock", {"scope": {"world": False}}, error="validation_error")
    assert not can_play(table, table.tobin)
    assert gm.post(f"{table.path}/unlock", {"scope": {"world": True}})["lock_state"] == "partial"
    assert (can_play(table, table.mira), can_play(table, table.tobin)) == (False, True)
    assert screen.wait_for("world.unlocked")["data"]["scope"]["world"] is True
    screen.assert_agrees()


def test_a_key_counts_only_where_its_carrier_sees_it(table):
    mira, key = table.mira, table.add_item("Key")
    lid = {"locked": True, "key_item_id": key["id"]}
    box, chest = table.add_container("Box", lid=lid), table.add_container("Chest", lid=lid)
    table.move(table.gm, key, inside(box))
    table.move(mira, box, in_hand(mira))
    for locked in (box, chest):
        mira.post(f"/items/{locked['id']}/open", {}, error="container_locked")
    table.gm.post(f"/items/{box['id']}/open", {"force": True})
    table.gm.patch(f"/items/{key['id']}", {"visibility": 1})
    mira.post(f"/items/{chest['id']}/open", {}, error="container_locked")
    table.gm.patch(f"/items/{key['id']}", {"visibility": 10})
    assert mira.post(f"/items/{chest['id']}/open", {})["outcome"] == "opened"
