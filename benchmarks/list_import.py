"""How long an item list takes to import, and what another world on the node feels meanwhile.

Run it with `python -m benchmarks.list_import [ROWS…]`.
"""

import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.servers import cpu_seconds
from tests.support.item_lists import long_list
from tests.support.servers import Server
from tests.support.table import Table, in_bag

RUNS = 5
QUIET_SECONDS = 1.0


def measure(server: Any, rows: int) -> tuple[float, float, float, list[float]]:
    """Seconds: of the import; of CPU in all and in the node itself; and of each transfer in the other world.

    With no rows, nothing is imported. The CPU times are those of a second import, made with nobody playing.
    """
    importing, undisturbed, playing = Table(server), Table(server), Table(server)
    item = playing.add_item("Lantern")
    ends = cycle([(playing.floor, in_bag(playing.mira)), (in_bag(playing.mira), playing.floor)])
    data = long_list(rows)

    def send(table: Any) -> float:
        started = time.perf_counter()
        if rows:
            assert table.gm.post(f"{table.path}/item-definitions/import", content=data)["created"] == rows
        else:
            time.sleep(QUIET_SECONDS)
        return time.perf_counter() - started

    waits = []
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(send, importing)
        while not sending.done():
            source, destination = next(ends)
            started = time.perf_counter()
            playing.move(playing.mira, item, destination, source=source)
            waits.append(time.perf_counter() - started)
    node = psutil.Process(server.pid)
    in_all, in_node = cpu_seconds(server.pid), sum(node.cpu_times()[:2])
    send(undisturbed)
    return sending.result(), cpu_seconds(server.pid) - in_all, sum(node.cpu_times()[:2]) - in_node, waits


def main(sizes: list[int]) -> None:
    print("| Rows | Import, s | CPU, s | Node's CPU, s | Transfer elsewhere, ms: median | p99 | Longest |")
    print("|---|---|---|---|---|---|---|")
    with TemporaryDirectory() as folder, Server(Path(folder)) as server:
        for rows in [0, *sizes]:
            *times, waits = zip(*(measure(server, rows) for _ in range(RUNS)), strict=True)
            cuts = statistics.quantiles([wait for run in waits for wait in run], n=100, method="inclusive")
            longest = statistics.median(map(max, waits))
            cost = " | ".join(f"{statistics.median(each):.2f}" if rows else "" for each in times)
            felt = " | ".join(f"{1000 * wait:.0f}" for wait in (cuts[49], cuts[98], longest))
            print(f"| {rows:,} | {cost} | {felt} |", flush=True)


if __name__ == "__main__":
    main([int(rows) for rows in sys.argv[1:]] or [1_000, 10_000])
