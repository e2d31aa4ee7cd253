"""An agent reads nested metadata in words."""

from tests.support.agents import add_agent


def test_looking_closely_puts_nested_metadata_into_words(sqlite_table, connect):
    def reference(name):
        return {"index": name.lower(), "name": name, "url": f"/api/{name}"}

    metadata = {
        "damage": {"damage_dice": "1d12", "damage_type": reference("Slashing")},
        "properties": [reference("Heavy"), reference("Two-Handed")],
        "range": {"normal": 5, "long": 15},
        "contents": [{"item": reference("Torch"), "quantity": 10}],
        "charges": 3,
        "quantity": 20,
        "url": "/api/equipment/axe",
    }
    sqlite_table.add_item("Axe", metadata=metadata)
    tools = connect(add_agent(sqlite_table, sqlite_table.add_character("Odo")))
    assert tools("look", at="Axe")["item"]["metadata"] == {
        "damage": "1d12 slashing",
        "properties": "Heavy, Two-Handed",
        "range": "normal 5, long 15",
        "contents": "10 \xd7 Torch",
        "charges": 3,
    }
