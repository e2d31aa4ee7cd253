"""Play goes on across all nodes while parts fail in an order drawn from a seed.

FAULTS, FAULT_NODES and FAULT_SEED make a longer or another run; `-s` shows its report.
"""

import os
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from server.storage.codec import decode_stored
from tests.support.clusters import Cluster, sql
from tests.support.hardy_players import PURSE, BusyTable
from tests.support.waiting import race, wait_until

LONGEST_HOLD_UP_SECONDS = 10
COMMANDS_BETWEEN_FAULTS = 40


class Storm:
    """Each fault returns when its part has been started or let go again."""

    def __init__(self, cluster, tables, chance):
        self.cluster, self.tables, self.chance = cluster, tables, chance
        self.hold_ups = []
        self.playing = []

    def let_them_play(self, commands=COMMANDS_BETWEEN_FAULTS):
        def answered():
            return sum(len(table.answered) for table in self.tables)

        goal = answered() + commands
        wait_until(lambda: answered() >= goal or any(play.done() for play in self.playing), "play to go on")
        for play in self.playing:
            if play.done():
                play.result()

    def kill_a_node(self, node):
        node.kill()
        self.let_them_play()
        node.start()

    def pause_a_node_in_a_commit(self, node):
        others = [each for each in self.cluster.nodes if each is not node]
        trap = node.to_postgres.pause_in_commit(node, mid_statement=self.chance.random() < 0.5)
        try:
            trap.wait()
            began = time.monotonic()
            race(*(_building(table, others) for table in self.tables))
            self.hold_ups.append(time.monotonic() - began)
        finally:
            trap.resume()

    def restart_redis(self, _):
        self.cluster.redis.kill()
        self.let_them_play()
        self.cluster.redis.start()

    def restart_postgres(self, _):
        self.chance.choice([self.cluster.postgres.kill, self.cluster.postgres.stop])()
        self.cluster.postgres.start()

    def cut_between_commit_and_its_answer(self, node):
        node.to_postgres.cut_after_commit().wait()

    def cut_just_before_commit(self, node):
        node.to_postgres.cut_before_commit().wait()

    def silence_a_nodes_database(self, node):
        with node.to_postgres.frozen():
            wait_until(lambda: node.http.get("/ready").status_code == 503, "the node to notice")


def _building(table, nodes):
    return lambda: table.send(table.gm, f"{table.path}/places", {"name": "Detour"}, nodes=nodes)


FAULT_KINDS = [
    Storm.kill_a_node,
    Storm.pause_a_node_in_a_commit,
    Storm.restart_redis,
    Storm.restart_postgres,
    Storm.cut_between_commit_and_its_answer,
    Storm.cut_just_before_commit,
    Storm.silence_a_nodes_database,
]
FAULTS = int(os.environ.get("FAULTS", len(FAULT_KINDS)))
NODES = int(os.environ.get("FAULT_NODES", 2))
SEED = int(os.environ.get("FAULT_SEED", 1))


class Screen:
    """A stream that is resumed, on any node, whenever it has dropped."""

    def __init__(self, table, user, transport, node):
        self.table, self.user = table, user
        self.stream = getattr(table, transport)(user.on(node))
        self.began_at = self.stream.seq
        self.earlier = []
        self.resumptions = 0

    def move_to(self, node):
        dropped, self.stream = self.stream, self.stream.resume(self.user.on(node))
        assert "snapshot" not in [message["event"] for message in self.stream.messages]
        self.earlier += dropped.events
        self.resumptions += 1


@pytest.mark.timeout(240 + 30 * FAULTS)
def test_nothing_is_lost_or_doubled_whatever_fails(tmp_path):
    chance = random.Random(SEED)
    # Every kind has its turn before any comes again.
    rounds = range(0, FAULTS, len(FAULT_KINDS))
    faults = [fault for _ in rounds for fault in chance.sample(FAULT_KINDS, len(FAULT_KINDS))][:FAULTS]
    finished = threading.Event()

    def play(pastime):
        while not finished.wait(0.1):
            next(pastime)

    with Cluster(tmp_path, size=NODES, durable=True) as cluster:
        tables = [BusyTable(cluster.nodes, chance.random()) for _ in range(2)]
        items_before = [_items(table) for table in tables]
        screens = [
            Screen(table, user, transport, chance.choice(cluster.nodes))
            for table in tables
            for user in (table.gm, table.players[0])
            for transport in ("socket", "sse")
        ]
        storm = Storm(cluster, tables, chance)
        with ThreadPoolExecutor(16) as pool:
            storm.playing = [pool.submit(play, pastime) for table in tables for pastime in table.pastimes]
            try:
                for fault in faults:
                    storm.let_them_play()
                    node = chance.choice(cluster.nodes)
                    without_hints = chance.choice(cluster.nodes).to_redis.frozen()
                    with without_hints if chance.random() < 0.25 else nullcontext():
                        fault(storm, node)
                    cluster.wait_whole()
                    for table in tables:
                        table.renew_tokens()
                    for screen in screens:
                        wanders, destination = chance.random() < 0.1, chance.choice(cluster.nodes)
                        if screen.stream.closed or wanders:
                            screen.move_to(destination)
                storm.let_them_play()
            finally:
                finished.set()
        for each in storm.playing:
            each.result()

        for table, items in zip(tables, items_before, strict=True):
            journal = _journal(cluster, table)
            _assert_each_command_acted_once(table, journal)
            _assert_money_adds_up(table)
            assert _items(table) == items
            for screen in (each for each in screens if each.table is table):
                screen.stream.assert_agrees()
                if screen.user is table.gm:
                    heard = [event["seq"] for event in screen.earlier + screen.stream.events]
                    assert heard == [seq for seq, *_ in journal if seq > screen.began_at]
        assert max(storm.hold_ups, default=0) <= LONGEST_HOLD_UP_SECONDS
        cluster.nodes[0].assert_audit_passes()
        cluster.assert_no_node_met_a_bug()

    setbacks = sum((table.setbacks for table in tables), Counter())
    assert setbacks.keys() == {"replayed", "no answer", "503"}
    answers = Counter((each.path.split("/")[-1], each.status) for table in tables for each in table.answered)
    print(f"\nSeed {SEED}, {NODES} nodes. Faults: {dict(Counter(fault.__name__ for fault in faults))}")
    print(f"Answers: {dict(answers)}\nSetbacks: {dict(setbacks)}")
    print(f"Streams resumed: {sum(screen.resumptions for screen in screens)}")
    print(f"Hold-ups by a paused node, in seconds: {sorted(round(each, 1) for each in storm.hold_ups)}")


def _items(table):
    return {item["id"]: item["quantity"] for item in table.snapshot()["items"] if not _is_body(item)}


def _is_body(item):
    return bool(item["container"] and item["container"].get("is_body"))


def _journal(cluster, table):
    query = f"SELECT seq, ends_command, body FROM journal WHERE world_id = '{table.id}' ORDER BY seq"
    return [
        (seq, ends, decode_stored(body)[0].request_id) for seq, ends, body in sql(cluster.database, query)
    ]


def _assert_each_command_acted_once(table, journal):
    stored = Counter(request_id for _, ends_command, request_id in journal if ends_command and request_id)
    acknowledged = [each for each in table.answered if each.status < 300]
    assert stored == Counter(each.body["request_id"] for each in acknowledged)
    for each in table.chance.sample(table.answered, 30):
        again = table.insist(each.user, each.path, each.body, table.nodes)
        assert (again.status_code, again.text) == (each.status, each.text)
    assert table.snapshot()["seq"] == journal[-1][0]


def _assert_money_adds_up(table):
    expected = dict.fromkeys(table.players, PURSE) | {table.looter: table.looted}
    for payer, payee, amount in table.payments:
        expected[payer] -= amount
        expected[payee] += amount
    for node in table.nodes:
        wallets = {each: each.on(node).get(f"/characters/{each.character_id}/wallet") for each in expected}
        assert {player: wallet["balance"] for player, wallet in wallets.items()} == expected
