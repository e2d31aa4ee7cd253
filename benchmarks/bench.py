"""What a workload is given: servers to start, runs to repeat, and a place for its figures."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.generator import Figures, Generator
from benchmarks.options import Options
from benchmarks.profiling import profiled
from benchmarks.results import Results
from benchmarks.seating import Table
from benchmarks.servers import Contender, Peer, Worldkeep


def say(progress: str) -> None:
    print(progress, file=sys.stderr, flush=True)


class Bench:
    #: The name under which figures are recorded.
    workload = ""

    def __init__(self, options: Options, results: Results) -> None:
        self.options = options
        self.sizes = options.sizes
        self.results = results

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder beside the results: the system's temporary one may be in memory, where a sync is free."""
        with TemporaryDirectory(prefix="scratch-", dir=self.options.output) as folder:
            yield Path(folder)

    @contextmanager
    def start(self, name: str) -> Iterator[Contender]:
        with self.scratch() as folder:
            server = Worldkeep(folder) if name == "worldkeep" else Peer(name, folder, *self._real_sizes)
            with server:
                yield server

    def busy_table(self, server: Contender) -> list[Table]:
        return server.seat(1, self.sizes.writers, self.sizes.writers)

    def busy_load(self, server: Contender, tables: list[Table], over_socket: bool = False) -> Generator:
        subscribers, writers = self.sizes.subscribers, self.sizes.writers
        return Generator([server], tables, subscribers=subscribers, writers=writers, over_socket=over_socket)

    def record(self, row: str, figures: Figures) -> None:
        self.results.add(self.workload, row, figures)

    def measure(self, row: str, load: Generator, rate: float | None = None, **also: float) -> None:
        """Warms up, then records each run. A profiler slows the server, so its run is not recorded."""
        server = load.nodes[0]
        # Node compiles its hot code on the core that is also serving.
        load.run(self.sizes.warm_up_seconds * (1 if server.is_python else 3))
        for _ in range(self.options.runs):
            self.record(row, load.run(self.options.seconds, rate) | also)
        if self.options.profile and server.is_python:
            name = "-".join([self.workload, *row.replace(",", "").split()])
            with profiled(server.process.pid, self.options.output / name):
                load.run(max(self.options.seconds, 5), rate)
            say(f"  The profile is in {self.options.output / name}.txt")

    @cached_property
    def _real_sizes(self) -> tuple[int, int]:
        """The mean bytes of the events that Worldkeep sends at a busy table, and of its tokens."""
        with self.start("worldkeep") as server:
            tables = self.busy_table(server)
            with self.busy_load(server, tables) as load:
                event_bytes = load.order("run", count=10 * self.sizes.writers)["event_bytes"]
        return round(event_bytes), len(tables[0].players[0].token)
