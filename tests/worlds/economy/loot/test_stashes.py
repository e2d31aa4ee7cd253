"""The party's stash, and exits: the two things that are seen from somewhere else."""

from tests.support.table import VAULT, in_bag, in_place, inside


def log(user, stash):
    lines = user.list(f"/groups/{stash['id']}/stash-log")
    return [
        (each["character_name"], each["direction"], each["name"], each["money"] or each["quantity"])
        for each in lines
    ]


def test_members_reach_the_stash_from_anywhere_until_they_leave(dungeon):
    gm, mira, tobin = dungeon.gm, dungeon.mira, dungeon.tobin
    wren = dungeon.add_player("Wren", dungeon.add_place())
    stash = dungeon.add_stash(mira, wren)
    watchers = [dungeon.socket(user) for user in (mira, tobin, wren)]
    (arrows,) = dungeon.grant(in_bag(mira), arrow=9)
    dungeon.move(mira, arrows, stash)
    dungeon.move(wren, arrows, in_bag(wren), quantity=4)
    dungeon.move(tobin, arrows, in_bag(tobin), error="not_found")
    dungeon.drop(tobin, 1, stash, "not_found")
    heap = dungeon.drop(mira, 51, stash)["item"]
    dungeon.do(mira, "share", heap, character_ids=[mira.character_id, wren.character_id])
    assert (dungeon.money(wren), dungeon.at(stash, wren)) == ((1025, 0), [("Arrow", 5), ("Coins", 1)])
    assert log(wren, stash) == [
        ("Mira", "out", "Coins", 50),
        ("Mira", "in", "Coins", 51),
        ("Wren", "out", "Arrow", 4),
        ("Mira", "in", "Arrow", 9),
    ]
    assert watchers[1].names == []

    gm.post(f"{dungeon.path}/lock", {"scope": {"characters": [wren.character_id]}})
    dungeon.take_all(wren, stash, "world_locked")
    gm.delete(f"/groups/{stash['id']}/members/{wren.character_id}")
    gm.post(f"/groups/{stash['id']}/members", {"character_id": tobin.character_id})
    wren.get(f"/groups/{stash['id']}/stash-log", error="not_found")
    assert (
        dungeon.at(stash, wren),
        len(tobin.list(f"{dungeon.path}/items", holder=f"group:{stash['id']}")),
    ) == ([], 2)
    for watcher in watchers:
        watcher.assert_agrees()


def test_the_log_tells_each_member_only_what_they_noticed(dungeon):
    gm, mira, wren = dungeon.gm, dungeon.mira, dungeon.add_player("Wren", vision=1)
    stash = dungeon.add_stash(mira, wren)
    watcher = dungeon.socket(mira)
    dungeon.add_item("Needle", stash, visibility=3)
    dungeon.add_item("Viper", inside(dungeon.add_container("Box", stash, lid={})))
    assert [[line[2] for line in log(user, stash)] for user in (gm, wren, mira)] == [
        ["Viper", "Box", "Needle"],
        ["Box", "Needle"],
        ["Box"],
    ]
    (told,) = gm.post(f"{dungeon.path}/noticers", {"holder_ids": [stash["id"]]})["holders"]
    assert [each["least_visibility"] for each in told["characters"]] == [6, 2]
    mira.assert_never_received("Needle", "Viper")
    dungeon.edit_sheet(mira, vision=1)
    watcher.assert_agrees()


def test_nothing_leaves_a_stash_that_is_deposit_only(dungeon):
    mira = dungeon.mira
    stash = dungeon.add_stash(mira, stash="deposit_only")
    box = dungeon.add_container("Box", stash)
    heap = dungeon.drop(mira, 10, inside(box))["item"]
    dungeon.move(mira, heap, in_bag(mira), error="forbidden")
    for verb in ("collect", "share"):
        dungeon.do(mira, verb, heap, "forbidden")
    for source in (stash, inside(box)):
        dungeon.take_all(mira, source, "forbidden")
    dungeon.move(dungeon.gm, heap, in_bag(mira))


def test_a_stash_is_not_closed_over_what_it_holds(dungeon):
    gm, stash = dungeon.gm, dungeon.add_stash(dungeon.mira)
    lamp, path = dungeon.add_item(holder=stash), f"/groups/{stash['id']}"
    gm.patch(path, {"stash": "none"}, error="not_empty")
    gm.delete(path, error="not_empty")
    assert "stash" not in gm.patch(f"{path}?contents=spill", {"stash": "none"})
    assert dungeon.holder_of(lamp) == VAULT
    dungeon.move(gm, lamp, stash, error="no_stash")


def test_players_walk_only_through_exits_which_show_hidden_places(dungeon):
    gm, mira, tavern = dungeon.gm, dungeon.mira, dungeon.place
    lair = dungeon.add_place("Lair", hidden=True)
    cellar, street = dungeon.add_place("Cellar", exits=[lair["id"]]), dungeon.add_place("Street")
    dungeon.add_item("Hoard", in_place(lair))
    watchers = [dungeon.socket(user) for user in (mira, dungeon.tobin)]
    gm.patch(f"/places/{tavern['id']}", {"exits": [cellar["id"]]})
    assert (mira.get(f"/places/{cellar['id']}")["exits"], "exits" in street) == ([], False)
    dungeon.walk(mira, street, "no_exit")
    dungeon.walk(mira, lair, "not_found")
    mira.assert_never_received("Lair", lair["id"])
    dungeon.walk(mira, cellar)
    assert mira.get(f"/places/{lair['id']}")["name"] == "Lair"
    dungeon.walk(mira, tavern, "no_exit")
    dungeon.walk(mira, tavern, by=gm)
    for path, patch in (
        (lair, {"hidden": False}),
        (lair, {"hidden": True}),
        (tavern, {"exits": [lair["id"]]}),
    ):
        gm.patch(f"/places/{path['id']}", patch)
        for watcher in watchers:
            watcher.assert_agrees()
    gm.delete(f"/places/{lair['id']}?contents=delete")
    assert gm.get(f"/places/{cellar['id']}")["exits"] == []
    gm.patch(f"/places/{tavern['id']}", {"exits": None})
    dungeon.walk(mira, street)
    mira.assert_never_received("Hoard")


def test_the_stash_goes_with_a_character_to_its_next_player(dungeon):
    mira, tobin = dungeon.mira, dungeon.tobin
    stash = dungeon.add_stash(mira)
    dungeon.add_item("Gem", stash)
    watchers = [dungeon.socket(mira), dungeon.socket(tobin)]
    dungeon.gm.patch(f"/characters/{mira.character_id}", {"user_id": tobin.id})
    assert [dungeon.at(stash, player) for player in (mira, tobin)] == [[], [("Gem", 1)]]
    for watcher in watchers:
        watcher.assert_agrees()
