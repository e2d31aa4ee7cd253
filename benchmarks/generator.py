"""Drives the load generator, a Node process whose code is in load/."""

import json
import select
import subprocess
from collections.abc import Sequence
from itertools import chain
from typing import Self

from benchmarks.machine import HERE, LOAD_CORE, NODE, pinned
from benchmarks.options import BenchmarkError
from benchmarks.seating import Player, Table
from benchmarks.servers import Contender, cpu_seconds

Figures = dict[str, float]


class Generator:
    """Subscribers and writers at the given tables, connected inside a `with` block.

    The first `subscribers` players of each table listen, each on `streams` sockets. The `writers`
    connections share out the players who have an item. With several nodes, a lone table's players are
    spread over them, while each of many tables keeps to one node.
    """

    patience_seconds: float = 60

    def __init__(
        self,
        nodes: Sequence[Contender],
        tables: Sequence[Table],
        *,
        subscribers: int,
        writers: int,
        over_socket: bool = False,
        streams: int = 1,
        since: int | None = None,
        cores: set[int] = LOAD_CORE,
    ) -> None:
        self.nodes = nodes
        self.cores = cores
        self.service_pids: list[int] = []

        def seated(table_number: int, seat: int) -> dict[str, object]:
            node = nodes[(seat if len(tables) == 1 else table_number) % len(nodes)]
            return {**vars(tables[table_number].players[seat]), "port": node.port}

        # Seat by seat, so that neighbouring writers are in different worlds.
        seats = [[seated(n, seat) for n in range(len(tables))] for seat in range(len(tables[0].players))]
        movers = [player for player in chain(*seats) if player["item_id"]]
        shares = []
        for node in nodes:
            here, count = [mover for mover in movers if mover["port"] == node.port], writers // len(nodes)
            shares += [{"port": node.port, "movers": here[n::count]} for n in range(min(count, len(here)))]
        self.plan = {
            "dialect": nodes[0].dialect,
            "tables": [{"id": table.world_id, "place_id": table.place_id} for table in tables],
            "subscribers": list(chain(*seats[:subscribers])) * streams,
            "writers": shares,
            "over_socket": over_socket,
            "since": since,
        }

    def run(self, seconds: float, rate: float | None = None) -> Figures:
        """Transfers as fast as they are answered, or at `rate` a second with their latency."""
        before = self._server_cpu_seconds()
        figures = self.perform("run", seconds=seconds, rate=rate)
        used = self._server_cpu_seconds() - before
        return figures | {
            "server_cpu_percent": 100 * used / figures["seconds"],
            "server_cpu_us_per_transfer": 1e6 * used / figures["transfers"],
            "server_cpu_us_per_delivery": 1e6 * used / figures["deliveries"],
        }

    def stall(self, player: Player) -> None:
        self.perform("stall", player={**vars(player), "port": self.nodes[0].port})

    def perform(self, name: str, seconds: float | None = None, **details: object) -> Figures:
        """Sends one of the steps in load/main.js and waits for its result."""
        steps, results = self._process.stdin, self._process.stdout
        assert steps is not None
        assert results is not None
        step = {"name": name, "seconds": seconds, "patience_s": self.patience_seconds, **details}
        if self._process.poll() is None:
            print(json.dumps(step), file=steps)
        if not select.select([results], [], [], (seconds or 0) + 3 * self.patience_seconds + 30)[0]:
            raise BenchmarkError(f"The generator never finished the step {name!r}.")
        result: Figures = json.loads(results.readline() or '{"error": "it ended without a word"}')
        if "error" in result:
            raise BenchmarkError(f"The generator failed: {result['error']}")
        return result

    def _server_cpu_seconds(self) -> float:
        return sum(map(cpu_seconds, [*(node.process.pid for node in self.nodes), *self.service_pids]))

    def __enter__(self) -> Self:
        command, pipe = [NODE, HERE / "load" / "main.js"], subprocess.PIPE
        with pinned(self.cores):
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1)
        try:
            self.perform("connect", plan=self.plan)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()
