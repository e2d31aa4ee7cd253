"""One node and two, on a PostgreSQL that syncs its commits and a Redis."""

import asyncio
from contextlib import ExitStack
from functools import partial

from benchmarks.bench import Bench
from benchmarks.generator import Generator
from benchmarks.machine import ALL_CORES
from benchmarks.seating import Api, Table, return_to, with_api
from benchmarks.servers import Worldkeep
from tests.support.services import Postgres, Redis


def cluster(bench: Bench, name: str) -> None:
    """Nothing is pinned, as there are more processes than cores. CPU time counts nodes and services."""
    sizes = bench.sizes
    with ExitStack() as running:
        postgres, redis = running.enter_context(Postgres(durable=True)), running.enter_context(Redis())
        database, nodes = postgres.new_database(), []

        def add_node() -> Worldkeep:
            folder = running.enter_context(bench.scratch())
            node = Worldkeep(folder, "--redis", redis.url, database=database, cores=ALL_CORES)
            nodes.append(running.enter_context(node))
            return node

        first = add_node()
        layouts = {
            "busy table": (bench.busy_table(first), sizes.subscribers),
            "many tables": (first.seat(sizes.writers, sizes.seats, sizes.seats), sizes.seats),
        }
        for label in ("one node", "two nodes"):
            if label == "two nodes":
                add_node()
            for layout, (seated, subscribers) in layouts.items():
                tables = with_api(first.port, partial(_return_to_all, tables=seated))
                load = Generator(
                    nodes, tables, subscribers=subscribers, writers=sizes.writers, cores=ALL_CORES
                )
                load.service_pids = [postgres.pid, redis.pid]
                with load:
                    bench.measure(f"{layout}, {label}", load)


async def _return_to_all(api: Api, tables: list[Table]) -> list[Table]:
    return await asyncio.gather(*(return_to(api, table) for table in tables))
