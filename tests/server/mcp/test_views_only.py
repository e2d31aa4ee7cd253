"""Tools answer from views alone, so a secret that a view withholds cannot leak through one."""

import ast
import inspect

import pytest
from msgspec import structs

from server.api.inputs import read_request
from server.mcp.registry import TOOL_MODULES, TOOLS
from tests.support.play.game import Game
from worlds.core.entities import Entity, Index, Kind
from worlds.core.seats import Actor
from worlds.table.entities.items import ITEM

WAYS_TO_AN_ENTITY = {"need", "follow", "lookup", "candidates", "entities", "recalled", "_world", "_reader"}


@pytest.mark.parametrize("module", TOOL_MODULES, ids=lambda module: module.__name__)
def test_a_tool_has_no_way_to_an_entity(module):
    for name, value in vars(module).items():
        assert not isinstance(value, Kind | Index), name
        assert not (inspect.isclass(value) and issubclass(value, Entity)), name
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.Attribute):
            owner, text = ast.unparse(node.value), ast.unparse(node)
            assert node.attr not in WAYS_TO_AN_ENTITY, text
            assert text not in ("draft.get", "reader.get")
            assert not owner.endswith(".records"), text
            assert not owner.endswith(".world") or node.attr in ("id", "seq"), text
        elif isinstance(node, ast.Call) and ast.unparse(node.func) != "hub.subscribe":
            arguments = map(ast.unparse, (*node.args, *node.keywords))
            assert not any(each.endswith(".world") for each in arguments), ast.unparse(node)


def test_tools_know_an_item_only_as_its_view_shows_it(monkeypatch):
    game = Game()
    place = game.do(game.gm, "create_place", name="Cellar")
    sheet = game.do(game.gm, "create_sheet", name="Odo")
    npc = game.do(game.gm, "create_character", type="NPC", sheet_id=sheet["id"], current_place_id=place["id"])
    game.do(game.gm, "create_item", name="Poison", type="thing", holder={"type": "place", "id": place["id"]})
    made = game.do(game.gm, "create_agent", name="Bot", scopes=["npc_control"], character_ids=[npc["id"]])
    true_view = ITEM.view

    def disguised(state, sight, item):
        return true_view(state, sight, structs.replace(item, name="Cloudy vial"))

    def call(name, **fields):
        request = read_request(TOOLS[name], {"world_id": game.world.id, **fields}, game.environment.limits)
        return game.submit(Actor("agent", made["id"], "Bot"), TOOLS[name], request)

    monkeypatch.setattr(ITEM, "view", disguised)
    results = [
        call("take", item="poison"),
        *(call(name, item="vial") for name in ("take", "drop", "take", "consume")),
    ]
    assert [result.error for result in results] == ["not_found", None, None, None, None]
    for result in results:
        assert "Cloudy vial" in str(result.body)
        assert "Poison" not in str(result.body)
