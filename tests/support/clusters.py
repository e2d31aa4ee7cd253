"""Several nodes on a PostgreSQL and a Redis of their own, each connected through relays."""

import asyncio
from contextlib import ExitStack

import asyncpg
from prometheus_client.parser import text_string_to_metric_families

from tests.support.relays import Relay
from tests.support.servers import Server
from tests.support.services import Postgres, Redis
from tests.support.waiting import wait_until

METRICS_TOKEN = "let-me-count"
WITH_METRICS = ("--metrics-token", METRICS_TOKEN)


def metrics_of(node):
    """Every sample, by its name or by (name, *label values)."""
    response = node.http.get("/metrics", headers={"Authorization": f"Bearer {METRICS_TOKEN}"})
    families = text_string_to_metric_families(response.raise_for_status().text)
    return {
        (sample.name, *sample.labels.values()) if sample.labels else sample.name: sample.value
        for family in families
        for sample in family.samples
    }


def sql(url, query):
    """The rows of one statement, as tuples."""

    async def fetch():
        connection = await asyncpg.connect(url)
        try:
            return [tuple(row) for row in await connection.fetch(query)]
        finally:
            await connection.close()

    # Not asyncio.run, which would unset the thread's event loop for later tests.
    with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
        return runner.run(fetch())


class Cluster:
    """The nodes start at the same moment, on an empty database. Each has `to_postgres` and `to_redis`."""

    def __init__(self, folder, *flags, size=2, durable=False, **options):
        with ExitStack() as parts:
            self.postgres = parts.enter_context(Postgres(durable))
            self.redis = parts.enter_context(Redis())
            self.database = self.postgres.new_database()
            self.nodes = []
            for number in range(size):
                to_postgres = parts.enter_context(Relay(self.postgres.port))
                to_redis = parts.enter_context(Relay(self.redis.port))
                (home := folder / f"node-{number}").mkdir()
                node = Server(
                    home,
                    *("--redis", to_redis.route(self.redis.url), *WITH_METRICS, *flags),
                    database=to_postgres.route(self.database),
                    **options,
                )
                node.to_postgres, node.to_redis = to_postgres, to_redis
                parts.callback(node.close)
                self.nodes.append(node.start(wait=False))
            self.wait_whole()
            self._parts = parts.pop_all()

    def wait_whole(self):
        """Until every node reaches the database and hears the others."""
        for node in self.nodes:
            node.wait_ready()
            wait_until(lambda node=node: node.http.get("/ready").is_success, "the database")
            wait_until(lambda node=node: metrics_of(node)["worldkeep_redis_connected"], "Redis")

    def assert_no_node_met_a_bug(self):
        for node in self.nodes:
            lines = node.log.splitlines()
            assert not [line for line in lines if '"level": "error"' in line or "Traceback" in line]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._parts.close()
