"""What a workload is given: servers to start, runs to repeat, and a place for its figures."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.generator import Figures, Generator
from benchmarks.machine import ALL_CORES, copy_data
from benchmarks.options import Options
from benchmarks.profiling import profiled
from benchmarks.results import Results
from benchmarks.seating import Table, latest_seq, with_api
from benchmarks.servers import Contender, Peer, Worldkeep

# An access token lasts 15 minutes, which leaves the workload the rest.
TOKENS_REUSED_SECONDS = 7 * 60


class Layout(NamedTuple):
    tables: int
    seats: int
    writers: int


class Seating(NamedTuple):
    began: float
    data: Path
    tables: list[Table]


def say(progress: str) -> None:
    print(progress, file=sys.stderr, flush=True)


class Bench(ExitStack):
    """Used in a `with` block, at the end of which its scratch folders are gone."""

    #: The name under which figures are recorded.
    workload = ""

    def __init__(self, options: Options, results: Results) -> None:
        super().__init__()
        self.options = options
        self.sizes = options.sizes
        self.results = results
        self._seatings: dict[Layout, Seating] = {}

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

    @contextmanager
    def start_unpinned(self) -> Iterator[Contender]:
        """Worldkeep as it ships, with its threads and helper processes on any core."""
        with self.scratch() as folder, Worldkeep(folder, cores=ALL_CORES) as server:
            yield server

    @contextmanager
    def start_seated(self, name: str, layout: Layout) -> Iterator[tuple[Contender, list[Table]]]:
        """A new server with players at its tables. Worldkeep's are seated once, and its data is copied."""
        if name != "worldkeep":
            with self.start(name) as peer:
                yield peer, peer.seat(*layout)
            return
        seating = self._seatings.get(layout)
        if seating is None or time.monotonic() - seating.began > TOKENS_REUSED_SECONDS:
            began, folder = time.monotonic(), self.enter_context(self.scratch())
            with Worldkeep(folder, cores=ALL_CORES) as server:
                seating = self._seatings[layout] = Seating(began, folder / "data", server.seat(*layout))
        with self.scratch() as folder:
            copy_data(seating.data, folder / "data")
            with Worldkeep(folder) as server:
                yield server, seating.tables

    @contextmanager
    def crowd(self, name: str) -> Iterator[tuple[Generator, Table]]:
        size, writers = self.sizes.crowd, self.sizes.writers
        with self.start_seated(name, Layout(1, size, writers)) as (server, [table]):
            # Joining at the latest event spares the set-up a snapshot of the whole crowd for each player.
            since = with_api(server.port, partial(latest_seq, table=table)) if name == "worldkeep" else None
            with Generator([server], [table], subscribers=size, writers=writers, since=since) as load:
                yield load, table

    @property
    def many_tables(self) -> Layout:
        return Layout(self.sizes.tables, self.sizes.seats, self.sizes.seats)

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
        # At a fixed rate far fewer transfers are made, and a short run's p99 would be its one slowest.
        seconds = self.options.seconds * (1 if rate is None else 5)
        for _ in range(self.options.runs):
            self.record(row, load.run(seconds, rate) | also)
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
                event_bytes = load.perform("run", count=10 * self.sizes.writers)["event_bytes"]
        return round(event_bytes), len(tables[0].players[0].token)
