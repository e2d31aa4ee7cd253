"""Fuzzes every operation as a GM and as a player, on both databases.

docs/contributing/releasing.md has the long run.
"""

import random
from collections import Counter
from itertools import product

import pytest

from tests.support.evening import Evening
from tests.support.fuzz_http import cases_for, new_session, operations_of, send
from tests.support.fuzz_sockets import spoilt_frame
from tests.support.fuzzing import SCALE, SEATS, SEED, is_playable, rewind_to
from tests.support.servers import Server

pytestmark = pytest.mark.timeout(240 * SCALE)


@pytest.fixture(scope="module")
def targets(tmp_path_factory, postgres):
    """Not the shared servers, whose public leaderboard the fuzzed worlds would enter."""
    with (
        Server(tmp_path_factory.mktemp("fuzz")) as on_sqlite,
        Server(tmp_path_factory.mktemp("fuzz"), database=postgres.new_database()) as on_postgres,
    ):
        yield on_sqlite, on_postgres
        for server in (on_sqlite, on_postgres):
            assert "Traceback" not in server.log, server.log[server.log.find("Traceback") :][:6000]
            server.assert_audit_passes()


def fuzz(session, evening, chance, name, cases):
    steps = [step for step in evening.steps if step.operation == name]
    if step := steps and steps[-1]:
        rewind_to(evening, step)
    for case, seat in product(cases, SEATS):
        yield send(session, evening, getattr(evening, seat), chance, case, chance.random() < 0.6 and step)


def test_no_request_gets_a_server_error_or_an_answer_outside_its_schema(targets):
    chance, operations, statuses = random.Random(SEED), operations_of(targets[0]), Counter()
    evenings = [Evening(server) for server in targets]
    # Reads come first, while the world is whole. The rest goes backwards through the evening.
    turns = {step.operation: number for number, step in enumerate(evenings[0].steps)}
    names = sorted(
        operations, key=lambda name: (operations[name].method.upper() != "GET", -turns.get(name, 0))
    )
    with new_session() as session:
        for number, name in enumerate(names, SEED):
            cases = cases_for(operations[name], 2 * SCALE)
            # A quick run gives each operation to one of the databases.
            for side in (0, 1) if SCALE > 1 else (number % 2,):
                for status in fuzz(session, evenings[side], chance, name, cases):
                    statuses[name, status] += 1
                if not is_playable(evenings[side]):
                    evenings[side] = Evening(targets[side])
    succeeded = {name for name, status in statuses if status < 300}
    print(f"{statuses.total()} requests. Never succeeded: {sorted({*names} - succeeded)}")
    assert len(succeeded) > len(names) * 2 / 3, "Too few requests got past the checks of their input."


def reply_to(socket, frame):
    heard = len(socket.messages)
    socket.connection.send(frame)
    (reply,) = socket.wait_until(
        lambda: [each for each in socket.messages[heard:] if each["event"] == "reply"],
        f"a reply to {frame!r}",
    )
    return reply


def test_every_spoilt_socket_command_gets_one_reply_and_no_server_error(targets):
    chance, statuses = random.Random(SEED), Counter()
    for server in targets * SCALE:
        evening = Evening(server)
        sockets = {seat: evening.socket(getattr(evening, seat)) for seat in SEATS}
        # A player who is put out of the world has no socket left to answer on.
        steps = [step for step in evening.steps if step.operation != "remove_member"]
        for step in sorted(chance.sample(steps, 16), key=steps.index, reverse=True):
            rewind_to(evening, step)
            for seat in chance.choices([*SEATS, *[step.seat] * 4 * (step.seat in SEATS)], k=15):
                frame = spoilt_frame(evening, chance, step)
                reply = reply_to(sockets[seat], frame)
                assert reply["status"] < 400 or (reply["status"] < 500 and reply["data"]["message"]), frame
                statuses[reply["status"]] += 1
        for socket in sockets.values():
            with socket:
                socket.assert_agrees()
    print(f"{statuses.total()} frames: {dict(statuses)}")
    assert {200, 400, 404, 422} <= statuses.keys()
