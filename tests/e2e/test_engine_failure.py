"""A supervisor can only restart a server whose engine has died if the process ends."""

import sys

from tests.support.servers import WORLDKEEP, Server
from tests.support.table import Table
from tests.support.waiting import wait_until

WITH_A_FAULT = """
from server.cli import main
from server.engine.deadlines import Scheduler

def notice(self, batch):
    assert not any(b"Trapdoor" in outcome.body for _, outcome in batch.outcomes), "a planted fault"

Scheduler._notice = notice
main()
"""


def test_a_server_whose_engine_dies_answers_what_it_committed_and_exits_with_1(tmp_path):
    server = Server(tmp_path)
    server.command[: len(WORLDKEEP)] = [sys.executable, "-c", WITH_A_FAULT]
    with server:
        table = Table(server)
        stream = table.socket(table.gm)
        table.add_place("Trapdoor")
        stream.wait_closed()
        assert stream.names[-1] == "place.created"
        wait_until(lambda: not server.running, "the server to end by itself")
        assert server.stop() == 1
        assert "background_task_died" in server.log
        assert "a planted fault" in server.log

        server.start()
        assert [place["name"] for place in table.snapshot()["places"]] == ["Tavern", "Trapdoor"]
