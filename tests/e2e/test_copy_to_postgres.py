import sqlite3
from contextlib import closing

from tests.support.clusters import sql
from tests.support.pictures import plain
from tests.support.servers import worldkeep
from tests.support.table import Table, in_bag, transfer_body

ACCOUNT = {"email": "zoë@example.org", "password": "a long way round"}


def refusal(*arguments):
    result = worldkeep("copy-to-postgres", *arguments)
    assert (result.returncode, len(result.stderr.splitlines())) == (1, 1), result.stderr
    return result.stderr


def test_a_server_goes_on_from_postgres_where_sqlite_left_off(start_server, postgres):
    old, url = start_server("--demo"), postgres.new_database()
    table = Table(old)
    old.caller().post("/auth/register", {**ACCOUNT, "display_name": "Zoë"})
    table.tobin.post("/auth/logout", {})
    stream = table.socket(table.gm)
    lantern = table.add_item("提灯 \\N\t🏮")
    stream.catch_up().close()
    take = transfer_body(lantern, table.floor, in_bag(table.mira), request_id="take")
    taken, before = table.mira.post("/transfers", take), table.snapshot()
    picture_url = table.gm.post(f"{table.path}/pictures", content=plain())["url"]
    picture = old.http.get(picture_url).raise_for_status().content

    assert "in use" in refusal(url, "--data", old.data)
    old.stop()
    result = worldkeep("copy-to-postgres", url, "--data", old.data)
    assert result.returncode == 0, result.stderr
    with closing(sqlite3.connect(old.data / "worldkeep.db")) as source:
        names = [name for (name,) in source.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        counts = " UNION ALL ".join(f"SELECT '{name}', count(*) FROM \"{name}\"" for name in names)
        assert dict(sql(url, counts)) == dict(source.execute(counts))

    new = start_server(database=url)
    gm, mira = table.gm.on(new), table.mira.on(new)
    assert gm.snapshot(table.id) == before
    assert new.http.get(picture_url).content == picture
    retry = mira.request("POST", "/transfers", take)
    assert (retry.json(), retry.headers["idempotent-replayed"]) == (taken, "true")
    mira.post("/transfers", transfer_body(lantern, in_bag(mira), table.floor, request_id="drop"))
    resumed = stream.resume(gm)
    assert resumed.names == ["item.transferred"] * 2
    resumed.assert_agrees()
    new.caller().post("/auth/login", ACCOUNT)
    new.caller().post("/auth/refresh", {"refresh_token": mira.refresh_token})
    table.tobin.on(new).get("/auth/me", error="token_revoked")
    new.assert_audit_passes()


def test_a_target_that_holds_anything_is_left_as_it_was(start_server, postgres):
    old, url = start_server(), postgres.new_database()
    old.stop()
    sql(url, 'CREATE TABLE "Recipes" AS SELECT 1 AS id')
    assert "not empty: its table Recipes" in refusal(url, "--data", old.data)
    assert sql(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == [("Recipes",)]
    assert "does not exist" in refusal(f"{url}_misspelt", "--data", old.data)
    assert "postgresql:// URL" in refusal("sqlite:///elsewhere.db", "--data", old.data)
