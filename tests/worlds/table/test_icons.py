import pytest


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


@pytest.mark.parametrize("icon", ["", "../main", "Sword", 'a")', "sword\n", "a" * 61])
def test_an_icon_is_a_plain_name(table, icon):
    item = table.add_item("Odd thing")
    refusal = table.gm.patch(f"/items/{item['id']}", {"icon": icon}, error="validation_error")
    assert refusal["details"]["field"] == "icon"
