"""The nginx configuration in deploy/, with only its ports and paths changed, in front of two nodes."""

import json
import ssl
import subprocess

import httpx
import pytest
from websockets.sync.client import connect

from tests.support.processes import ROOT, Process, free_port
from tests.support.services import require_program
from tests.support.users import User
from tests.support.waiting import PATIENCE_SECONDS, wait_until

TEMPORARY = "".join(f"{name}_temp_path .;" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
ONE_PROCESS = f"""
    daemon off; master_process off; pid pid; events {{}}
    http {{ access_log off; {TEMPORARY} include nodes.conf; include worldkeep.conf; }}
"""


class Nginx(Process):
    def __init__(self, folder, nodes):
        port = free_port()
        command = [require_program("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        super().__init__(command, port, folder / "log")
        self.folder = folder
        self.url = f"https://127.0.0.1:{port}"
        (folder / "nginx.conf").write_text(ONE_PROCESS)
        for source in (ROOT / "deploy" / "nginx").iterdir():
            text = source.read_text()
            for shipped, ours in {
                "server 127.0.0.1:8000 ": f"server 127.0.0.1:{nodes[0].port} ",
                "# server 127.0.0.1:8001 ": f"server 127.0.0.1:{nodes[1].port} ",
                "listen 443": f"listen 127.0.0.1:{port}",
                "/etc/worldkeep/tls": str(folder),
                "/var/log/nginx": str(folder),
            }.items():
                text = text.replace(shipped, ours)
            assert "1:8000 " not in text
            assert "listen 443" not in text
            (folder / source.name).write_text(text)
        self_signed = (
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
            "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
        )
        make_certificate = [require_program("openssl"), *self_signed.split()]
        subprocess.run(make_certificate, cwd=folder, check=True, capture_output=True)
        self.trust = ssl.create_default_context(cafile=folder / "fullchain.pem")

    def client(self):
        return httpx.Client(base_url=self.url, verify=self.trust, timeout=PATIENCE_SECONDS, trust_env=False)


@pytest.fixture
def nginx(cluster, tmp_path):
    with Nginx(tmp_path, cluster.nodes) as proxy, proxy.client() as proxy.http:
        yield proxy


def test_both_kinds_of_stream_pass_unbuffered_and_no_secret_is_logged(nginx, table):
    token = table.mira.on(nginx).post(f"{table.path}/stream-tokens")["token"]
    query = f"?world_id={table.id}&token={token}"
    with (
        connect(f"wss://127.0.0.1:{nginx.port}/ws{query}", ssl=nginx.trust, proxy=None) as socket,
        nginx.http.stream("GET", f"/events{query}") as events,
    ):
        over_sse = (json.loads(line[5:]) for line in events.iter_lines() if line.startswith("data:"))
        over_socket = (json.loads(socket.recv(PATIENCE_SECONDS)) for _ in range(4))
        table.gm.on(nginx).patch(f"/places/{table.place['id']}", {"name": "Inn"})
        for messages in (over_sse, over_socket):
            assert [next(messages)["event"] for _ in range(3)] == ["snapshot", "synced", "place.updated"]
        socket.send(json.dumps({"id": "1", "command": "get_world"}))
        assert next(over_socket)["data"]["id"] == table.id
    access_log = nginx.folder / "access.log"
    wait_until(lambda: len(access_log.read_text().splitlines()) == 4, "all four requests to be logged")
    assert token not in access_log.read_text() + (nginx.folder / "error.log").read_text()


def test_a_large_file_gets_through_and_an_oversized_body_gets_the_servers_own_answer(nginx, table):
    gm = table.gm.on(nginx)
    rows = "".join(f"Tome {number},{'Lore. ' * 7000}.\n" for number in range(200))
    item_list = f"name,description\n{rows}".encode()
    assert len(item_list) > 8_000_000
    assert gm.post(f"{table.path}/item-definitions/import", content=item_list)["created"] == 200
    gm.post(f"{table.path}/places", {"name": "x" * 2_000_000}, error="too_large")


def test_a_browser_gets_secure_cookies_that_work(nginx):
    signed_in = nginx.http.post("/api/v1/auth/test-token", json={"username": "browser"})
    assert all("Secure" in cookie for cookie in signed_in.headers.get_list("set-cookie"))
    User(nginx).post("/worlds", {"name": "By cookie"}, headers={"Origin": nginx.url}, status=201)
    # The node knows from the proxy that the page is on https, so the same host on http is a stranger.
    plain = nginx.url.replace("https", "http")
    User(nginx).post("/worlds", {"name": "By cookie"}, headers={"Origin": plain}, error="forbidden")


def test_requests_go_round_a_node_that_is_down(nginx, table, other):
    other.stop()
    for number in range(6):
        table.gm.on(nginx).post(f"{table.path}/places", {"name": f"Room {number}"}, status=201)
    assert nginx.http.get("/metrics").status_code == 404


def test_an_offer_of_http2_loses_no_body_and_a_request_id_header_passes(nginx, table):
    headers = {"Connection": "Upgrade", "Upgrade": "h2c", "request_id": "once"}
    first, second = (
        table.gm.on(nginx).post(f"{table.path}/invitations", {"max_uses": 1}, headers=headers) for _ in "12"
    )
    assert (first["max_uses"], first["id"]) == (1, second["id"])
