import socket
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import pytest

from tests.support.processes import free_port
from tests.support.servers import worldkeep
from tests.support.table import Table
from tests.support.waiting import wait_until


def assert_one_clear_line(result, *words):
    output = (result.stdout + result.stderr).strip()
    assert result.returncode != 0
    assert len(output.splitlines()) == 1, output
    for word in words:
        assert str(word).lower() in output.lower()
    return output


def serve(data, *flags, **options):
    return worldkeep("serve", "--data", data, "--port", free_port(), *flags, **options)


def test_a_taken_port_gets_one_clear_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert_one_clear_line(serve(tmp_path, "--port", port), port)


@pytest.mark.parametrize("url", ["nonsense", "postgresql://keeper:hunter2@127.0.0.1:{closed_port}/game"])
def test_a_bad_database_url_gets_one_clear_line_without_its_password(tmp_path, url):
    output = assert_one_clear_line(
        serve(tmp_path, "--database", url.format(closed_port=free_port())), "database"
    )
    assert "hunter2" not in output


def test_a_data_folder_in_use_gets_one_clear_line(sqlite_server):
    assert_one_clear_line(serve(sqlite_server.data), "in use")
    assert sqlite_server.is_ready()


def test_a_data_folder_that_is_a_file_gets_one_clear_line(tmp_path):
    (tmp_path / "notes").write_text("Not a folder")
    assert_one_clear_line(serve(tmp_path / "notes" / "data"), "notes")


def test_dev_mode_refuses_a_public_host_from_the_environment_too(tmp_path):
    assert_one_clear_line(serve(tmp_path, env={"WORLDKEEP_DEV": "1", "WORLDKEEP_HOST": "0.0.0.0"}), "--dev")


def test_a_database_from_a_newer_release_gets_one_clear_line(start_server):
    server = start_server(dev=False)
    server.caller().post("/auth/test-token", {"username": "anyone"}, error="not_found")
    server.stop()
    [path] = server.data.glob("*.db")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE alembic_version SET version_num = 'from-the-future'")
    assert_one_clear_line(serve(server.data), "newer")


def test_sigterm_finishes_commits_closes_streams_and_exits(start_server, database):
    table = Table(start_server(database=database))
    streams = [table.socket(table.mira), table.sse(table.gm)]
    acknowledged = []
    stalled = socket.create_connection(("127.0.0.1", table.server.port))
    headers = f"Host: localhost\r\nAuthorization: Bearer {table.gm.token}\r\nContent-Length: 99"
    stalled.sendall(f"POST /api/v1/worlds HTTP/1.1\r\n{headers}\r\n\r\n{{".encode())

    def write():
        for _ in range(5000):
            try:
                answer = table.gm.request("POST", f"{table.path}/items", {"name": "Coin", "type": "misc"})
            except httpx.TransportError:
                return
            assert answer.status_code in (201, 503)
            if answer.is_success:
                acknowledged.append(answer.json()["id"])

    with stalled, ThreadPoolExecutor(4) as pool:
        writers = [pool.submit(write) for _ in range(4)]
        wait_until(lambda: len(acknowledged) > 20)
        asked_at = time.monotonic()
        assert table.server.stop() == 0
        assert time.monotonic() - asked_at < 5
        assert stalled.recv(100).startswith(b"HTTP/1.1 503")
    for writer in writers:
        writer.result()
    assert [stream.wait_closed() for stream in streams] == [1012, 1012]
    assert "Traceback" not in table.server.log

    table.server.start()
    assert {item["id"] for item in table.snapshot()["items"]} == set(acknowledged)
    for stream in streams:
        stream.resume().assert_agrees()
