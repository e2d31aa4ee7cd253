"""Connections that idle, stall, or all come back at once."""

from functools import partial

from benchmarks.bench import Bench
from benchmarks.generator import Generator
from benchmarks.seating import latest_seq, with_api


def idle(bench: Bench, name: str) -> None:
    """The memory of a new server grows by this much, the worlds that the connections load included."""
    players, streams = bench.sizes.seats - 1, bench.sizes.idle_streams_per_player
    with (
        bench.start_seated(name, bench.many_tables) as (server, tables),
        # Whatever the very first connection makes a server import or compile is not counted.
        Generator([server], tables[:1], subscribers=1, writers=0),
    ):
        before = server.memory_bytes()
        with Generator([server], tables, subscribers=players, writers=0, streams=streams):
            grown = server.memory_bytes() - before
    connections = len(tables) * players * streams
    bench.record(name, {"connections": connections, "kb_each": grown / connections / 1000})


def stalled(bench: Bench, name: str) -> None:
    """The crowd as it is, then with a reader that never reads, for long enough to fill every buffer."""
    with bench.crowd(name) as (load, table):
        bench.measure("all reading", load)
        load.stall(table.players[-1])
        runs, unread_bytes = 0, 0.0
        while runs < bench.options.runs or unread_bytes < bench.sizes.stalled_bytes:
            figures = load.run(bench.options.seconds)
            bench.record("one stalled", figures)
            runs += 1
            unread_bytes += figures["transfers"] * figures["event_bytes"]
        # The close code waits behind the unread events, so it shows only when they are read.
        figures |= load.perform("drain_stalled")


def resume(bench: Bench, name: str) -> None:
    """The whole crowd misses some events and reconnects at once: to the same process, or to a new one."""
    counts = {"connections": bench.sizes.crowd, "missed_events": bench.sizes.missed_events}
    with bench.crowd(name) as (load, table):
        [server] = load.nodes
        for row in ("after a network cut", "after a restart"):
            for _ in range(bench.options.runs):
                load.perform("hang_up")
                since = with_api(server.port, partial(latest_seq, table=table))
                load.perform("run", count=bench.sizes.missed_events)
                if row == "after a restart":
                    server.restart()
                bench.record(row, load.perform("resume", since=since) | counts)
