from tests.support.table import VAULT, in_bag, in_hand, in_place, inside, transfer_body, worn_by


def names_seen(table, user, kind="items"):
    names = sorted(entity["name"] for entity in table.snapshot(user)[kind])
    assert sorted(entity["name"] for entity in user.list(f"{table.path}/{kind}")) == names
    return names


def test_a_character_notices_what_is_more_visible_than_its_vision(table):
    for visibility in (0, 1, 5, 6, 10):
        table.add_item(f"{visibility:02}", visibility=visibility)
    assert names_seen(table, table.mira) == ["06", "10"]
    assert names_seen(table, table.add_player("Hawk", vision=0)) == ["01", "05", "06", "10"]
    assert names_seen(table, table.add_player("Mole", vision=9)) == ["10"]
    assert len(names_seen(table, table.gm)) == 5


def test_a_character_always_sees_what_it_carries_and_nobody_else_does(table):
    for holder in (in_hand, in_bag, worn_by):
        table.add_item("Carried", holder(table.mira), visibility=0)
        table.add_item("Tobin's", holder(table.tobin))
    assert names_seen(table, table.mira) == ["Carried"] * 3
    path = f"{table.path}/items"
    assert len(table.mira.list(path, holder=f"character:{table.mira.character_id}")) == 3
    table.mira.get(path, params={"holder": f"character:{table.tobin.character_id}"}, error="forbidden")
    assert table.mira.request("GET", path, params={"holder": "world"}).status_code in (403, 404)


def test_sight_goes_through_open_lids_only(table):
    chest = table.add_container("Chest")
    pouch, box = (
        table.add_container("Pouch", inside(chest)),
        table.add_container("Box", inside(chest), lid={}),
    )
    table.add_item("Gem", inside(pouch))
    table.add_item("Needle", inside(pouch), visibility=1)
    table.add_item("Letter", inside(box))
    table.add_item("Coin", inside(table.add_container("Nook", visibility=1)))
    assert names_seen(table, table.mira) == ["Box", "Chest", "Gem", "Pouch"]
    assert [item["name"] for item in table.mira.get(f"/items/{pouch['id']}")["contents"]] == ["Gem"]
    assert table.mira.get(f"/items/{box['id']}")["contents"] is None
    assert [item["name"] for item in table.gm.get(f"/items/{box['id']}")["contents"]] == ["Letter"]


def test_a_closed_container_looks_the_same_full_or_empty(table):
    box, socket = table.add_container("Box", lid={}), table.socket(table.mira)
    empty = table.mira.get(f"/items/{box['id']}")
    table.add_item("Letter", inside(box))
    assert table.mira.get(f"/items/{box['id']}") == empty
    assert socket.catch_up().events == []


def test_a_player_sees_the_union_of_what_their_characters_see(table):
    lair = table.add_place("Lair", hidden=True)
    table.add_character("Hawk", table.mira, lair, vision=0)
    table.add_item("Lantern")
    table.add_item("Ring in the tavern", visibility=1)
    table.add_item("Ring in the lair", in_place(lair), visibility=1)
    assert names_seen(table, table.mira) == ["Lantern", "Ring in the lair"]
    assert names_seen(table, table.mira, "places") == ["Lair", "Tavern"]
    assert names_seen(table, table.tobin, "places") == ["Tavern"]


def test_a_member_without_a_character_sees_only_the_map(table):
    table.add_item()
    snapshot = table.snapshot(table.add_member())
    assert [place["name"] for place in snapshot["places"]] == ["Tavern"]
    assert snapshot["items"] == snapshot["characters"] == snapshot["sheets"] == []


def test_a_player_sees_who_is_there_but_not_their_sheet(table):
    table.add_character("Rat", place=table.add_place())
    table.gm.post(f"{table.path}/sheets", {"name": "Dragon", "is_template": True})
    assert names_seen(table, table.mira, "characters") == ["Mira", "Tobin"]
    assert names_seen(table, table.mira, "sheets") == ["Mira"]
    tobin = table.mira.get(f"/characters/{table.tobin.character_id}")
    assert (tobin["name"], tobin["type"], tobin["user_id"]) == ("Tobin", "PC", table.tobin.id)
    table.mira.assert_never_received(table.tobin.sheet_id)


def test_an_unseen_end_of_a_transfer_is_null(table):
    lair = table.add_place("Lair", hidden=True)
    crown, socket = table.add_item("Crown", VAULT), table.socket(table.mira)
    table.move(table.gm, crown, table.floor)
    table.move(table.gm, crown, in_place(lair))
    arrival, departure = socket.catch_up().events
    assert (arrival["data"]["from"], departure["data"]["to"]) == (None, None)
    table.mira.assert_never_received(lair["id"])


def test_walking_and_sharper_eyes_bring_things_into_sight(table):
    cellar = table.add_place()
    table.add_item("Lantern")
    table.add_item("Barrel", in_place(cellar))
    table.add_item("Ring", in_place(cellar), visibility=3)
    walker, left_behind = table.socket(table.mira), table.sse(table.tobin)

    def on_screen():
        walker.assert_agrees()
        return sorted(item["name"] for item in walker.state["items"].values())

    table.mira.patch(f"/characters/{table.mira.character_id}", {"current_place_id": cellar["id"]})
    assert on_screen() == ["Barrel"]
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"vision": 2})
    assert on_screen() == ["Barrel", "Ring"]
    left_behind.assert_agrees()
    assert left_behind.names == ["character.moved"]
    assert list(left_behind.state["characters"]) == [table.tobin.character_id]


def test_the_unseen_answers_exactly_as_the_nonexistent(table):
    def answers(item):
        requests = [
            ("GET", f"/items/{item['id']}", None),
            ("PATCH", f"/items/{item['id']}", {"name": "Mine"}),
            ("POST", f"/items/{item['id']}/open", {}),
            ("GET", f"{table.path}/items?holder=item:{item['id']}", None),
            ("POST", "/transfers", transfer_body(item, table.floor, in_hand(table.mira))),
            ("POST", "/transfers", transfer_body(item, VAULT, in_hand(table.mira))),
        ]
        found = [table.mira.call(*request, error="not_found") for request in requests]
        return [answer | {"correlation_id": None} for answer in found]

    nook = table.add_container("Nook", visibility=0, fixed=True)
    hidden = answers(nook)
    table.gm.delete(f"/items/{nook['id']}")
    assert answers(nook) == hidden
