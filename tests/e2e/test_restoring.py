"""After a restore, new events take the numbers of lost ones. No stream resumes onto a wrong screen."""

import shutil
import subprocess

import pytest

from tests.support.servers import worldkeep
from tests.support.table import Table


def first_message(table, **query):
    with table.sse(table.gm, **query) as stream:
        return stream.messages[0]["event"]


def position(table):
    with table.sse(table.gm) as stream:
        synced = stream.messages[-1]
        return {"since": synced["seq"], "history": synced["history"]}


@pytest.mark.parametrize("way", ["backup", "pg_dump", "the same file"])
def test_a_cursor_from_the_lost_events_gets_a_snapshot(start_server, request, tmp_path, way):
    postgres = request.getfixturevalue("postgres") if way == "pg_dump" else None
    server = start_server(database=postgres and postgres.new_database())
    table, copy, live = Table(server), tmp_path / "copy", server.data / "worldkeep.db"
    kept = position(table)
    if postgres:
        subprocess.run(
            [postgres.programs / "pg_dump", "--clean", "--file", copy, server.database], check=True
        )
    elif way == "backup":
        assert worldkeep("backup", copy, *server.storage_flags).returncode == 0
    else:
        server.stop()
        shutil.copy(live, copy)
        server.start()
        assert first_message(table, **kept) == first_message(table, since=kept["since"]) == "synced"
    table.add_item("Lost sword"), table.add_item("Lost shield")
    lost = position(table)
    server.stop()
    if postgres:
        subprocess.run([postgres.programs / "psql", "--quiet", "--file", copy, server.database], check=True)
    else:
        live.write_bytes(copy.read_bytes())
    server.start()
    for name in ("Apple", "Pear", "Plum"):
        table.add_item(name)

    assert first_message(table, **lost) == "snapshot"
    assert first_message(table, since=lost["since"]) == "snapshot"
    assert first_message(table, **kept) == first_message(table, since=kept["since"]) == "item.created"
    assert first_message(table, since=kept["since"], history="nonsense!") == "snapshot"

    now = position(table)
    table.add_item("Quince")
    server.kill()
    server.start()
    assert first_message(table, **now) == "item.created"
