import pytest

from tests.support.agents import add_agent
from worlds.table import memories


@pytest.fixture
def odo(table):
    return table.add_character("Odo")


def test_a_brief_and_memories_are_for_gms_and_that_npcs_agents_alone(table, odo):
    path, own = f"/characters/{odo['id']}", add_agent(table, odo)
    builder, screen = add_agent(table, scopes=["read", "write", "npc_control"]), table.socket(table.mira)
    table.gm.patch(path, {"brief": "Sly about the ale", "user_id": table.mira.id})
    note = own.post(f"{path}/memories", {"text": "Sly debts", "about": "tobin"})
    assert (note["about"], note["about_id"]) == ("Tobin", table.tobin.character_id)
    for reader in (table.gm, own):
        assert reader.get(path)["brief"] == "Sly about the ale"
        assert reader.list(f"{path}/memories", query="debt", about=table.tobin.character_id) == [note]
    assert own.list(f"{path}/memories", about="Mira") == []
    for other in (table.mira, table.tobin, builder):
        other.get(path)
        other.get(f"{path}/memories", error="forbidden")
        other.patch(path, {"brief": "Be kind"}, error="forbidden")
    own.patch(path, {"brief": "Be kind"}, error="forbidden")
    table.gm.patch(f"/characters/{table.tobin.character_id}", {"brief": "Hm"}, error="validation_error")
    screen.assert_agrees()
    for other in (table.mira, table.tobin, builder):
        other.assert_never_received("Sly")


def test_a_full_memory_refuses_until_the_gm_deletes_a_note(table, odo, monkeypatch):
    monkeypatch.setattr(memories, "MOST_MEMORIES", 2)
    agent, path = add_agent(table, odo), f"/characters/{odo['id']}/memories"
    first, second = (agent.post(path, {"text": text}) for text in "ab")
    agent.post(path, {"text": "c"}, error="limit_reached")
    table.gm.delete(f"{path}/{first['id']}")
    table.gm.patch(f"{path}/{second['id']}", {"text": "B", "about": "letters"})
    agent.post(path, {"text": "c"})
    assert [(each["text"], each["about"]) for each in agent.list(path)] == [("B", "letters"), ("c", None)]
