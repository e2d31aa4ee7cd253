from functools import partial

from tests.support.cookie_jars import new_account
from tests.support.table import Table
from tests.support.users import User
from tests.support.waiting import race


def invite(table, **terms):
    return table.gm.post(f"{table.path}/invitations", {"allow_guests": True, **terms})["token"]


def join(table, token, name="Pip", **options):
    return table.server.caller().post(f"/invitations/{token}/guest", {"display_name": name}, **options)


def link_for(table, user, by=None, **options):
    return (by or table.gm).post(f"{table.path}/members/{user.id}/sign-in-link", {}, **options)


def follow(table, link, **options):
    return table.server.caller().post("/auth/link", {"token": link["token"]}, **options)


def test_a_guest_joins_by_a_name_and_later_makes_the_account_their_own(table):
    join(table, table.gm.post(f"{table.path}/invitations", {})["token"], error="forbidden")
    token = invite(table)
    assert table.server.caller().get(f"/invitations/{token}")["allow_guests"]
    answer = table.server.caller().request("POST", f"/invitations/{token}/guest", {"display_name": "Pip"})
    assert all(f"Max-Age={400 * 24 * 3600}" in each for each in answer.headers.get_list("set-cookie"))
    pip = User.signed_in(table.server, answer.json())
    assert [(each["id"], each["role"]) for each in pip.list("/worlds")] == [(table.id, "player")]
    assert pip.get("/auth/me")["guest"]
    assert table.gm.get(f"{table.path}/guests") == {"user_ids": [pip.id]}
    pip.post("/worlds", {"name": "Mine"}, error="forbidden")

    link, taken, own = link_for(table, pip), new_account(), new_account()
    del own["display_name"]
    table.server.caller().post("/auth/register", taken)
    pip.post("/auth/credentials", own | {"email": taken["email"]}, error="email_taken")
    assert pip.get("/auth/me")["guest"]
    assert "guest" not in pip.post("/auth/credentials", own)
    assert table.server.caller().post("/auth/login", own)["user"]["id"] == pip.id
    pip.post("/worlds", {"name": "Mine"})
    follow(table, link, error="invalid_credentials")
    link_for(table, pip, error="not_a_guest")


def test_a_retry_is_the_same_guest_and_uses_nothing_until_they_are_removed(table):
    token, retry = invite(table, max_uses=1), {"headers": {"Idempotency-Key": "only-pip-knows"}}
    first, again = join(table, token, **retry), join(table, token, **retry)
    assert first["user"] == again["user"]
    join(table, token, error="invitation_used_up")
    table.gm.get(f"{table.path}/history")
    table.gm.assert_never_received("only-pip-knows")

    token = invite(table)
    pip = User.signed_in(table.server, join(table, token, **retry))
    table.gm.delete(f"{table.path}/members/{pip.id}")
    join(table, token, error="invitation_revoked", **retry)
    pip.post(f"/invitations/{token}/guest", {"display_name": "Not Pip"}, error="invitation_revoked")


def test_of_many_guests_at_once_only_max_uses_get_in(table):
    path = f"/invitations/{invite(table, max_uses=2)}/guest"
    answers = race(*[partial(table.server.caller().request, "POST", path, {"display_name": "Pip"})] * 5)
    assert sorted(each.json().get("error", "") for each in answers) == ["", "", *["invitation_used_up"] * 3]
    assert len(table.gm.get(f"{table.path}/guests")["user_ids"]) == 2


def test_a_sign_in_link_works_once_and_only_for_a_guest_of_that_world_alone(table):
    pip = table.add_guest()
    replaced, link = link_for(table, pip), link_for(table, pip)
    assert link["url"].endswith(f"/sign-in#link={link['token']}")
    follow(table, replaced, error="invalid_credentials")
    found = User.signed_in(table.server, follow(table, link))
    assert found.id == pip.id
    follow(table, link, error="invalid_credentials")
    pip.get("/auth/me", error="token_revoked")

    table.gm.patch(f"{table.path}/members/{table.mira.id}", {"role": "gm"})
    link = link_for(table, found, by=table.mira)
    table.gm.patch(f"{table.path}/members/{table.mira.id}", {"role": "player"})
    follow(table, link, error="invalid_credentials")

    link, elsewhere = link_for(table, found), Table(table.server)
    link_for(elsewhere, found, error="not_found")
    found.post(f"/invitations/{invite(elsewhere)}/accept", {})
    follow(table, link, error="invalid_credentials")
    link_for(table, found, error="guest_elsewhere")

    link = link_for(table, removed := table.add_guest())
    table.gm.delete(f"{table.path}/members/{removed.id}")
    follow(table, link, error="invalid_credentials")


def test_guests_count_against_an_invitations_accounts_and_an_addresss(start_server):
    flags = "--registration", "invitation", "--max-registrations", 2
    table = Table(start_server(*flags, rate_limit=1000))
    token = invite(table, max_uses=1)
    table.server.caller().post("/auth/register", new_account(invitation=token))
    join(table, token, error="invitation_used_up")
    join(table, invite(table))
    assert join(table, invite(table), error="rate_limited")["details"]["limit"] == "registrations"
