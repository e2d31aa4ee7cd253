"""How long a transfer in one world waits while another world does something heavy."""

import asyncio
import os
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from benchmarks.bench import Bench, say
from benchmarks.bystander import Bystander
from benchmarks.seating import with_api
from benchmarks.servers import cpu_seconds
from benchmarks.workloads.heavy_jobs import JOBS, Jobs
from benchmarks.workloads.stage import Stage

IDLE_SECONDS = 0.5


def fairness(bench: Bench, name: str) -> None:
    """Each group of jobs runs at a tenth of its size and then in full, each time on a new server."""
    wanted = os.environ.get("WORLDKEEP_FAIRNESS_JOBS", "").split()
    for jobs in JOBS:
        if wanted and jobs.__name__ not in wanted:
            continue
        tenth, whole = (_measure(bench, jobs, bench.sizes.heavy_jobs * part) for part in (0.1, 1))
        for row, figures in whole.items():
            small = tenth[row]
            bench.record(row, figures | {"tenth_wait_ms": small["wait_ms"], "tenth_cpu_s": small["cpu_s"]})
            say(f"  {row}: {figures['wait_ms']:.0f} ms")


def _measure(bench: Bench, jobs: Jobs, scale: float) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    with bench.start_unpinned() as server:
        [table] = server.seat(1, 1, 1)
        pid = server.process.pid
        with Bystander(server.port, vars(table.players[0])) as bystander:

            @asynccontextmanager
            async def measured(row: str) -> AsyncIterator[None]:
                await asyncio.to_thread(bystander.longest_wait_ms)
                await asyncio.sleep(IDLE_SECONDS * min(1, 10 * bench.sizes.heavy_jobs))
                idle_wait = await asyncio.to_thread(bystander.longest_wait_ms)
                cpu, started = cpu_seconds(pid), time.monotonic()
                yield
                wait = await asyncio.to_thread(bystander.longest_wait_ms)
                seconds = time.monotonic() - started
                found[row] = {
                    "wait_ms": wait,
                    "idle_wait_ms": idle_wait,
                    "cpu_s": cpu_seconds(pid) - cpu,
                    "seconds": seconds,
                }

            with_api(server.port, lambda api: jobs(Stage(api, scale, measured)))
    return found
