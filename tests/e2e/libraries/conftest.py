import re
import secrets
import time
from types import SimpleNamespace

import pytest

from server.auth.accounts.service import Accounts
from server.settings import Settings
from server.storage.migrating import open_database
from tests.support.processes import ROOT
from tests.support.table import Table
from tests.support.users import User


@pytest.fixture
async def expired(sqlite_server):
    """A sign-in from an hour ago: its access token has expired, and its refresh token has not."""
    settings = Settings(data=str(sqlite_server.data))
    async with open_database(settings.database_url) as database:
        accounts = await Accounts.open(database, settings, lambda: time.time() - 3600)
        return await accounts.sign_ins.begin(await accounts.ensure_user(secrets.token_hex(6), "Sleeper"))


@pytest.fixture
def readme(sqlite_server):
    """A player with a lantern in sight, and a README's program with their server and address filled in."""
    table, email = Table(sqlite_server), f"{secrets.token_hex(6)}@example.com"
    account = {"email": email, "password": "a long passphrase", "display_name": "Wren"}
    player = User.signed_in(sqlite_server, sqlite_server.caller().post("/auth/register", account))
    player.post(f"/invitations/{table.gm.post(f'{table.path}/invitations', {})['token']}/accept")
    character, lantern = table.add_character("Wren", player), table.add_item("Lantern")

    def program(library, language):
        text = (ROOT / "clients" / library / "README.md").read_text()
        code = re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]
        return code.replace("http://127.0.0.1:8000", sqlite_server.url).replace("mira@example.com", email)

    def assert_done(result):
        assert (result.returncode, result.stdout) == (0, "Lantern moved\n"), result.stderr
        holder = table.holder_of(lantern)
        assert (holder["type"], holder["id"]) == ("character_hand", character["id"])

    return SimpleNamespace(program=program, assert_done=assert_done)
