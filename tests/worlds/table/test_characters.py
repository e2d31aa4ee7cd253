from tests.support.table import Table, in_bag, in_hand, in_place


def test_a_character_made_from_a_template_gets_its_own_sheet(table):
    fields = {"name": "Goblin", "avatar_url": "/goblin.png", "attributes": {"hp": 7}, "is_template": True}
    template = table.gm.post(f"{table.path}/sheets", fields)
    body = {"sheet_id": template["id"], "type": "NPC", "current_place_id": table.place["id"]}
    one, other = (table.gm.post(f"{table.path}/characters", body, status=201) for _ in range(2))
    assert (one["name"], one["avatar_url"]) == ("Goblin", "/goblin.png")

    wounded = table.gm.patch(f"/sheets/{one['sheet_id']}", {"attributes": {"hp": 1}})
    assert (wounded["is_template"], wounded["template_source_id"]) == (False, template["id"])
    for sheet_id in (other["sheet_id"], template["id"]):
        assert table.gm.get(f"/sheets/{sheet_id}")["attributes"] == {"hp": 7}
    assert table.gm.list(f"{table.path}/sheets", is_template="true") == [template]
    assert len(table.gm.list(f"{table.path}/sheets", is_template="false")) == 4


def test_a_sheet_serves_one_character(table):
    body = {"sheet_id": table.mira.sheet_id, "type": "NPC", "current_place_id": table.place["id"]}
    table.gm.post(f"{table.path}/characters", body, status=409)


def test_a_duplicate_remembers_its_source(table):
    source = table.gm.post(f"{table.path}/sheets", {"name": "Guard", "capacities": [{"name": "Parry"}]})
    copy = table.gm.post(f"/sheets/{source['id']}/duplicate", {}, status=201)
    assert copy["id"] != source["id"]
    assert (copy["template_source_id"], copy["capacities"]) == (source["id"], [{"name": "Parry"}])


def test_a_sheet_has_its_defaults_and_sums_its_coins(table):
    coins = {"purse_gold": 2, "purse_silver": 13, "purse_copper": 4}
    sheet = table.gm.post(f"{table.path}/sheets", {"name": "Guard", **coins})
    assert (sheet["purse"], sheet["vision"], sheet["bag_slots"]) == (334, 5, 40)
    assert table.gm.patch(f"/sheets/{sheet['id']}", {"purse_silver": 1})["purse"] == 314


def test_a_player_edits_their_sheet_but_not_its_powers(table):
    path, onlooker = f"/sheets/{table.mira.sheet_id}", table.socket(table.tobin)
    table.mira.patch(path, {"name": "Mira the Bold", "attributes": {"hp": 9}})
    onlooker.assert_agrees()
    assert onlooker.state["characters"][table.mira.character_id]["name"] == "Mira the Bold"

    before = table.snapshot()
    powers = {"vision": 0, "bag_slots": 99, "purse": 9, "purse_gold": 9, "is_template": True, "gm_notes": "x"}
    for field, value in powers.items():
        table.mira.patch(path, {"name": "Cheat", field: value}, error="forbidden")
    table.tobin.patch(path, {"name": "Fool"}, error="not_found")
    assert table.snapshot() == before


def test_a_bag_cannot_shrink_around_what_it_holds(table):
    table.add_item(holder=in_bag(table.mira, 5))
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"bag_slots": 0}, status=409)
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"bag_slots": 6})


def test_a_player_edits_only_the_looks_of_what_they_carry(table):
    carried = f"/items/{table.add_item('Sword', in_bag(table.mira))['id']}"
    looks = {"name": "Thorn", "description": "Mine", "avatar_url": "https://example.com/thorn.png"}
    assert table.mira.patch(carried, looks).items() >= looks.items()
    for field, value in {"metadata": {"bonus": 9}, "visibility": 0, "fixed": True, "gm_notes": "x"}.items():
        table.mira.patch(carried, {field: value}, error="forbidden")
    table.mira.patch(f"/items/{table.add_item()['id']}", {"name": "Mine"}, error="forbidden")


def test_a_player_walks_their_own_character_to_a_place_they_see(table):
    cellar, lair = table.add_place("Cellar"), table.add_place("Lair", hidden=True)
    path = f"/characters/{table.mira.character_id}"
    table.tobin.patch(path, {"current_place_id": cellar["id"]}, error="forbidden")
    table.mira.patch(path, {"current_place_id": lair["id"]}, error="not_found")
    table.mira.patch(path, {"user_id": table.tobin.id}, error="forbidden")
    assert table.mira.patch(path, {"current_place_id": cellar["id"]})["current_place_id"] == cellar["id"]


def test_the_gm_hands_a_character_to_another_member(table):
    diary, guest = table.add_item("Diary", in_bag(table.mira)), table.add_member()
    old, new = table.socket(table.mira), table.socket(guest)
    path = f"/characters/{table.mira.character_id}"
    assert table.gm.request("PATCH", path, {"user_id": table.server.user().id}).status_code in (404, 422)
    table.gm.patch(path, {"user_id": guest.id})
    old.assert_agrees()
    new.assert_agrees()
    assert (list(old.state["items"]), list(new.state["items"])) == ([], [diary["id"]])


def test_setting_a_hand_is_a_transfer_under_the_same_rules(table):
    mira, path = table.mira, f"/characters/{table.mira.character_id}"
    sword, torch = table.add_item("Sword"), table.add_item("Torch")
    socket = table.socket(table.gm)
    assert mira.patch(path, {"left_hand_item_id": sword["id"]})["left_hand_item_id"] == sword["id"]
    socket.wait_for("item.transferred", item_id=sword["id"])
    assert table.holder_of(sword) == in_hand(mira, "left")

    mira.patch(path, {"left_hand_item_id": torch["id"]}, status=409)
    for item, error in [
        (table.add_item("Anvil", fixed=True), "item_fixed"),
        (table.add_item("Ring", visibility=0), "not_found"),
        (table.add_item("Purse", in_bag(table.tobin)), "not_found"),
    ]:
        mira.patch(path, {"right_hand_item_id": item["id"]}, error=error)

    mira.patch(path, {"left_hand_item_id": None})
    assert table.holder_of(sword) == in_bag(mira, 0)


def test_a_patch_of_a_character_is_all_or_nothing(table):
    anvil, cellar = table.add_item("Anvil", fixed=True), table.add_place()
    body = {"current_place_id": cellar["id"], "right_hand_item_id": anvil["id"]}
    before = table.snapshot()
    assert table.mira.request("PATCH", f"/characters/{table.mira.character_id}", body).is_client_error
    assert table.snapshot() == before


def test_a_player_sees_the_groups_that_their_characters_are_in(table):
    group = table.gm.post(f"{table.path}/groups", {"name": "Thieves' Guild"})
    path, socket = f"/groups/{group['id']}", table.socket(table.mira)
    table.gm.post(f"{path}/members", {"character_id": table.mira.character_id})
    table.gm.patch(path, {"name": "Locksmiths"})
    socket.assert_agrees()
    assert [seen["name"] for seen in table.mira.list(f"{table.path}/groups")] == ["Locksmiths"]
    assert table.tobin.list(f"{table.path}/groups") == []
    table.tobin.get(path, error="not_found")

    table.gm.delete(f"{path}/members/{table.mira.character_id}")
    socket.assert_agrees()
    assert socket.state["groups"] == {}


def test_nothing_crosses_worlds(table):
    other = Table(table.server)
    table.gm.post(
        f"/invitations/{other.gm.post(f'{other.path}/invitations', {'role': 'gm'})['token']}/accept", {}
    )
    lantern = table.add_item()
    group = table.gm.post(f"{table.path}/groups", {"name": "Party"})
    before = table.snapshot(), other.snapshot()
    for to in (in_place(other.place), in_hand(other.mira), {"type": "world", "id": other.id}):
        table.move(table.gm, lantern, to, error="not_found")
    walk = {"current_place_id": other.place["id"]}
    table.gm.patch(f"/characters/{table.mira.character_id}", walk, error="not_found")
    table.gm.post(
        f"/groups/{group['id']}/members", {"character_id": other.mira.character_id}, error="not_found"
    )
    assert (table.snapshot(), other.snapshot()) == before
