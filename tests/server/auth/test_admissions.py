"""An invitation makes no more accounts than its `max_uses`."""

from functools import partial

from tests.support.cookie_jars import new_account
from tests.support.table import Table
from tests.support.waiting import race


def test_of_many_who_register_at_once_with_one_use_one_gets_in(start_server, database):
    first = start_server("--registration", "invitation", database=database)
    nodes = [first]
    if database and database.startswith("postgres"):
        nodes.append(start_server("--registration", "invitation", database=database))
    table = Table(first)
    unlimited, token = (
        table.gm.post(f"{table.path}/invitations", fields)["token"] for fields in ({}, {"max_uses": 1})
    )
    # A registration that fails uses nothing.
    taken = new_account(invitation=unlimited)
    first.caller().post("/auth/register", taken, status=201)
    first.caller().post("/auth/register", taken | {"invitation": token}, error="email_taken")

    accounts = [new_account(invitation=token) for _ in range(4)]
    callers = [nodes[at % len(nodes)].caller() for at in range(4)]
    tries = zip(callers, accounts, strict=True)
    answers = race(*(partial(caller.request, "POST", "/auth/register", body) for caller, body in tries))
    assert sorted(answer.json().get("error", "") for answer in answers) == ["", *["invitation_used_up"] * 3]
    for caller, account, answer in zip(callers, accounts, answers, strict=True):
        if answer.is_success:
            bearer = {"authorization": f"Bearer {answer.json()['access_token']}"}
            assert caller.request("POST", f"/invitations/{token}/accept", {}, headers=bearer).is_success
        else:
            login = {"email": account["email"], "password": account["password"]}
            caller.post("/auth/login", login, error="invalid_credentials")
