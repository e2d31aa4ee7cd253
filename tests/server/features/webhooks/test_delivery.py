from contextlib import ExitStack

import pytest

from tests.support.receivers import ALLOW_LOOPBACK, Receiver
from tests.support.servers import Server
from tests.support.table import Table, in_hand
from tests.support.waiting import wait_until


@pytest.fixture(scope="module")
def sqlite_node(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("sqlite"), *ALLOW_LOOPBACK) as node:
        yield node


@pytest.fixture(scope="module")
def postgres_node(tmp_path_factory, postgres):
    with Server(tmp_path_factory.mktemp("pg"), *ALLOW_LOOPBACK, database=postgres.new_database()) as node:
        yield node


@pytest.fixture(params=["sqlite", "postgres"])
def table(request):
    table = Table(request.getfixturevalue(f"{request.param}_node"))
    yield table
    # Its webhooks must not outlive their receivers, whose ports someone else may get.
    table.gm.delete(table.path)


@pytest.fixture
def new_receiver():
    with ExitStack() as receivers:
        yield lambda: receivers.enter_context(Receiver())


@pytest.fixture
def receiver(new_receiver):
    return new_receiver()


def add_items(table, *names):
    return [table.add_item(name) for name in names]


def test_a_receiver_that_fails_across_a_crash_gets_every_event_as_the_gm_saw_it(table, receiver):
    receiver.status = 500
    receiver.subscribe(table)
    gm = table.socket(table.gm)
    lantern = table.add_item("Lantern é", gm_notes="Cursed")
    table.move(table.mira, lantern, in_hand(table.mira))
    table.gm.patch(f"/items/{lantern['id']}", {"name": "Lamp"})
    wait_until(lambda: receiver.state(table)["status"] == "retrying")
    assert receiver.state(table)["last_error"] == "The receiver answered 500."
    gm.catch_up()
    table.server.kill()
    gm.wait_closed()
    table.server.start()
    resumed = gm.resume()
    add_items(table, *map(str, range(120)), "Last")
    receiver.status = 200
    table.gm.post(f"{receiver.path}/retry")
    receiver.wait_for("Last")
    resumed.catch_up()
    assert receiver.events == gm.events + resumed.events
    assert b"Cursed" in receiver.accepted[0].body
    assert receiver.attempts[0].headers["webhook-id"] == receiver.accepted[0].headers["webhook-id"]
    wait_until(lambda: receiver.state(table)["delivered_seq"] == receiver.events[-1]["seq"])
    assert (receiver.state(table)["status"], receiver.state(table)["failures"]) == ("active", 0)


def test_a_receiver_that_hangs_holds_up_no_command_and_no_other_receiver(table, receiver, new_receiver):
    receiver.answering.clear()
    receiver.subscribe(table)
    (other := new_receiver()).subscribe(table, events=["item.*"])
    wait_until(lambda: receiver.attempts)
    table.add_place("Cellar")
    add_items(table, *"ABC")
    other.wait_for("C")
    assert other.names == list("ABC")
    assert (len(receiver.attempts), receiver.state(table)["failures"]) == (1, 0)
    receiver.answering.set()
    receiver.wait_for("C")
    assert receiver.names == [None, "Cellar", *"ABC"]


def test_a_failure_is_tried_again_unasked_but_410_ends_it_until_the_gm_says(table, receiver):
    receiver.status = 503
    receiver.subscribe(table)
    add_items(table, "A")
    wait_until(lambda: receiver.state(table)["failures"])
    receiver.status = 410
    wait_until(lambda: receiver.state(table)["status"] == "disabled")
    receiver.status = 200
    add_items(table, "B")
    table.gm.post(f"{receiver.path}/retry")
    receiver.wait_for("B")
    assert receiver.names == ["A", "B"]


def test_a_deleted_webhook_and_a_former_gms_hear_no_more(table, new_receiver):
    deleted, orphaned, kept = (new_receiver() for _ in range(3))
    member = f"{table.path}/members/{table.mira.id}"
    table.gm.patch(member, {"role": "gm"})
    for receiver, owner in ((deleted, table.gm), (orphaned, table.mira), (kept, table.gm)):
        receiver.subscribe(table, owner, events=["item.created"])
    add_items(table, "Before")
    deleted.wait_for("Before")
    orphaned.wait_for("Before")
    table.gm.delete(deleted.path)
    table.gm.patch(member, {"role": "player"})
    add_items(table, *"ABC")
    kept.wait_for("C")
    assert deleted.names == orphaned.names == ["Before"]
    assert [hook["id"] for hook in table.gm.list(f"{table.path}/webhooks")] == [kept.hook["id"]]


def test_one_node_delivers_at_a_time_and_another_takes_over(postgres_node, start_server, receiver):
    postgres_node.stop()
    first = start_server(*ALLOW_LOOPBACK, database=postgres_node.database)
    table = Table(first)
    receiver.subscribe(table)
    add_items(table, "Start")
    receiver.wait_for("Start")
    table.gm = table.gm.on(postgres_node.start())
    names = [str(number) for number in range(20)]
    add_items(table, *names)
    wait_until(lambda: receiver.state(table)["delivered_seq"] == table.snapshot()["seq"])
    receiver.answering.clear()
    add_items(table, "In flight", "End")
    wait_until(lambda: len(receiver.attempts) > len(receiver.accepted))
    first.kill()
    receiver.answering.set()
    receiver.wait_for("End")
    assert receiver.names == ["Start", *names, "In flight", "In flight", "End"]
    table.gm.delete(table.path)
