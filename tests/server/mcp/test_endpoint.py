import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import jsonschema_rs
import pytest

from tests.support.agents import add_agent
from tests.support.processes import ROOT
from tests.support.table import Table
from tests.support.waiting import wait_until

READING = {"look", "wait_for_events", "see_match", "recall"}
ACTING = {
    "take",
    "drop",
    "give",
    "put",
    "wear",
    "open",
    "close",
    "consume",
    "go",
    "pay",
    "sell",
    "withdraw",
    "buy",
    "say",
    "whisper",
    "roll",
    "join_match",
    "act_in_match",
    "take_all",
    "coins",
    "remember",
    "offer",
    "answer_offer",
    "deal",
    "discount",
}
WRITING = {
    "create_place",
    "create_item",
    "create_npc",
    "grant",
    "edit_place",
    "set_exits",
    "edit_item",
    "edit_npc",
    "move_item",
    "delete",
    "define_item",
    "place_coins",
    "write_loot_table",
    "roll_loot",
    "stock_shop",
}
ACCEPT = {"Accept": "application/json, text/event-stream", "Content-Type": "application/json"}


@pytest.fixture
def table(sqlite_table):
    return sqlite_table


def post(caller, tool="look", headers=None, content=None, **arguments):
    call = {
        "jsonrpc": "2.0",
        "id": 1,
        "method": "tools/call",
        "params": {"name": tool, "arguments": arguments},
    }
    body = {"content": content} if content else {"json": call}
    return caller.server.http.post("/mcp", headers=ACCEPT | caller.headers | (headers or {}), **body)


def result_of(response):
    return response.json()["result"]["structuredContent"]


def test_only_the_tools_of_the_present_scopes_are_listed_or_run(table, tools):
    table.gm.patch(table.path, {"arena": {"enabled": True}})
    for scopes, allowed in [
        (["read"], READING),
        (["npc_control"], ACTING),
        (["write"], WRITING),
        (["read", "write"], READING | WRITING | {"survey"}),
    ]:
        table.gm.patch(tools.agent.path, {"scopes": scopes})
        listed = tools.listed()
        assert set(listed) == allowed
        for name, tool in listed.items():
            assert jsonschema_rs.meta.is_valid(tool.input_schema)
            assert ("request_id" in tool.input_schema["properties"]) == (name in ACTING | WRITING)
        for name in (READING | ACTING | WRITING | {"survey"}) - allowed:
            assert tools(name, error="insufficient_scope")["details"]["scope"] not in scopes


def test_only_a_live_agents_token_gets_in(table, odo):
    agent, revoked = add_agent(table, odo), add_agent(table, odo)
    table.gm.delete(revoked.path)
    for caller, error in [
        (table.server.caller(), "missing_token"),
        (table.gm, "invalid_token_format"),
        (table.server.caller(agent.token + "x"), "invalid_token_signature"),
        (revoked, "token_revoked"),
    ]:
        answer = post(caller)
        assert (answer.status_code, answer.json()["error"]) == (401, error)
        assert answer.headers["WWW-Authenticate"] == "Bearer"
    assert post(agent).status_code == 200
    answer = table.server.http.get("/mcp", headers=agent.headers)
    assert (answer.status_code, answer.headers["Allow"]) == (405, "POST")


def test_bad_arguments_are_refused_by_name_and_change_nothing(table, tools):
    before = table.snapshot()
    for tool, arguments, field in [
        ("say", {}, "content"),
        ("say", {"content": "a\0b"}, "content"),
        ("say", {"content": "x" * 8001}, "content"),
        ("say", {"content": "Hi", "volume": 11}, "volume"),
        ("say", {"content": "Hi", "request_id": 7}, "request_id"),
        ("say", {"content": "Hi", "world_id": Table(table.server).id}, "world_id"),
        ("pay", {"to": "Mira", "amount": True}, "amount"),
        ("pay", {"to": "Mira", "amount": 0}, "amount"),
        ("pay", {"to": "Mira", "amount": 2**63}, "amount"),
        ("wait_for_events", {"timeout_seconds": 31}, "timeout_seconds"),
    ]:
        assert tools(tool, **arguments, error="validation_error")["details"]["field"] == field
    assert "look" in tools("fly", error="unknown_tool")["details"]["choices"]
    assert tools("look", npc=None, at=None)["you"]
    assert table.snapshot() == before


@pytest.mark.parametrize("version", ["2025-06-18", "2026-07-28"])
def test_a_bad_or_large_body_is_refused(table, odo, version):
    agent, headers = add_agent(table, odo), {"MCP-Protocol-Version": version}
    for body in (b"{", b"\xff", b"[]", b"[" * 100_000, b'{"jsonrpc":"2.0","id":"\\ud800","method":"ping"}'):
        assert post(agent, headers=headers, content=body).status_code in (400, 422), body[:20]
    for body in (b" " * (2**20 + 1), iter([b" " * 2**19] * 3)):
        answer = post(agent, headers=headers, content=body)
        assert (answer.status_code, answer.json()["details"]["limit"]) == (413, "body_bytes")


def test_it_answers_under_any_name_and_a_wait_ends_with_news_the_token_or_the_server(start_server):
    server = start_server("--public-url", "https://keep.example", "--max-streams-per-caller", "1")
    table = Table(server)
    odo = table.add_character("Odo")
    agents = [add_agent(table, odo) for _ in range(2)]
    for host in ("keep.example", "192.168.1.20:8000"):
        assert result_of(post(agents[0], headers={"Host": host}))["you"]["name"] == "Odo"

    def wait(agent):
        while (result := result_of(post(agent, "wait_for_events"))).get("error") == "rate_limited":
            pass
        return result

    def begin_waiting(agent):
        """A wait takes up the agent's one stream, which shows that it has begun."""
        waiting = threads.submit(wait, agent)
        wait_until(
            lambda: "error" in result_of(post(agent, "wait_for_events", timeout_seconds=0)), "the wait"
        )
        return waiting

    with ThreadPoolExecutor() as threads:
        waiting = begin_waiting(agents[0])
        table.add_item("Unnoticed coin", visibility=0)
        table.add_item("Bell")
        assert [event["data"]["name"] for event in waiting.result()["events"]] == ["Bell"]
        waits = [begin_waiting(agent) for agent in agents]
        table.gm.delete(agents[0].path)
        assert waits[0].result()["error"] == "token_revoked"
        assert server.stop() == 0
        assert waits[1].result()["error"] == "overloaded"
    assert "Traceback" not in server.log


def test_starting_the_server_does_not_import_the_sdk():
    script = "import sys, server.cli, server.cli.serving; sys.exit('mcp' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_page_of_a_foreign_origin_is_refused_even_under_a_name_that_leads_here(table):
    agent = add_agent(table, table.add_character("Odo"))
    for headers, status in (
        ({}, 200),
        ({"Origin": table.server.url}, 200),
        ({"Origin": "http://localhost:9", "Host": "localhost:9"}, 200),
        ({"Host": "keep.example"}, 200),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://other.example", "Host": "other.example"}, 403),
    ):
        assert post(agent, headers=headers).status_code == status, headers
