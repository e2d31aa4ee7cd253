"""Worlds and members in each database. The rules are in tests/worlds/table."""

from tests.support.waiting import race, wait_until


def accept(user, invitation):
    return user.request("POST", f"/invitations/{invitation['token']}/accept", {})


def members(table):
    return {member["user_id"]: member for member in table.gm.list(f"{table.path}/members")}


def test_anyone_makes_a_world_and_owns_it(server):
    user = server.user()
    world = user.post("/worlds", {"name": "Eld"}, status=201)
    assert (world["name"], world["lock_state"], world["owner_user_id"]) == ("Eld", "none", user.id)
    assert user.get(f"/worlds/{world['id']}") == world
    assert user.patch(f"/worlds/{world['id']}", {"name": "Elder"})["name"] == "Elder"
    assert [(listed["id"], listed["name"]) for listed in user.list("/worlds")] == [(world["id"], "Elder")]


def test_a_deleted_world_is_gone_for_everyone(table):
    lantern = table.add_item()
    table.gm.delete(table.path)
    for user in (table.gm, table.mira):
        assert user.list("/worlds") == []
        user.get(table.path, error="not_found")
        user.get(f"/items/{lantern['id']}", error="not_found")


def test_the_last_use_of_an_invitation_goes_to_one_person(table):
    invitation = table.gm.post(f"{table.path}/invitations", {"max_uses": 1})
    guests = [table.server.user() for _ in range(4)]
    answers = race(*[lambda guest=guest: accept(guest, invitation) for guest in guests])
    [winner] = [guest for guest, answer in zip(guests, answers, strict=True) if answer.is_success]
    assert len(members(table)) == 4
    assert accept(winner, invitation).is_success


def test_a_member_is_online_while_a_stream_is_open(table):
    assert members(table)[table.mira.id]["online"] is False
    with table.socket(table.mira):
        wait_until(lambda: members(table)[table.mira.id]["online"])
    wait_until(lambda: not members(table)[table.mira.id]["online"])
