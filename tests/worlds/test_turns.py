"""When a runner may ask its model."""

import pytest

from tests.support.agents import add_agent


@pytest.fixture
def odo(table):
    return table.add_character("Odo")


@pytest.fixture
def begin(table, odo):
    agent = add_agent(table, odo)

    def begin(error=None, end=True, **cause):
        seq = table.gm.post(f"{table.path}/sounds", {"url": "/bell.ogg"})["seq"]
        path = f"/characters/{odo['id']}/turns"
        turn = agent.post(path, {"causes": [{"seq": seq} | cause], "seconds": 60}, error=error)
        if end and not error:
            agent.post(f"{path}/{turn['id']}/end", {"tokens": 5})
        return seq

    return begin


def test_nothing_is_asked_while_no_player_is_there(table, begin):
    pip, mira = table.add_character("Pip")["id"], table.mira.character_id
    causes = [{"by_person": True}, {"character_id": pip}, {"character_id": mira, "is_arrival": True}]
    table.socket(table.gm)
    table.socket(table.add_player("Wren", table.add_place()))
    for cause in causes:
        begin("no_player_there", **cause)
    begin(character_id=mira)
    table.socket(table.tobin)
    for cause in causes:
        begin(**cause)


def test_npcs_alone_get_two_turns_in_a_row(table, begin):
    pip = table.add_character("Pip")["id"]
    table.socket(table.mira)
    for _ in range(2):
        begin(character_id=pip)
        begin(character_id=pip, is_arrival=True)
        begin("npcs_only", character_id=pip)
        begin(by_person=True)


def test_an_event_is_answered_once_and_a_lost_turn_ends_by_itself(table, odo, begin):
    mira, watcher = table.mira.character_id, table.socket(table.tobin)
    seq = begin(character_id=mira, end=False)
    begin("already_answered", character_id=mira, seq=seq)
    begin("turn_in_progress", character_id=mira)
    begin("validation_error", character_id=mira, seq=seq + 1000)
    assert len(table.snapshot(table.tobin)["turns"]) == 1
    table.pass_time(seconds=61)
    watcher.assert_agrees()
    assert table.snapshot(table.tobin)["turns"] == []
    begin(character_id=mira)
    state = table.gm.get(f"/characters/{odo['id']}/autoplay")
    assert [turn["failure"] and turn["failure"]["code"] for turn in state["turns"]] == [None, "interrupted"]
    assert state["tokens_today"] == 5
    table.pass_time(days=1)
    assert table.gm.get(f"/characters/{odo['id']}/autoplay")["tokens_today"] == 0


def test_a_server_without_a_model_has_no_switch(table, odo):
    refusal = table.gm.put(f"/characters/{odo['id']}/autoplay", {"brief": "Be kind."}, error="no_model")
    assert "--model-url" in refusal["message"]
    table.gm.put(f"/characters/{table.mira.character_id}/autoplay", {}, error="validation_error")
    assert table.gm.list(f"{table.path}/agents") == []
