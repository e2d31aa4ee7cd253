from tests.support.waiting import wait_until


def test_an_npc_joins_reads_the_grid_acts_once_and_gives_up(table, odo, tools):
    tools("join_match", error="arena_closed")
    tools("see_match", error="match_not_active")
    table.gm.patch(table.path, {"arena": {"enabled": True, "lobby_seconds": 600}})
    others = [table.add_character(f"Guard {number}") for number in range(5)]
    assert tools("join_match")["status"] == "PENDING"
    tools("act_in_match", type="defend", error="match_not_active")
    for guard in others:
        match = table.gm.post(f"{table.path}/matches", {"actor_id": guard["id"]})
    wait_until(lambda: tools("see_match")["status"] == "ACTIVE", "the match to start")

    drawn, truth = tools("see_match"), table.gm.get(f"/matches/{match['id']}")
    for cell in truth["grid"]["cells"]:
        assert (drawn["grid"][cell["y"]][cell["x"]] == "#") == (cell["type"] == "wall")
    assert [drawn["grid"][p["position"]["y"]][p["position"]["x"]] for p in truth["players"]] == [*"@23456"]
    tools("act_in_match", type="attack", target="guard", error="ambiguous_name")
    tools("act_in_match", type="attack", target="Guard 3", error="target_out_of_range")
    assert tools("act_in_match", type="move", error="validation_error")["details"]["field"] == "direction"
    assert tools("act_in_match", type="defend")["result"] == {"shield": 20}

    left = tools("act_in_match", type="leave", request_id="flee")
    assert left["fighters"][0]["hp"] == 0
    assert tools("act_in_match", type="leave", request_id="flee") == left | {"replayed": True}
    assert tools("see_match")["match_id"] == match["id"]
    events = tools("wait_for_events", cursor=drawn["cursor"])["events"]
    assert [(each["event"], "own" in each) for each in events] == [
        ("match.action", True),
        ("match.player_eliminated", True),
    ]
