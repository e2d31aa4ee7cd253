import pytest

from tests.support.table import in_bag


def test_an_icon_is_in_a_view_only_while_one_is_chosen(table):
    watcher = table.socket(table.mira)
    item = table.add_item("Odd thing")
    path = f"/items/{item['id']}"
    assert "icon" not in item
    assert table.gm.patch(path, {"icon": "crystal-ball"})["icon"] == "crystal-ball"
    assert table.mira.get(path)["icon"] == "crystal-ball"
    watcher.assert_agrees()
    assert "icon" not in table.gm.patch(path, {"icon": None})
    watcher.assert_agrees()


def test_a_granted_item_and_its_listing_show_the_icon_of_the_definition(table):
    definitions = f"{table.path}/item-definitions"
    assert "icon" not in table.gm.post(definitions, {"item_key": "rope", "display_name": "Rope"})
    table.gm.post(definitions, {"item_key": "eye", "display_name": "Eye", "icon": "eyeball"})
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "eye", "quantity": 1}]})
    (item,) = table.snapshot(table.mira)["items"]
    listing = table.mira.post(f"{table.path}/marketplace/listings", {"item_id": item["id"], "price": 1})
    assert item["icon"] == listing["item"]["icon"] == "eyeball"


def test_a_disguise_hides_the_icon(table):
    watcher = table.socket(table.mira)
    ring = table.add_item("Ring of Wishes", icon="power-ring", disguise={"name": "Tin band"})
    table.move(table.mira, ring, in_bag(table.mira))
    assert "icon" not in table.mira.get(f"/items/{ring['id']}")
    watcher.assert_agrees()
    table.mira.assert_never_received("power-ring")
    table.gm.post(f"/items/{ring['id']}/identify", {})
    assert table.mira.get(f"/items/{ring['id']}")["icon"] == "power-ring"


@pytest.mark.parametrize("icon", ["", "../main", "Sword", 'a")', "sword\n", "a" * 61])
def test_an_icon_is_a_plain_name(table, icon):
    item = table.add_item("Odd thing")
    refusal = table.gm.patch(f"/items/{item['id']}", {"icon": icon}, error="validation_error")
    assert refusal["details"]["field"] == "icon"
