from datetime import UTC, datetime, timedelta

import pytest

from tests.support.agents import add_agent
from tests.support.table import in_bag, in_hand, in_place
from tests.support.watchers import StreamRefused

EVERY_SCOPE = ["read", "npc_control", "write"]


def from_now(**span):
    return (datetime.now(UTC) + timedelta(**span)).isoformat()


def test_a_token_is_shown_once_lasts_thirty_days_and_tells_its_agent_who_it_is(table):
    odo, path = table.add_character("Odo"), f"{table.path}/agents"
    body = {"name": "Mind", "scopes": ["read"], "character_ids": [odo["id"]], "request_id": "once"}
    screen = table.socket(table.mira)
    made = table.gm.post(path, body, status=201)
    token = made.pop("token")
    table.gm.received.clear()
    assert table.gm.post(path, body, status=201) == made == table.server.caller(token).get("/agents/me")
    assert table.gm.list(path) == [made]
    table.gm.get(f"{table.path}/history")
    table.gm.assert_never_received(token.partition(".")[2], "token_digest")
    born, dies = (datetime.fromisoformat(made[field]) for field in ("created_at", "expires_at"))
    assert dies - born == timedelta(days=30)
    screen.catch_up()
    table.mira.assert_never_received(made["id"])
    assert token not in table.server.log


def test_an_agent_sees_what_a_player_in_its_npcs_place_would(table):
    odo = table.add_character("Odo", gm_notes="SECRET")
    agent = add_agent(table, odo)
    screen = table.socket(agent)
    table.add_item("SECRET coin", visibility=5)
    table.add_item("SECRET dagger", in_bag(table.mira))
    table.move(agent, table.add_item("Mug"), in_hand(odo))
    screen.assert_agrees()
    assert [item["name"] for item in table.snapshot(agent)["items"]] == ["Mug"]
    agent.assert_never_received("SECRET")
    assert table.gm.get(f"{table.path}/history")["items"][0]["actor"]["name"] == "Innkeeper's mind"


@pytest.mark.parametrize("transport", ["socket", "sse"])
def test_a_change_bites_at_once_on_an_open_stream(table, transport):
    cellar = table.add_place("Cellar")
    odo, cook = table.add_character("Odo"), table.add_character("Cook", place=cellar)
    mug, ham = table.add_item("Mug"), table.add_item("Ham", in_place(cellar))
    agent = add_agent(table, odo)
    screen = getattr(table, transport)(agent)
    for change, seen in [
        ({"character_ids": [cook["id"]]}, [ham]),
        ({"scopes": EVERY_SCOPE}, [mug, ham]),
        ({"scopes": ["read"]}, [ham]),
    ]:
        table.gm.patch(agent.path, change)
        screen.assert_agrees()
        assert set(screen.state["items"]) == {item["id"] for item in seen}
    table.gm.patch(agent.path, {"scopes": ["npc_control"]})
    assert screen.wait_closed() == 4003
    with pytest.raises(StreamRefused) as refusal:
        getattr(table, transport)(agent)
    assert refusal.value.error == "insufficient_scope"


def test_expiry_and_revocation_close_streams_and_no_rollback_or_stream_token_undoes_them(table):
    agent = add_agent(table, table.add_character("Odo"))
    screen = table.socket(agent)
    table.gm.patch(agent.path, {"expires_at": from_now(seconds=2)})
    assert screen.wait_closed() == 4003
    agent.get(table.path, error="token_expired")
    table.gm.patch(agent.path, {"expires_at": from_now(days=1)})
    screen, before = table.sse(agent), table.snapshot()["seq"]
    stream_token = agent.post(f"{table.path}/stream-tokens")["token"]
    table.gm.delete(agent.path)
    assert screen.wait_closed() == 4003
    table.gm.post(f"{table.path}/rollback", {"seq": before})
    agent.get(table.path, error="token_revoked")
    with pytest.raises(StreamRefused):
        table.sse(table.server.caller(), token=stream_token)


def test_no_scope_gives_an_agent_a_player_character(table):
    odo, mira = table.add_character("Odo"), table.mira
    agent, pc = add_agent(table, odo, scopes=EVERY_SCOPE), f"/characters/{mira.character_id}"
    purse, chat = table.add_item("Purse", in_bag(mira)), table.snapshot()["chats"][0]
    spare, before = table.gm.post(f"{table.path}/sheets", {"name": "Spare"}), table.snapshot()
    as_mira = {"actor_id": mira.character_id}
    new_pc = {"sheet_id": spare["id"], "type": "PC", "current_place_id": table.place["id"]}
    for method, path, body in [
        ("PATCH", pc, {"current_place_id": None}),
        ("DELETE", pc, None),
        ("PATCH", f"/sheets/{mira.sheet_id}", {"name": "Puppet"}),
        ("PATCH", f"/characters/{odo['id']}", {"user_id": mira.id}),
        ("PATCH", f"/characters/{odo['id']}", {"right_hand_item_id": purse["id"]}),
        ("POST", f"{table.path}/characters", new_pc),
        ("POST", f"{pc}/payments", {"to_character_id": odo["id"], "amount": 1}),
        ("POST", f"/chats/{chat['id']}/messages", {"content": "I yield.", **as_mira}),
        ("POST", f"/items/{purse['id']}/consume", {}),
        ("POST", f"{table.path}/marketplace/listings", {"item_id": purse["id"], "price": 0}),
    ]:
        agent.call(method, path, body, error="forbidden")
    table.move(agent, purse, in_hand(odo), error="forbidden")
    table.move(agent, purse, table.floor, error="forbidden", **as_mira)
    table.gm.patch(agent.path, {"character_ids": [mira.character_id]}, error="validation_error")
    assert table.snapshot() == before


def test_the_token_that_a_removed_gm_made_is_dead_and_its_streams_close(table):
    owner, seat = table.gm, f"{table.path}/members/{table.tobin.id}"
    owner.patch(seat, {"role": "gm"})
    table.gm = table.tobin
    agent = add_agent(table, table.add_character("Odo"))
    table.gm = owner
    screen = table.socket(agent)
    owner.delete(seat)
    assert screen.wait_closed() == 4003
    agent.get(table.path, error="token_expired")
