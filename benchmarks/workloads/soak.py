"""A long, steady load, to see whether memory stays flat."""

import math
from functools import partial

from benchmarks.bench import Bench, say
from benchmarks.seating import return_to, with_api

PARTS = ("first quarter", "second quarter", "third quarter", "last quarter")
LONGEST_ROUND_SECONDS = 15


def soak(bench: Bench, name: str) -> None:
    """In each round everyone signs in and connects anew, so that what they leave behind would pile up too."""
    options = bench.options
    rounds = math.ceil(options.soak_seconds / len(PARTS) / LONGEST_ROUND_SECONDS)
    with bench.start(name) as server:
        [table] = bench.busy_table(server)
        for part in PARTS:
            for _ in range(rounds):
                table = with_api(server.port, partial(return_to, table=table))
                with bench.busy_load(server, [table]) as load:
                    figures = load.run(options.soak_seconds / len(PARTS) / rounds, options.soak_rate)
                    bench.record(part, figures | {"memory_mb": server.memory_bytes() / 1e6})
            say(f"  {server.memory_bytes() / 1e6:.1f} MB after the {part}")
