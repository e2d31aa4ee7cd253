"""One server whose operator has changed things, by flag and by variable."""

import pytest

from tests.support.servers import Server
from tests.support.table import Table
from tests.support.waiting import wait_until

FRIEND = "https://friend.example"


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    flags = ["--ping-seconds", 0.05, "--cors-origin", FRIEND, "--public-url", "https://keep.example"]
    env = {"WORLDKEEP_MAX_NAME_LENGTH": "30", "WORLDKEEP_MAX_WORLD_ENTITIES": "40"}
    with Server(tmp_path_factory.mktemp("tuned"), *flags, env=env) as server:
        yield server


def test_a_limit_is_a_setting(tuned):
    table = Table(tuned)
    refusal = table.gm.post(f"{table.path}/places", {"name": "x" * 31}, error="validation_error")
    assert "30" in refusal["message"]


def test_a_full_world_takes_nothing_new_but_plays_on(tuned):
    table = Table(tuned)
    coins = [table.add_item("Coin") for _ in range(2)]
    for _ in range(40):
        table.gm.request("POST", f"{table.path}/groups", {"name": "Filler"})
    refusal = table.gm.post(f"{table.path}/places", {"name": "Attic"}, error="limit_reached")
    assert "40" in refusal["message"]
    table.gm.patch(f"/items/{coins[0]['id']}", {"name": "Penny"})
    table.gm.delete(f"/items/{coins[1]['id']}")
    table.add_place("Attic")


def test_links_point_at_the_public_url(tuned):
    table = Table(tuned)
    assert table.gm.post(f"{table.path}/invitations", {})["url"].startswith("https://keep.example/")


def test_a_quiet_event_stream_gets_comments(tuned):
    table = Table(tuned)
    stream = table.sse(table.mira)
    wait_until(lambda: sum(line.startswith(":") for line in stream.lines) >= 3, "three comments")
    assert stream.events == []


def test_only_a_listed_origin_may_use_the_api_from_a_page(tuned, sqlite_server):
    def allowed_origin(server, origin):
        asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
        answer = server.http.options("/api/v1/transfers", headers={"Origin": origin, **asking})
        return answer.headers.get("Access-Control-Allow-Origin")

    assert allowed_origin(tuned, FRIEND) == FRIEND
    assert allowed_origin(tuned, "https://stranger.example") is None
    assert allowed_origin(sqlite_server, FRIEND) is None
