import socket
from urllib.parse import parse_qsl, urlsplit

import asyncpg
import pytest
from sqlalchemy import text
from structlog.testing import capture_logs

from server.api.dispatch import failed
from server.settings import StartupError
from server.storage.database import Database, StorageUnavailable
from server.storage.postgres_urls import read_postgres_url
from worlds.core.errors import Refusal


@pytest.mark.parametrize(
    "option",
    [
        *("channel_binding=require", "gssencmode=require", "require_auth=scram-sha-256", "requirepeer=pg"),
        *("sslcrldir=crls", "sslMode=require", "ssl=true", "channelBinding=require", "requiressl=1"),
        *("sslrootcert=system&sslmode=require", "sslrootcert=missing.pem&sslmode=verify-ca"),
        *("connect_timeout=soon", "port=x"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_named(option):
    with pytest.raises(StartupError, match=option.partition("=")[0]) as refusal:
        Database(f"postgresql://gm:hunter2@127.0.0.1/game?{option}")
    assert "hunter2" not in str(refusal.value)


def test_a_safeguard_in_a_variable_counts_too(monkeypatch):
    monkeypatch.setenv("PGCHANNELBINDING", "require")
    with pytest.raises(StartupError, match="PGCHANNELBINDING"):
        read_postgres_url("postgresql://127.0.0.1/game")


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("postgres://a@b:p/?#%40@[::1]:5/my%20game", "postgresql://a%40b:p%2F%3F%23%40@[::1]:5/my%20game"),
        ("postgresql+asyncpg:///game?host=/run/pg", "postgresql:///game?host=%2Frun%2Fpg"),
        ("postgresql://db?sslmode=require&keepalives=1", "postgresql://db?sslmode=require"),
    ],
)
def test_urls_are_read(given, read):
    assert read_postgres_url(given).dsns == [read]


async def test_the_systems_authorities_mean_full_verification(postgres):
    url = f"{postgres.new_database()}?sslrootcert=system"
    assert dict(parse_qsl(urlsplit(read_postgres_url(url).dsns[0]).query))["sslmode"] == "verify-full"
    with pytest.raises(ConnectionError, match="rejected SSL"):
        await Database(url).postgres.connect()


async def test_a_hosted_url_connects_past_a_silent_host(postgres):
    options = "connect_timeout=1&keepalives=1&keepalives_idle=30&channel_binding=prefer&gssencmode=disable"
    with socket.create_server(("127.0.0.1", 0)) as silent:
        hosts = f"@127.0.0.1:{silent.getsockname()[1]},"
        database = Database(f"{postgres.new_database().replace('@', hosts)}?{options}")
        async with database.write() as connection:
            assert await connection.scalar(text("SELECT inet_server_port()")) == postgres.port
        await database.close()


async def test_writes_come_back_after_the_database_was_read_only(postgres):
    url = postgres.new_database()
    database, operator = Database(url), await asyncpg.connect(url)
    switch = f"ALTER DATABASE {url.rpartition('/')[2]} SET default_transaction_read_only ="

    async def write():
        async with database.write() as connection:
            await connection.execute(text("CREATE TABLE IF NOT EXISTS notes (note text)"))

    await operator.execute(f"{switch} on")
    async with database.read(), database.read(), database.read():
        pass
    with pytest.raises(StorageUnavailable) as refusal:
        await write()
    assert "read-only transaction" in refusal.value.reason
    await operator.execute(f"{switch} off")
    for _ in range(4):
        await write()
    await operator.close()
    await database.close()


def test_the_cause_of_a_503_is_logged():
    unavailable = StorageUnavailable()
    unavailable.__cause__ = OSError("No space left on device")
    with capture_logs() as lines:
        for refusal in (
            unavailable,
            Refusal(503, "overloaded", "Too many."),
            Refusal(409, "taken", "Taken."),
        ):
            failed(refusal, "login", "c-1")
    assert [(line["event"], line["cause"], line["correlation_id"]) for line in lines] == [
        ("storage_unavailable", "No space left on device", "c-1"),
        ("overloaded", "Too many.", "c-1"),
    ]
