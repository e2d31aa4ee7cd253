"""What an operator sees: readiness, metrics, logs, and who is taken to be calling."""

import json
import re
from collections import Counter

import httpx
import pytest

from tests.support.clusters import WITH_METRICS, metrics_of
from tests.support.processes import ROOT
from tests.support.servers import Server
from tests.support.table import Table, in_hand
from tests.support.waiting import wait_until

PROXY = "127.0.0.2"


@pytest.fixture(scope="module")
def node(tmp_path_factory):
    flags = ["--log-level", "debug", "--trusted-proxy", PROXY, "--max-failed-sign-ins", 1]
    flags += ["--max-stream-backlog-bytes", 1000, "--idle-world-seconds", 0.5]
    with Server(tmp_path_factory.mktemp("operated"), *WITH_METRICS, *flags, rate_limit=1000) as server:
        yield server


def growth(node, before):
    return Counter(metrics_of(node)) - Counter(before)


def test_metrics_are_served_only_to_the_holder_of_their_token(node, sqlite_server):
    assert sqlite_server.http.get("/metrics").status_code == 404
    assert node.http.get("/metrics").json()["error"] == "missing_token"
    assert node.http.get("/metrics", headers=node.user().headers).json()["error"] == "invalid_credentials"
    assert node.http.get("/ready").json() == {"status": "ready"}


def test_commands_are_counted_by_name_and_outcome(node):
    table = Table(node)
    lantern, before = table.add_item(), metrics_of(node)
    for _ in range(2):
        table.move(table.mira, lantern, in_hand(table.mira), source=table.floor, request_id="take")
    table.move(table.mira, lantern, in_hand(table.mira), source=table.floor, error="holder_mismatch")
    grown = growth(node, before)
    for outcome in ("done", "replayed", "refused"):
        assert grown["worldkeep_commands_total", "transfer", outcome] == 1
    assert grown["worldkeep_command_seconds_count"] == grown["worldkeep_batch_commands_sum"] == 3
    assert grown["worldkeep_world_cache_hits_total"] >= 1


def test_gauges_follow_streams_users_and_worlds(node):
    before = metrics_of(node)
    table = Table(node)
    with table.socket(table.mira), table.socket(table.mira), table.sse(table.tobin):
        now = metrics_of(node)
        assert (now["worldkeep_connections", "websocket"], now["worldkeep_connections", "sse"]) == (2, 1)
        assert growth(node, before)["worldkeep_active_users"] == 3
        wait_until(lambda: metrics_of(node)["worldkeep_worlds_loaded"] == 1, "unwatched worlds to leave")
    wait_until(lambda: metrics_of(node)["worldkeep_worlds_loaded"] == 0, "the last world to leave")
    before = metrics_of(node)
    assert before["worldkeep_connections", "websocket"] == 0
    table.snapshot()
    assert growth(node, before)["worldkeep_world_cache_misses_total"] == 1


def test_a_reader_that_was_too_slow_is_counted(node):
    table = Table(node)
    tome, stream, before = table.add_item("Tome"), table.sse(table.gm), metrics_of(node)

    def write_a_page(number):
        table.gm.patch(f"/items/{tome['id']}", {"description": f"{number:03}" + "📜" * 49_000})
        return growth(node, before)["worldkeep_slow_readers_total"]

    with stream.not_reading():
        assert any(write_a_page(number) == 1 for number in range(200))


def test_the_log_is_json_with_correlation_ids_and_no_secrets(node):
    table = Table(node)
    invitation = table.gm.post(f"{table.path}/invitations", {})["token"]
    stream_token = table.mira.post(f"{table.path}/stream-tokens")["token"]
    node.caller().get(f"/invitations/{invitation}")
    table.socket(node.caller(), token=stream_token)
    table.mira.delete(table.path, headers={"X-Correlation-Id": 'my "id"'}, error="forbidden")
    lines = [json.loads(line) for line in node.log.splitlines() if not line.startswith("Worldkeep is at")]
    (line,) = (line for line in lines if line.get("correlation_id") == 'my "id"')
    assert (line["operation"], line["status"], line["level"]) == ("delete_world", 403, "info")
    for secret in (invitation, stream_token, table.mira.token, WITH_METRICS[1]):
        assert secret not in node.log


@pytest.mark.parametrize(("sender", "statuses"), [(PROXY, [401, 401, 429]), ("127.0.0.1", [401, 429, 429])])
def test_only_a_trusted_proxy_may_say_who_is_calling(node, sender, statuses):
    guess = {"email": f"{sender}@example.org", "password": "not the password"}
    with httpx.Client(transport=httpx.HTTPTransport(local_address=sender), timeout=60) as client:
        answers = [
            client.post(f"{node.url}/api/v1/auth/login", json=guess, headers={"X-Forwarded-For": address})
            for address in ("192.0.2.1", "192.0.2.2", "192.0.2.1")
        ]
    assert [answer.status_code for answer in answers] == statuses


def test_the_manual_names_every_metric(node):
    manual = (ROOT / "docs" / "operating" / "monitoring.md").read_text()
    exposed = node.http.get("/metrics", headers={"Authorization": f"Bearer {WITH_METRICS[1]}"}).text
    served = {
        name for name in re.findall(r"# TYPE (worldkeep_\w+)", exposed) if not name.endswith("_created")
    }
    assert set(re.findall(r"`(worldkeep_\w+)", manual)) == served
