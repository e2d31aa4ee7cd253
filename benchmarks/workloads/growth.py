"""The busy table in a young world, in a large one, and in a large one with a long history."""

import shutil
import time
from functools import partial
from pathlib import Path

import msgspec

from benchmarks.bench import Bench, say
from benchmarks.machine import ALL_CORES, copy_data
from benchmarks.seating import Api, Table, latest_seq, return_to, with_api
from benchmarks.servers import Worldkeep
from benchmarks.workloads.aging import add_history, add_items


def growth(bench: Bench, name: str) -> None:
    sizes = bench.sizes
    prepared = bench.options.prepared / f"{sizes.old_world_items}-items-{sizes.old_world_entries}-entries"
    table = _prepare(bench, prepared)
    with bench.scratch() as folder, Worldkeep(folder) as server:
        [young] = bench.busy_table(server)
        with_api(server.port, partial(add_items, table=young, total=sizes.young_world_items))
        server.restart()
        _measure(bench, "young", server, young, sizes.young_world_items)
    # The runs lengthen the history, so the world that is kept for its short one is measured on a copy.
    with bench.scratch() as folder:
        copy_data(prepared / "large", folder / "data")
        with Worldkeep(folder) as server:
            _measure(bench, "large", server, table, sizes.old_world_items)
    with bench.scratch() as folder, Worldkeep(folder, data=prepared / "old") as server:
        _measure(bench, "large and old", server, table, sizes.old_world_items)


def _prepare(bench: Bench, prepared: Path) -> Table:
    """Builds both large worlds, unless an earlier run finished them. The table is the same in both."""
    manifest = prepared / "table.json"
    if manifest.exists():
        return msgspec.json.decode(manifest.read_bytes(), type=Table)
    say(f"  Building the large worlds in {prepared}, for this run and later ones")
    shutil.rmtree(prepared, ignore_errors=True)
    prepared.mkdir(parents=True)
    with Worldkeep(prepared, cores=ALL_CORES, data=prepared / "large") as server:
        [table] = bench.busy_table(server)
        with_api(server.port, partial(add_items, table=table, total=bench.sizes.old_world_items))
    copy_data(prepared / "large", prepared / "old")
    with Worldkeep(prepared, cores=ALL_CORES, data=prepared / "old") as server:
        with_api(server.port, partial(add_history, table=table, total=bench.sizes.old_world_entries))
    manifest.write_bytes(msgspec.json.encode(table))
    return table


def _measure(bench: Bench, row: str, server: Worldkeep, table: Table, items: int) -> None:
    """`server` has just started, so the first request for the world loads it."""

    async def load_world(api: Api) -> dict[str, float]:
        gm = await api.token_of(table.gm_username)
        started = time.perf_counter()
        await api.call("GET", f"/places/{table.place_id}", gm)
        return {"load_s": time.perf_counter() - started, "memory_mb": server.memory_bytes() / 1e6}

    loading = with_api(server.port, load_world)
    entries = with_api(server.port, partial(latest_seq, table=table))
    with bench.busy_load(server, [with_api(server.port, partial(return_to, table=table))]) as load:
        bench.measure(row, load, None, items=items, entries=entries, **loading)
