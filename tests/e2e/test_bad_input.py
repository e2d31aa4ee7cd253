"""Fuzzes every operation as a GM and as a player, on both databases.

docs/contributing/releasing.md has the long run.
"""

import json
import random
from collections import Counter
from itertools import product

import pytest

from tests.releases.reading import RELEASES
from tests.support.evening import Evening
from tests.support.fuzz_http import cases_for, fresh_step, new_session, operations_of, send
from tests.support.fuzz_sockets import spoilt_frame
from tests.support.fuzzing import SCALE, SEATS, SEED, SINCE, is_playable, rewind_to
from tests.support.models import ModelStandIn
from tests.support.servers import Server

pytestmark = pytest.mark.timeout(240 * SCALE)
# The fuzzer has no sign-in provider, one-time link, password or agent's token.
NEVER_SUCCEED = {
    "start_outside_sign_in",
    "finish_outside_sign_in",
    "login_by_link",
    "change_password",
    "get_own_agent",
}


@pytest.fixture(scope="module")
def targets(tmp_path_factory, postgres):
    """Not the shared servers, whose public leaderboard the fuzzed worlds would enter."""
    with (
        ModelStandIn() as model,
        Server(tmp_path_factory.mktemp("fuzz"), *model.flags) as on_sqlite,
        Server(
            tmp_path_factory.mktemp("fuzz"), *model.flags, database=postgres.new_database()
        ) as on_postgres,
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


def fuzz_afresh(session, evening, chance, name, cases):
    """For what the evening cannot get through. The last request is not spoilt at all."""
    for share in (0.3, 0):
        user, step = fresh_step(evening, name)
        for case in cases if share and SCALE > 1 else cases[:1]:
            yield send(session, evening, user, chance, case, step, share)


def released_operations():
    paths = json.loads((RELEASES / SINCE / "openapi.json").read_bytes())["paths"] if SINCE else {}
    return {operation["operationId"] for methods in paths.values() for operation in methods.values()}


def test_no_request_gets_a_server_error_or_an_answer_outside_its_schema(targets):
    chance, operations, statuses = random.Random(SEED), operations_of(targets[0]), Counter()
    evenings = [Evening(server) for server in targets]
    # Reads come first, while the world is whole. The rest goes backwards through the evening.
    turns = {step.operation: number for number, step in enumerate(evenings[0].steps)}
    names = sorted(
        operations.keys() - released_operations(),
        key=lambda name: (operations[name].method.upper() != "GET", -turns.get(name, 0), name),
    )

    def succeeded():
        return {name for name, status in statuses if status < 300}

    with new_session() as session:
        for number, name in enumerate(names, SEED):
            cases = cases_for(operations[name], 2 * SCALE)
            # A quick run gives each operation to one of the databases.
            for side in (0, 1) if SCALE > 1 else (number % 2,):
                for status in fuzz(session, evenings[side], chance, name, cases):
                    statuses[name, status] += 1
                if name not in succeeded():
                    for status in fuzz_afresh(session, evenings[side], chance, name, cases):
                        statuses[name, status] += 1
                if not is_playable(evenings[side]):
                    evenings[side] = Evening(targets[side])
    successes = sum(count for (_, status), count in statuses.items() if status < 300)
    print(f"{statuses.total()} requests to {len(names)} operations, of which {successes} succeeded.")
    unreached = {*names} - succeeded() - NEVER_SUCCEED
    assert not unreached, [each for each in statuses if each[0] in unreached]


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
