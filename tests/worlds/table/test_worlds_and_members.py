from datetime import UTC, datetime, timedelta

import pytest

from tests.support.play.game import Game, person
from tests.support.table import in_hand


def accept(user, invitation):
    return user.request("POST", f"/invitations/{invitation['token']}/accept", {})


def members(table):
    return {member["user_id"]: member for member in table.gm.list(f"{table.path}/members")}


def test_to_a_stranger_the_world_does_not_exist(table):
    stranger, lantern = table.server.user(), table.add_item()
    assert stranger.list("/worlds") == []
    unknown = stranger.get("/worlds/no-such-world", error="not_found")
    assert stranger.get(table.path, error="not_found")["message"] == unknown["message"]
    for path in (f"{table.path}/snapshot", f"{table.path}/members", f"/items/{lantern['id']}"):
        stranger.get(path, error="not_found")
    stranger.post(f"{table.path}/places", {"name": "Mine"}, error="not_found")
    stranger.delete(table.path, error="not_found")
    table.move(stranger, lantern, in_hand(table.mira), error="not_found")


def test_a_player_cannot_do_the_gms_work(table):
    world = table.path
    lantern, mira = table.add_item(), table.mira
    character = {"sheet_id": mira.sheet_id, "type": "NPC", "current_place_id": table.place["id"]}
    before = table.snapshot()
    for method, path, body in [
        ("PATCH", world, {"name": "Mine"}),
        ("DELETE", world, None),
        ("POST", f"{world}/advance-date", {"by": 1}),
        ("POST", f"{world}/lock", {}),
        ("POST", f"{world}/unlock", {}),
        ("POST", f"{world}/invitations", {}),
        ("GET", f"{world}/invitations", None),
        ("PATCH", f"{world}/members/{mira.id}", {"role": "gm"}),
        ("DELETE", f"{world}/members/{table.tobin.id}", None),
        ("POST", f"{world}/places", {"name": "Mine"}),
        ("PATCH", f"/places/{table.place['id']}", {"name": "Mine"}),
        ("DELETE", f"/places/{table.place['id']}", None),
        ("POST", f"{world}/groups", {"name": "Mine"}),
        ("POST", f"{world}/sheets", {"name": "Mine"}),
        ("POST", f"/sheets/{mira.sheet_id}/duplicate", {}),
        ("POST", f"{world}/characters", character),
        ("DELETE", f"/characters/{mira.character_id}", None),
        ("POST", f"{world}/items", {"name": "Mine", "type": "misc"}),
        ("DELETE", f"/items/{lantern['id']}", None),
    ]:
        mira.call(method, path, body, error="forbidden")
    assert table.snapshot() == before


@pytest.mark.parametrize(
    ("start", "by", "end"),
    [
        ("1492-12-30", 3, "1493-01-02"),
        ("1492-01-01", {"days": 1, "weeks": 2}, "1492-01-16"),
        ("1492-01-31", {"months": 1}, "1492-02-29"),
        ("1492-02-29", {"years": 1}, "1493-02-28"),
    ],
)
def test_the_gm_advances_the_date(memory_server, start, by, end):
    gm = memory_server.user()
    world = gm.post("/worlds", {"name": "Eld", "current_date": start})
    socket = gm.socket(world["id"])
    assert gm.post(f"/worlds/{world['id']}/advance-date", {"by": by})["current_date"] == end
    assert socket.wait_for("world.date_advanced")["changes"]["world"]["current_date"] == end


def test_the_date_cannot_run_off_the_calendar(table):
    for by in (10**9, 2**63, {"years": 20_000}, {"months": 10**9}, "soon"):
        table.gm.post(f"{table.path}/advance-date", {"by": by}, error="validation_error")


def test_an_invitation_admits_any_number_for_a_week_and_twice_is_harmless(table):
    invitation = table.gm.post(f"{table.path}/invitations", {}, status=201)
    assert invitation["token"] in invitation["url"]
    lasts = datetime.fromisoformat(invitation["expires_at"]) - datetime.now(UTC)
    assert abs(lasts - timedelta(days=7)) < timedelta(minutes=5)
    socket = table.socket(table.gm)
    guests = [table.server.user() for _ in range(2)]
    for user in (*guests, *guests, table.gm):
        assert accept(user, invitation).status_code == 200
    assert socket.catch_up().names.count("member.joined") == 2
    assert [members(table)[user.id]["role"] for user in (*guests, table.gm)] == ["player", "player", "gm"]
    assert [world["id"] for world in guests[0].list("/worlds")] == [table.id]
    assert invitation["token"] not in table.gm.request("GET", f"{table.path}/invitations").text


def test_a_revoked_or_made_up_invitation_admits_nobody(table):
    guest = table.server.user()
    revoked = table.gm.post(f"{table.path}/invitations", {})
    table.gm.post(f"/invitations/{revoked['id']}/revoke", {})
    valid = table.gm.post(f"{table.path}/invitations", {})
    for token, error in [
        (revoked["token"], "invitation_revoked"),
        (valid["id"], "not_found"),
        (valid["token"] + "x", "not_found"),
    ]:
        guest.post(f"/invitations/{token}/accept", {}, error=error)
    assert guest.list("/worlds") == []


def test_an_invitation_expires():
    game = Game()
    token = game.do(game.gm, "create_invitation")["token"]
    game.pass_time(days=6, hours=23)
    game.do(person("prompt"), "accept_invitation", token=token)
    game.pass_time(hours=2)
    assert game.run(person("late"), "accept_invitation", token=token).error == "invitation_expired"


def test_a_second_gm_sees_all_but_cannot_unseat_the_owner(table):
    secret, helper = table.add_item("Ring", visibility=0), table.server.user()
    accept(helper, table.gm.post(f"{table.path}/invitations", {"role": "gm"}))
    assert helper.get(f"/items/{secret['id']}")["name"] == "Ring"
    owner = f"{table.path}/members/{table.gm.id}"
    for user in (helper, table.gm):
        user.delete(owner, error="owner_required")
        user.patch(owner, {"role": "player"}, error="owner_required")
    assert members(table)[table.gm.id]["role"] == "gm"


def test_a_change_of_role_changes_what_an_open_stream_sees(table):
    secret = table.add_item("Ring", visibility=0, gm_notes="Cursed")
    table.add_item("Lantern", gm_notes="Out of oil")
    socket = table.socket(table.mira)
    for role in ("gm", "player"):
        table.gm.patch(f"{table.path}/members/{table.mira.id}", {"role": role})
        socket.assert_agrees()
        assert (secret["id"] in socket.state["items"]) == (role == "gm")


def test_a_removed_players_character_stays_and_waits_for_another(table):
    lantern = table.add_item(holder=in_hand(table.mira))
    table.gm.delete(f"{table.path}/members/{table.mira.id}")
    table.mira.get(table.path, error="not_found")
    assert table.mira.list("/worlds") == []
    assert table.gm.get(f"/characters/{table.mira.character_id}")["user_id"] is None
    assert table.holder_of(lantern) == in_hand(table.mira, "right")


def test_no_invitation_restores_what_was_taken_away_after_it_was_made(table):
    def invite(role):
        return table.gm.post(f"{table.path}/invitations", {"role": role})

    def refusal(invitation):
        return accept(deputy, invitation).json().get("error")

    deputy, as_gm, as_player = table.server.user(), invite("gm"), invite("player")
    seat = f"{table.path}/members/{deputy.id}"
    accept(deputy, as_gm)
    deputy.delete(seat)
    assert accept(deputy, as_gm).json()["role"] == "gm"
    table.gm.patch(seat, {"role": "player"})
    assert accept(deputy, as_gm).json()["role"] == "player"
    deputy.delete(seat)
    assert refusal(as_gm) == "invitation_revoked"
    assert accept(deputy, as_player).json()["role"] == "player"
    table.gm.delete(seat)
    assert [refusal(as_gm), refusal(as_player)] == ["invitation_revoked"] * 2
    assert accept(table.server.user(), as_player).status_code == 200
    assert accept(deputy, invite("gm")).json()["role"] == "gm"


@pytest.mark.parametrize(("method", "body"), [("DELETE", None), ("PATCH", {"role": "player"})])
def test_the_links_and_agents_of_a_former_gm_stop_working(table, method, body):
    deputy, seat = table.tobin, f"{table.path}/members/{table.tobin.id}"
    table.gm.patch(seat, {"role": "gm"})
    links = [gm.post(f"{table.path}/invitations", {"role": "gm"}) for gm in (deputy, table.gm)]
    for name, gm in (("His", deputy), ("Hers", table.gm)):
        gm.post(f"{table.path}/agents", {"name": name, "scopes": ["read", "write"]})
    table.gm.call(method, seat, body)
    assert [accept(table.server.user(), link).status_code for link in links] == [409, 200]
    agents = table.gm.list(f"{table.path}/agents")
    assert {agent["name"]: agent["expired"] for agent in agents} == {"His": True, "Hers": False}
