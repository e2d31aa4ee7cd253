"""Renaming, disabling and deleting, by people themselves and by the operator beside a running server."""

import asyncio
import secrets

from click.testing import CliRunner

from server.cli import group as cli
from tests.support.nodes import hosted_world
from tests.support.users import User

PASSWORD = "correct horse"


def operate(*arguments, exit_code=0, **options):
    result = CliRunner().invoke(cli.main, list(map(str, arguments)), catch_exceptions=False, **options)
    assert result.exit_code == exit_code, result.output
    return result.output


def member_with_a_password(table):
    credentials = {"email": f"{secrets.token_hex(6)}@example.org", "password": PASSWORD}
    signed_in = table.server.caller().post("/auth/register", credentials | {"display_name": "Eve"})
    eve = User.signed_in(table.server, signed_in)
    eve.post(f"/invitations/{table.gm.post(f'{table.path}/invitations', {})['token']}/accept", {})
    return eve, credentials


def test_people_rename_and_delete_their_own_account(table):
    eve, credentials = member_with_a_password(table)
    character, own = table.add_character("Vex", eve), eve.post("/worlds", {"name": "Lair"})
    watcher, eves = table.socket(table.gm), table.socket(eve)
    assert eve.patch("/auth/me", {"display_name": "Eva"})["display_name"] == "Eva"
    watcher.wait_for("member.updated", display_name="Eva")

    eve.post("/auth/delete-account", {}, error="validation_error")
    eve.post("/auth/delete-account", {"password": "wrong horse"}, error="invalid_credentials")
    eve.post("/auth/delete-account", {"password": PASSWORD}, error="owns_worlds")
    table.gm.post(f"{table.path}/lock", {})
    eve.post("/auth/delete-account", {"password": PASSWORD, "delete_worlds": True})
    eves.wait_closed()
    watcher.assert_agrees()
    assert table.gm.get(f"/characters/{character['id']}")["user_id"] is None
    eve.get("/worlds", error="token_revoked")
    table.server.caller().post("/auth/login", credentials, error="invalid_credentials")
    table.server.caller().post("/auth/register", credentials | {"display_name": "Eve"})
    assert own["id"] not in operate("worlds", "list", *table.server.storage_flags)


def test_the_operator_disables_and_deletes_beside_a_running_server(table):
    flags, nobody = table.server.storage_flags, table.server.caller()
    eve, credentials = member_with_a_password(table)
    own, eves = eve.post("/worlds", {"name": "Lair\u009b2J"}), table.socket(eve)
    operate("users", "disable", credentials["email"], *flags)
    eves.wait_closed()
    eve.get("/worlds", error="token_revoked")
    nobody.post("/auth/login", credentials, error="account_disabled")
    (line,) = (line for line in operate("users", "list", *flags).splitlines() if eve.id in line)
    assert line.split()[2:4] == ["KiB", "1"]
    assert "disabled" in line
    assert "Lair\\x9b2J" in operate("worlds", "list", *flags)

    operate("users", "enable", eve.id, *flags)
    eve = User.signed_in(table.server, nobody.post("/auth/login", credentials))
    assert own["id"] in operate("users", "delete", eve.id, *flags, input="n\n", exit_code=1)
    eves, watcher = eve.socket(own["id"]), table.socket(table.gm)
    operate("users", "delete", eve.id, "--yes", *flags)
    eves.wait_closed()
    watcher.wait_for("member.removed", user_id=eve.id)
    assert "No account" in operate("users", "enable", eve.id, *flags, exit_code=1)
    assert "No world" in operate("worlds", "delete", own["id"], "--yes", *flags, exit_code=1)

    operate("worlds", "delete", table.id, *flags, input="y\n")
    watcher.wait_closed()
    table.gm.get(table.path, error="not_found")


def test_with_no_server_the_command_deletes_by_itself(tmp_path):
    async def found():
        async with hosted_world(tmp_path) as world:
            return world.id

    assert asyncio.run(found()) in operate("worlds", "list", "--data", tmp_path)
    operate("worlds", "delete", "Testing ground", "--yes", "--data", tmp_path)
    assert "No faults. Worlds: 0" in operate("check", "--data", tmp_path)
