"""Connections that idle, stall, or all come back at once."""

import math
from functools import partial

from benchmarks.bench import Bench
from benchmarks.generator import Generator
from benchmarks.seating import latest_seq, with_api


def idle(bench: Bench, name: str) -> None:
    """The memory of a fresh server grows by this much, the worlds that the connections load included."""
    sizes, seats, streams = bench.sizes, 5, 4
    table_count = math.ceil(sizes.idle_connections / (seats * streams))
    with bench.start(name) as server:
        *tables, first = server.seat(table_count + 1, seats, 0)
        # Or connections would reuse the memory that seating freed, and seem to cost nothing.
        server.restart()
        # Whatever the very first connection makes a server import or compile is not counted.
        with Generator([server], [first], subscribers=1, writers=0):
            before = server.memory_bytes()
            with Generator([server], tables, subscribers=seats, writers=0, streams=streams):
                grown = server.memory_bytes() - before
    connections = table_count * seats * streams
    bench.record(name, {"connections": connections, "kb_each": grown / connections / 1000})


def stalled(bench: Bench, name: str) -> None:
    """The crowd as it is, then with a reader that never reads, for long enough to fill every buffer."""
    sizes, options = bench.sizes, bench.options
    with bench.start(name) as server:
        tables = server.seat(1, sizes.crowd + 1, sizes.writers)
        with Generator([server], tables, subscribers=sizes.crowd, writers=sizes.writers) as load:
            bench.measure("all reading", load)
            load.stall(tables[0].players[-1])
            runs, unread_bytes = 0, 0.0
            while runs < options.runs or unread_bytes < sizes.stalled_bytes:
                figures = load.run(options.seconds)
                bench.record("one stalled", figures)
                runs += 1
                unread_bytes += figures["transfers"] * figures["event_bytes"]
            # The close code waits behind the unread events, so it shows only when they are read.
            figures |= load.order("drain_stalled")


def resume(bench: Bench, name: str) -> None:
    """The whole crowd misses some events and reconnects at once: to the same process, or to a new one."""
    sizes = bench.sizes
    with bench.start(name) as server:
        tables = server.seat(1, sizes.crowd, sizes.writers)
        with Generator([server], tables, subscribers=sizes.crowd, writers=sizes.writers) as load:
            for row in ("after a network cut", "after a restart"):
                for _ in range(bench.options.runs):
                    load.order("hang_up")
                    since = with_api(server.port, partial(latest_seq, table=tables[0]))
                    load.order("run", count=sizes.missed_events)
                    if row == "after a restart":
                        server.restart()
                    counts = {"connections": sizes.crowd, "missed_events": sizes.missed_events}
                    bench.record(row, load.order("resume", since=since) | counts)
