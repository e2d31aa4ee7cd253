"""The examples that play the demo's innkeeper, run as their headers say."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from tests.support.demo import demo_links, demo_users
from tests.support.processes import ROOT
from tests.support.servers import Server
from tests.support.services import require_program
from tests.support.stand_ins import StandIn
from tests.support.waiting import PATIENCE_SECONDS

ODO = "Odo Bramblewick"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """A demo in which curl.sh has made the innkeeper's agent."""
    require_program("curl")
    with Server(tmp_path_factory.mktemp("inn"), "--demo") as server:
        script = ["sh", "client_examples/curl.sh", demo_links(server)[0]]
        output = subprocess.run(script, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout
        gm, mira, tobin = demo_users(server)
        token = output.strip().rpartition("WORLDKEEP_AGENT_TOKEN=")[2]
        world_id = gm.list("/worlds")[0]["id"]
        yield SimpleNamespace(
            server=server, output=output, token=token, id=world_id, gm=gm, mira=mira, tobin=tobin
        )


@contextmanager
def running(demo, example, *flags):
    command = [sys.executable, "-m", f"client_examples.{example}", demo.server.url, *flags]
    env = os.environ | {"WORLDKEEP_AGENT_TOKEN": demo.token, "MODEL_API_KEY": "model-key"}
    with subprocess.Popen(command, cwd=ROOT, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline().endswith(("is open.\n", "is listening.\n"))
            yield process
        finally:
            process.kill()


def own_character(screen):
    return next(each for each in screen.state["characters"].values() if "sheet_id" in each)


def speak(demo, screen, content):
    here = {"kind": "place", "place_id": own_character(screen)["current_place_id"]}
    chat = screen.user.post(f"/worlds/{demo.id}/chats", here)
    screen.user.post(f"/chats/{chat['id']}/messages", {"content": content})


def hear(screen):
    return screen.wait_for("chat.message_posted", author_name=ODO)["data"]["content"]


def in_hands(screen):
    screen.assert_agrees()
    return [
        each["name"] for each in screen.state["items"].values() if each["holder"]["type"] == "character_hand"
    ]


def test_curl_plays_the_innkeeper_over_every_transport(demo):
    assert "Pewter tankard" in demo.output
    assert "Barnacled key" not in demo.output
    assert demo.output.count('"replayed":true') == demo.output.count("event: chat.message_posted") == 1


def test_the_shopkeeper_greets_answers_and_hands_over_goods(demo):
    screen = demo.tobin.socket(demo.id)
    tobin = own_character(screen)
    inn = tobin["current_place_id"]
    with running(demo, "shopkeeper"):
        for place_id in (next(each for each in screen.state["places"] if each != inn), inn):
            hands = {"left_hand_item_id": None, "right_hand_item_id": None}
            demo.tobin.patch(f"/characters/{tobin['id']}", {"current_place_id": place_id, **hands})
        assert hear(screen).startswith("Welcome, Tobin")
        speak(demo, screen, "What do you have?")
        assert hear(screen) == "Today I have: Trail bread."
        for expected in ("On the house.", "On the house.", "has no free hand."):
            speak(demo, screen, "Trail bread, please")
            assert hear(screen).endswith(expected)
    assert in_hands(screen) == ["Trail bread"] * 2


class ScriptedModel(StandIn):
    """Fumbles twice, as models do, then serves the customer."""

    SCRIPT = (
        [("give", "{not json"), ("give", '{"item": "dragon", "to": "Mira"}')],
        [
            ("give", '{"item": "bread", "to": "Mira", "quantity": 1, "request_id": "1"}'),
            ("say", '{"content": "Fresh today.", "request_id": "1"}'),
        ],
        [],
    )

    def __init__(self):
        self.requests = []

    def answer(self, request):
        assert (request.path, request.headers["authorization"]) == (
            "/v1/chat/completions",
            "Bearer model-key",
        )
        calls = [
            {"id": f"call-{number}", "type": "function", "function": {"name": name, "arguments": arguments}}
            for number, (name, arguments) in enumerate(self.SCRIPT[len(self.requests)])
        ]
        self.requests.append(json.loads(request.body))
        message = {
            "role": "assistant",
            **({"content": None, "tool_calls": calls} if calls else {"content": "Done."}),
        }
        return 200, {"choices": [{"index": 0, "message": message}]}


def test_a_model_is_given_the_tools_and_the_news_and_its_calls_are_carried_out(demo):
    screen = demo.mira.socket(demo.id)
    demo.mira.patch(f"/characters/{own_character(screen)['id']}", {"left_hand_item_id": None})
    with ScriptedModel() as model:
        flags = "--model-url", f"{model.url}/v1", "--model", "scripted", "--turns", "1"
        with running(demo, "model_npc", *flags) as process:
            speak(demo, screen, "I am starving.")
            assert hear(screen) == "Fresh today."
            assert process.wait(PATIENCE_SECONDS) == 0
    assert "Trail bread" in in_hands(screen)
    first, second, _ = model.requests
    assert {"look", "give", "say"} <= {tool["function"]["name"] for tool in first["tools"]}
    assert json.loads(first["messages"][1]["content"])["news"][0]["data"]["content"] == "I am starving."
    assert json.loads(second["messages"][-1]["content"])["error"] == "not_found"
    assert demo.token not in json.dumps(model.requests)
