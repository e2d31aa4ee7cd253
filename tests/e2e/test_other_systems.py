"""An old SQLite, a Windows listener and a legacy code page, forced on one server."""

from tests.support.servers import Server, worldkeep
from tests.support.table import Table


def test_it_serves_with_an_old_sqlite_and_failing_accepts(tmp_path):
    server = Server(tmp_path, "--demo", env={"PYTHONIOENCODING": "ascii"})
    server.command[2] = "tests.support.other_systems"
    with server:
        table = Table(server)
        watcher = table.socket(table.mira)
        table.add_item("Épée")
        watcher.assert_agrees()
        watcher.close()
        leaving = server.user()
        leaving.post("/auth/logout", {})
        leaving.get("/auth/me", error="token_revoked")
        assert server.stop() == 0
    assert "accept_failed" in server.log
    assert "syntax error" not in server.log
    assert "Traceback" not in server.log


def test_letters_that_the_code_page_lacks_go_in_and_out_of_a_command(sqlite_server):
    account = ("create-account", *sqlite_server.storage_flags, "лия@example.org", "Лия")
    done = worldkeep(*account, stdin="\ufeffдлинный пароль\r\n", env={"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0, done.stderr
    assert "\\u043b" in done.stdout.lower()
    sqlite_server.caller().post("/auth/login", {"email": "лия@example.org", "password": "длинный пароль"})
