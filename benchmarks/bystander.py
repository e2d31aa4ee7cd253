"""A player in another world, in a process of their own, who makes a transfer every few milliseconds."""

import http.client
import json
import select
import subprocess
import sys
import time
import uuid
from typing import Self

from benchmarks.options import BenchmarkError

PAUSE_SECONDS = 0.005


class Bystander:
    """Waits for nothing but the server, so its longest wait is the server's longest stall."""

    def __init__(self, port: int, player: dict[str, object]) -> None:
        command, pipe = [sys.executable, "-m", __name__, str(port), json.dumps(player)], subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1)

    def longest_wait_ms(self) -> float:
        """Of the transfers since the last call."""
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        print(file=self._process.stdin)
        if not (line := self._process.stdout.readline()):
            raise BenchmarkError("A transfer in the other world failed.")
        return float(line)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()


def _play(port: int, player: dict[str, str]) -> None:
    """Until its input ends. Each line of input asks for the longest wait since the last."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=300)
    here = {"type": "place", "id": player["place_id"]}
    there = {"type": "character_hand", "id": player["character_id"]}
    longest = 0.0
    while True:
        body = {"item_id": player["item_id"], "from": here, "to": there, "request_id": uuid.uuid4().hex}
        started = time.perf_counter()
        connection.request(
            "POST",
            "/api/v1/transfers",
            json.dumps(body).encode(),
            {"Authorization": f"Bearer {player['token']}"},
        )
        answer = connection.getresponse()
        text = answer.read()
        if answer.status != 200:
            sys.exit(text.decode())
        longest, here, there = max(longest, time.perf_counter() - started), there, here
        if select.select([sys.stdin], [], [], PAUSE_SECONDS)[0]:
            if not sys.stdin.readline():
                return
            print(1000 * longest, flush=True)
            longest = 0.0


if __name__ == "__main__":
    _play(int(sys.argv[1]), json.loads(sys.argv[2]))
