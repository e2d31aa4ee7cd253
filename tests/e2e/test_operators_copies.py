"""`worldkeep export`, `import` and `backup`, beside a running server."""

import stat
import threading

from click.testing import CliRunner

from server.cli import group as cli
from tests.support.archives import but_for_ids
from tests.support.servers import worldkeep
from tests.support.table import Table
from tests.support.waiting import race


def complaint(*arguments):
    """In this process, to spare the start of a new one for each mistake."""
    result = CliRunner().invoke(cli.main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 1
    return result.stderr


def test_a_world_is_carried_from_sqlite_to_another_server(sqlite_table, server, tmp_path):
    table, file, heir = sqlite_table, tmp_path / "campaign.worldkeep", server.user("heir")
    table.add_item()
    table.gm.patch(table.path, {"name": f"Campaign {table.id}"})
    assert worldkeep("export", f"Campaign {table.id}", file, *table.server.storage_flags).returncode == 0
    result = worldkeep("import", file, "--owner", heir.id, "--name", "Sequel", *server.storage_flags)
    world_id = result.stdout.strip()
    assert [(world["id"], world["name"]) for world in heir.list("/worlds")] == [(world_id, "Sequel")]
    items = heir.snapshot(world_id)["items"]
    assert but_for_ids(items, world_id) == but_for_ids(table.snapshot()["items"], table.id)


def test_a_mistake_gets_a_plain_line_and_spoils_no_file(sqlite_table, tmp_path):
    table, flags, file = sqlite_table, sqlite_table.server.storage_flags, tmp_path / "notes.txt"
    file.write_text("Precious")
    assert "--force" in complaint("export", table.id, file, *flags)
    assert "No world has" in complaint("export", "Atlantis", file, "--force", *flags)
    assert "--owner" in complaint("import", file, *flags)
    assert "not a Worldkeep archive" in complaint("import", file, "--owner", table.gm.id, *flags)
    assert "own database" in complaint("backup", table.server.data / "worldkeep.db", "--force", *flags)
    assert "pg_dump" in complaint("backup", tmp_path / "copy", "--database", "postgresql://127.0.0.1/none")
    assert "no database" in complaint("backup", tmp_path / "copy", "--data", tmp_path / "none")
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(file, "Precious")]


def test_a_backup_of_a_busy_server_has_all_that_was_acknowledged(start_server, tmp_path):
    table, restored = Table(start_server()), tmp_path / "restored"
    restored.mkdir()
    file, enough = restored / "worldkeep.db", threading.Event()
    acknowledged = [table.add_item()["id"]]

    def keep_adding():
        while not enough.is_set():
            acknowledged.append(table.add_item()["id"])

    def back_up():
        try:
            return len(acknowledged), worldkeep("backup", file, *table.server.storage_flags)
        finally:
            enough.set()

    before, result = race(back_up, keep_adding)[0]
    assert result.returncode == 0, result.stderr
    assert (list(restored.iterdir()), stat.S_IMODE(file.stat().st_mode)) == ([file], 0o600)
    copy = start_server("--public-url", table.server.url, data=restored)
    copy.assert_audit_passes()
    items = [item["id"] for item in table.gm.on(copy).snapshot(table.id)["items"]]
    assert len(items) >= before
    assert items == acknowledged[: len(items)]
