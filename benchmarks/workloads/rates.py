"""How many transfers and deliveries a second, and how soon."""

from benchmarks.bench import Bench
from benchmarks.generator import Generator
from benchmarks.targets import OVER_HTTP


def crowd(bench: Bench, name: str) -> None:
    with bench.crowd(name) as (load, _):
        bench.measure(name, load)


def busy(bench: Bench, name: str) -> None:
    with bench.start(name) as server, bench.busy_load(server, bench.busy_table(server)) as load:
        bench.measure(name, load)


def socket(bench: Bench, name: str) -> None:
    """Socket.IO also takes them over HTTP here, so that both sides of that target are measured in turn."""
    with bench.start(name) as server:
        seated = bench.busy_table(server)
        if name == "socketio":
            with bench.busy_load(server, seated) as load:
                bench.measure(OVER_HTTP, load)
        with bench.busy_load(server, seated, over_socket=True) as load:
            bench.measure(name, load)


def tables(bench: Bench, name: str) -> None:
    sizes = bench.sizes
    with (
        bench.start_seated(name, bench.many_tables) as (server, seated),
        Generator([server], seated, subscribers=sizes.seats, writers=sizes.writers) as load,
    ):
        bench.measure(name, load)


def disk(bench: Bench, name: str) -> None:
    """Both sizes are taken after a restart, which files the spool and empties the write-ahead log."""
    with bench.start(name) as server:
        tables, database = bench.busy_table(server), server.process.data / "worldkeep.db"
        server.restart()
        before = database.stat().st_size
        with bench.busy_load(server, tables) as load:
            transfers = load.perform("run", count=bench.sizes.stored_transfers)["transfers"]
        server.restart()
        kilobytes = (database.stat().st_size - before) / transfers / 1_000
        bench.record(name, {"kb_per_transfer": kilobytes, "transfers": transfers})


def latency(bench: Bench, name: str) -> None:
    rate = _baseline_capacity(bench) / 2
    with bench.start(name) as server, bench.busy_load(server, bench.busy_table(server)) as load:
        bench.measure(name, load, rate)


def _baseline_capacity(bench: Bench) -> float:
    """The baseline's rate at the busy table, measured now if it was not before."""
    if not bench.results.values("busy", "orm", "transfers_per_s"):
        baseline = Bench(bench.options, bench.results)
        baseline.workload = "busy"
        busy(baseline, "orm")
    return bench.results.median("busy", "orm", "transfers_per_s") or 0
