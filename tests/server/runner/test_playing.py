"""The server's own runner and `worldkeep npc`, against the stand-in. Each test has NPCs of its own name."""

import gzip
import json
import uuid

import pytest

from server.runner.turns import MOST_REPLIES, MOST_TOOL_CALLS
from tests.support import models
from tests.support.agents import add_agent
from tests.support.archives import export
from tests.support.chats import heard_by, open_chat, say
from tests.support.clusters import sql
from tests.support.models import KEY, TOKENS, Hang, ModelStandIn, calls, ended_turns, says
from tests.support.processes import ROOT, Process
from tests.support.servers import WORLDKEEP, Server, environment, worldkeep
from tests.support.table import Table
from tests.support.users import User
from tests.support.waiting import PATIENCE_SECONDS, wait_until

WITH_KEY = {"WORLDKEEP_MODEL_KEY": KEY}


@pytest.fixture(scope="module")
def model():
    with ModelStandIn() as model:
        yield model


@pytest.fixture(scope="module")
def host(tmp_path_factory, model):
    flags = *model.flags, "--log-level", "debug"
    with Server(tmp_path_factory.mktemp("runner"), *flags, env=WITH_KEY) as server:
        yield server
    assert KEY not in server.log
    assert "Traceback" not in server.log
    server.assert_audit_passes()


class Inn(Table):
    def __init__(self, server, model):
        super().__init__(server)
        self.model, self.room = model, open_chat(self, self.gm, "place", place_id=self.place["id"])

    def npc(self, *script, on=True, **terms):
        npc = self.add_character(f"Odo{uuid.uuid4().hex[:8]}", purse=100)
        npc["path"], npc["asked"] = f"/characters/{npc['id']}/autoplay", self.model.asked[npc["name"]]
        self.model.script(npc["name"], *script)
        if on:
            self.gm.put(npc["path"], terms)
        return npc

    def address(self, npc, words="hello"):
        say(self.mira, self.room, f"{npc['name']}, {words}", actor_id=self.mira.character_id)

    def turn(self, npc, *script, words="hello"):
        """Mira speaks to the NPC, and this is the turn that follows."""
        before = len(self.gm.get(npc["path"])["turns"])
        self.model.script(npc["name"], *script)
        self.address(npc, words)
        return ended_turns(self.gm, npc, before + 1)[-1]

    def words_of(self, npc):
        lines = reversed(self.gm.list(f"/chats/{self.room['id']}/messages"))
        return [line["content"] for line in lines if line["actor_id"] == npc["id"]]


@pytest.fixture
def inn(host, model):
    return Inn(host, model)


def pays(amount):
    return "pay", {"to": "Mira", "amount": amount}


def test_every_kind_of_reply_is_acted_on_and_reported(inn):
    odo = inn.npc(brief="You owe the miller.", allowance={"money": 10})
    inn.gm.patch(f"/sheets/{odo['sheet_id']}", {"gm_notes": "He is a werewolf."})
    inn.add_item("Hidden dagger", visibility=0)
    watcher = inn.socket(inn.tobin)

    turn = inn.turn(odo, says("/w Well met."))
    assert (turn["calls"], turn["tokens"], turn["failure"]) == (1, TOKENS, None)
    (asked,) = odo["asked"]
    assert "You owe the miller." in asked["messages"][0]["content"]
    assert not [secret for secret in ("werewolf", "dagger") if secret in json.dumps(asked)]
    offered = {tool["function"]["name"] for tool in asked["tools"]}
    assert {"say", "pay", "look"} <= offered
    assert not offered & {"wait_for_events", "create_place"}

    several = calls(("say", {"content": "Here."}), pays(3), pays(500), ("fly", {}), like="ollama")
    turn = inn.turn(odo, several, calls(("pay", '{"to": "Mi')), calls(pays(1)), says("Here."))
    outcomes = [(deed["tool"], "error" not in deed) for deed in turn["deeds"]]
    assert outcomes == [("say", 1), ("pay", 1), ("pay", 0), ("fly", 0), ("pay", 0), ("pay", 1)]
    assert "malformed_arguments" in odo["asked"][3]["messages"][-1]["content"]
    assert inn.gm.get(f"/sheets/{odo['sheet_id']}")["purse"] == 96

    inn.gm.post(f"{inn.path}/revert", {"actor_id": turn["agent_id"]})
    assert inn.gm.get(f"/sheets/{odo['sheet_id']}")["purse"] == 100

    assert inn.turn(odo, models.NOTHING)["failure"]["code"] == "empty_reply"
    assert inn.turn(odo, models.rate_limited(0), models.BROKEN, says("Sorry."))["calls"] == 3
    assert inn.turn(odo, models.rate_limited(0), *[models.BROKEN] * 2)["failure"]["code"] == "server_failed"
    assert inn.turn(odo, models.error(400, f"No {KEY}"))["failure"]["message"].endswith("400: No …")

    assert inn.turn(odo, models.TOO_LONG, models.TOO_LONG, says(f"Brief {KEY}"))["failure"] is None
    sizes = [len(json.dumps(asked)) for asked in odo["asked"][-3:]]
    assert sizes[0] > sizes[1] > sizes[2]
    assert inn.turn(odo, *[models.TOO_LONG] * 3)["failure"]["code"] == "context_too_long"

    turn = inn.turn(odo, *[calls(("look", {}))] * MOST_REPLIES)
    assert (turn["calls"], turn["failure"]["code"]) == (MOST_REPLIES, "too_many_calls")
    turn = inn.turn(odo, calls(*[("look", {})] * 40))
    assert (len(turn["deeds"]), turn["failure"]["code"]) == (MOST_TOOL_CALLS, "too_many_calls")

    inn.turn(odo, says("Ale is good. " * 200))
    rambling = ("Ale is good. " * 46).strip()
    assert inn.words_of(odo) == ["w Well met.", "Here.", "Sorry.", "Brief …", rambling]
    state = inn.gm.get(odo["path"])
    assert state["tokens_today"] == sum(turn["tokens"] for turn in state["turns"])
    watcher.assert_agrees()
    inn.tobin.get(odo["path"], error="forbidden")
    inn.tobin.assert_never_received("miller", "tokens", KEY)
    inn.gm.list(f"{inn.path}/history")
    inn.gm.assert_never_received(KEY)
    archive = gzip.decompress(export(inn))
    assert (b"miller" in archive, KEY.encode() in archive) == (True, False)


def test_play_goes_on_while_a_model_hangs_and_the_switch_cuts_it_short(inn):
    odo, watcher = inn.npc(hang := Hang(calls(pays(5)))), inn.socket(inn.tobin)
    inn.address(odo)
    watcher.wait_for("turn.began", actor_id=odo["id"])
    assert hang.reached.wait(PATIENCE_SECONDS)
    inn.add_item("Mug")
    assert [turn["character_id"] for turn in inn.snapshot(inn.tobin)["turns"]] == [odo["id"]]

    agent_id = inn.gm.delete(odo["path"])["agent_id"]
    watcher.wait_for("turn.ended")
    inn.address(odo, "are you there?")
    assert inn.gm.put(odo["path"], {})["agent_id"] == agent_id
    hang.released.set()
    inn.turn(odo, says("Back."))
    assert [(turn["failure"] or {}).get("code") for turn in ended_turns(inn.gm, odo, 2)] == ["stopped", None]
    assert inn.gm.get(f"/sheets/{odo['sheet_id']}")["purse"] == 100


def test_a_whisper_is_answered_in_a_whisper_and_nobody_else_sees_the_thinking(inn):
    odo, mira, tobin = inn.npc(says("Under the stairs.")), inn.socket(inn.mira), inn.socket(inn.tobin)
    chat = open_chat(inn, inn.mira, "dm", participants=[inn.mira.character_id, odo["id"]])
    say(inn.mira, chat, "Where is it?")
    mira.wait_for("turn.ended")
    assert heard_by(inn.mira, chat) == ["Where is it?", "Under the stairs."]
    tobin.assert_agrees()
    assert not [name for name in tobin.names if name.startswith(("turn.", "chat."))]


def test_two_npcs_fall_silent_and_an_arrival_wakes_them(inn):
    odo, pip = inn.npc(), inn.npc()
    inn.socket(inn.mira)
    for one, other in ((odo, pip), (pip, odo)):
        inn.model.script(one["name"], *[says(f"What do you think, {other['name']}?")] * 20)
    inn.address(odo)
    assert len(ended_turns(inn.gm, odo, 3)) == 3
    assert len(ended_turns(inn.gm, pip, 2)) == 2
    inn.gm.delete(pip["path"])
    for place in (inn.add_place(), inn.place):
        inn.gm.patch(f"/characters/{inn.mira.character_id}", {"current_place_id": place["id"]})
    assert len(ended_turns(inn.gm, odo, 4)) == 4
    assert "character.moved" in odo["asked"][-1]["messages"][1]["content"]
    assert (len(odo["asked"]), len(pip["asked"])) == (4, 2)


def test_a_crash_repeats_no_deed_and_refills_no_budget(start_server, model):
    owner = {"email": "GM@example.org", "password": "correct horse battery", "display_name": "Gail"}
    flags = "--model-for", "gm@example.org", "--model-tokens-per-day", 30_000, "--idle-world-seconds", 2
    server = start_server(*model.flags, *flags)
    elsewhere = Inn(server, model)
    strangers = elsewhere.npc(on=False)
    assert elsewhere.gm.get(strangers["path"])["model"] is None
    elsewhere.gm.put(strangers["path"], {}, error="no_model")

    gm, make_user = User.signed_in(server, server.caller().post("/auth/register", owner)), server.user
    server.user = lambda name: gm if name == "gm" else make_user(name)
    inn = Inn(server, model)
    odo = inn.npc(calls(pays(7)), hang := Hang())
    inn.address(odo)
    assert hang.reached.wait(PATIENCE_SECONDS)
    server.kill()
    hang.released.set()
    server.start()
    assert ended_turns(gm, odo, 1)[0]["failure"]["code"] == "interrupted"
    # A still world stops its loop, and the next words start it again.
    wait_until(lambda: "npc_stopped" in server.log, "the loop to stop")
    costly = models.completion({"content": "Yes?"}, usage={"total_tokens": 20_000})
    inn.turn(odo, costly)
    assert (len(odo["asked"]), gm.get(f"/sheets/{odo['sheet_id']}")["purse"]) == (3, 93)

    # Only with the call that the crash cut short, which stays paid for, is too little left.
    assert inn.turn(odo)["failure"]["code"] == "budget_spent"
    assert len(odo["asked"]) == 3


def test_one_node_plays_an_npc_and_another_takes_over(start_server, postgres, model):
    database = postgres.new_database()
    nodes = [start_server(*model.flags, database=database) for _ in range(2)]
    inn = Inn(nodes[0], model)
    odo = inn.npc()
    for node in nodes:
        inn.gm.on(node).socket(inn.id)
    inn.turn(odo, says("One."))
    (playing,) = [node for node in nodes if "npc_listening" in node.log]
    (other,) = [node for node in nodes if node is not playing]
    playing.kill()
    inn.gm, inn.mira.server = inn.gm.on(other), other
    inn.turn(odo, says("Two."))
    assert (inn.words_of(odo), len(odo["asked"])) == (["One.", "Two."], 2)
    assert [tuple(row) for row in sql(database, "SELECT tokens FROM model_usage")] == [(2 * TOKENS,)]


def test_worldkeep_npc_plays_from_elsewhere_beside_the_servers_runner(inn, tmp_path):
    odo, pip = inn.npc(on=False), inn.npc()
    agent = add_agent(inn, odo, pip)
    command = [*WORLDKEEP, "npc", inn.server.url, *inn.model.flags, "--log-level", "debug"]
    env = environment(WITH_KEY | {"WORLDKEEP_AGENT_TOKEN": agent.token})
    with Process(command, inn.server.port, tmp_path / "npc.log", cwd=ROOT, env=env) as runner:
        wait_until(lambda: runner.log.count("npc_listening") == 2 or not runner.running, "both loops")
        assert runner.running, runner.log
        turn = inn.turn(odo, calls(pays(2), pays(500)), says("For your trouble."))
        assert (turn["agent_id"], ["error" not in deed for deed in turn["deeds"]]) == (agent.id, [1, 0, 1])
        for words in ("One.", "Two."):
            inn.turn(pip, says(words))
        inn.gm.delete(agent.path)
        wait_until(lambda: not runner.running, "the runner to stop")
    assert (inn.words_of(odo), inn.words_of(pip)) == (["For your trouble."], ["One.", "Two."])
    assert (len(odo["asked"]), len(pip["asked"])) == (2, 2)
    assert runner.log.splitlines()[-1].startswith("Error: This agent")
    assert not [secret for secret in (KEY, agent.token, "Traceback") if secret in runner.log]


def test_a_server_that_others_can_reach_must_say_whom_the_model_is_for(model, tmp_path):
    result = worldkeep("serve", "--host", "0.0.0.0", "--port", 0, "--data", tmp_path, *model.flags)
    assert (result.returncode, "--model-for" in result.stderr) == (1, True)
