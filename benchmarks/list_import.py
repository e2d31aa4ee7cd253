"""How long an item list takes to import, and what another world on the node feels meanwhile.

Run it with `python -m benchmarks.list_import [ROWS…]`. With `formats` in place of the rows, it shows how the
time and memory of reading grow in each format.
"""

import csv
import gc
import json
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.servers import cpu_seconds
from server.features.imports.characters.reader import read_character
from server.features.imports.reader import read_item_list
from server.features.imports.tables.reader import read_tables
from tests.support.item_lists import (
    COINS,
    as_markdown,
    as_objects,
    as_ods,
    as_xls,
    as_yaml,
    long_list,
    saved,
    workbook,
)
from tests.support.servers import Server
from tests.support.table import Table, in_bag
from worlds.core.limits import MIB, Limits

RUNS = 5
READINGS = 3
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


def files(count: int) -> Iterator[tuple[str, bytes]]:
    """The same trinkets in each format, by the name that the reader gives it."""
    rows = list(csv.reader(long_list(count).decode().splitlines()))
    yield "csv", long_list(count)
    yield "markdown", as_markdown(rows)
    yield "xlsx", saved(workbook(Shop=rows))
    yield "ods", as_ods(rows)
    yield "xls", as_xls(rows)
    yield "json", json.dumps(as_objects(rows)).encode()
    yield "yaml", as_yaml(as_objects(rows))

    about = "<p>A <em>small</em> thing.</p>"
    dnd5e = {"description": {"value": about}, "price": {"value": 3, "denomination": "sp"}, "weight": 0.5}
    pf2e = {"description": {"value": about}, "price": {"value": {"sp": 3}}, "bulk": {"value": 0.1}}
    shapes: dict[str, Callable[[str], dict[str, Any]]] = {
        "foundry-dnd5e": lambda name: {"name": name, "type": "loot", "system": dnd5e},
        "foundry-pf2e": lambda name: {"name": name, "type": "equipment", "system": pf2e},
        "dnd-beyond": lambda name: {"name": name, "filterType": "Gear", "cost": 0.3, "description": about},
        "5etools": lambda name: {
            "name": name,
            "source": "X",
            "rarity": "none",
            "value": 30,
            "entries": ["A {@i small} thing."],
        },
        "open5e": lambda name: {"model": "api_v2.item", "fields": {"name": name, "cost": "0.30"}},
        "5e-srd": lambda name: {
            "index": name,
            "name": name,
            "equipment_category": {"name": "Gear"},
            "cost": {"quantity": 3, "unit": "sp"},
        },
    }
    for format_name, shape in shapes.items():
        yield format_name, json.dumps([shape(row[0]) for row in rows[1:]]).encode()

    names = [row[0] for row in rows[1:]]
    characters: dict[str, dict[str, Any]] = {
        "foundry-dnd5e": {"type": "character", "system": {}, "items": [*map(shapes["foundry-dnd5e"], names)]},
        "foundry-pf2e": {"type": "character", "system": {}, "items": [*map(shapes["foundry-pf2e"], names)]},
        "dnd-beyond": {"inventory": [{"definition": shapes["dnd-beyond"](name)} for name in names]},
        "pathbuilder": {"ancestry": "Elf", "equipment": [[name, 2] for name in names]},
    }
    for tool, document in characters.items():
        yield f"{tool} character", json.dumps({"name": "Wren", **document}).encode()
    results = [{"range": [roll, roll], "text": f"1d4 {name}"} for roll, name in enumerate(names, 1)]
    yield "foundry table", json.dumps({"name": "Finds", "results": results}).encode()
    yield (
        "csv table",
        "".join(["Roll,Find\n", *(f"{n},1d4 {name}\n" for n, name in enumerate(names, 1))]).encode(),
    )


def seconds_to_read(format_name: str, data: bytes, rows: int) -> float:
    gc.collect()
    gc.disable()  # As in the process that reads a file for the server.
    started = time.process_time()
    if format_name.endswith("character"):
        assert len(read_character(data, COINS, Limits()).gear) == rows
    elif format_name.endswith("table"):
        tables = read_tables(data, COINS, Limits()).tables
        assert sum(row.table is None for table in tables for row in table.rows) == rows
    else:
        found = read_item_list(data, COINS, Limits(), infers=True)
        assert (found.format, len(found.items)) == (format_name, rows)
    return time.process_time() - started


def compare_formats() -> None:
    """The least CPU time of a few readings, and the peak of Python's allocations in one more."""
    print(
        "| Format | 1,000 rows, ms | 10,000 rows, ms | Times | 1,000 rows, MiB | 10,000 rows, MiB | Times |"
    )
    print("|---|---|---|---|---|---|---|")
    for (name, short), (_, long) in zip(files(1_000), files(10_000), strict=True):
        sizes = ((short, 1_000), (long, 10_000))
        # The sizes take turns, so that a drift in the machine's speed meets both.
        runs = [[1000 * seconds_to_read(name, *size) for size in sizes] for _ in range(READINGS)]
        few, many = map(min, zip(*runs, strict=True))
        peaks = []
        for size in sizes:
            tracemalloc.start()
            seconds_to_read(name, *size)
            peaks.append(tracemalloc.get_traced_memory()[1] / MIB)
            tracemalloc.stop()
        memory = f"{peaks[0]:.1f} | {peaks[1]:.1f} | {peaks[1] / peaks[0]:.1f}"
        print(f"| `{name}` | {few:.0f} | {many:.0f} | {many / few:.1f} | {memory} |", flush=True)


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
    if sys.argv[1:] == ["formats"]:
        compare_formats()
    else:
        main([int(rows) for rows in sys.argv[1:]] or [1_000, 10_000])
