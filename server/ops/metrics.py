"""Prometheus metrics. Without `--metrics-token` none are kept or served."""

import hmac
import time
from collections.abc import Iterator
from typing import Any

from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Counter,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from starlette.requests import Request
from starlette.responses import Response

from realtime.messages import as_server_sent_event
from server.engine.jobs import Job, Outcome
from server.node import Node
from worlds.core.errors import Refusal

ACTIVE_SECONDS = 300
LATENCY_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
BATCH_BUCKETS = (1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024)


class Metrics(Collector):
    def __init__(self, node: Node, token: str) -> None:
        self._node = node
        self._authorization = f"Bearer {token}".encode()
        self._last_command_at: dict[str, float] = {}
        self._registry = registry = CollectorRegistry()
        self._commands = Counter(
            "worldkeep_commands", "Commands answered.", ("command", "outcome"), registry=registry
        )
        self._latency = Histogram(
            "worldkeep_command_seconds",
            "From the queue to the answer.",
            buckets=LATENCY_BUCKETS,
            registry=registry,
        )
        self._batches = Histogram(
            "worldkeep_batch_commands", "Commands in one commit.", buckets=BATCH_BUCKETS, registry=registry
        )
        ProcessCollector(registry=registry)
        registry.register(self)
        node.engine.answer_listeners.append(self._observe)
        node.repeat(self._forget_the_inactive, 10)

    def _observe(self, outcomes: list[tuple[Job, Outcome[Any]]]) -> None:
        now = time.monotonic()
        self._batches.observe(len(outcomes))
        for job, outcome in outcomes:
            result = "done" if outcome.status < 400 else "refused" if outcome.status < 500 else "failed"
            self._commands.labels(job.operation.name, "replayed" if outcome.replayed else result).inc()
            self._latency.observe(now - job.made_at)
            if job.actor.type != "system":
                self._last_command_at[job.actor.id] = now

    async def _forget_the_inactive(self) -> None:
        cutoff = time.monotonic() - ACTIVE_SECONDS
        self._last_command_at = {caller: at for caller, at in self._last_command_at.items() if at > cutoff}

    def collect(self) -> Iterator[Metric]:
        node = self._node
        streams = list(node.hub.subscriptions())
        event_sources = sum(each.framing is as_server_sent_event for each in streams)
        connections = GaugeMetricFamily("worldkeep_connections", "Open streams.", labels=["transport"])
        connections.add_metric(["sse"], event_sources)
        connections.add_metric(["websocket"], len(streams) - event_sources)
        yield connections
        active = self._last_command_at.keys() | {each.caller_id for each in streams}
        for name, meaning, value in (
            (
                "active_users",
                "Callers with a stream open, or a command in the last five minutes.",
                len(active),
            ),
            ("worlds_loaded", "Worlds in memory.", len(node.cache.worlds)),
            ("queued_commands", "Commands waiting for a commit.", node.engine.waiting),
            (
                "redis_connected",
                "1 while hints from other nodes arrive.",
                bool(node.cluster and node.cluster.bus.connected),
            ),
        ):
            yield GaugeMetricFamily(f"worldkeep_{name}", meaning, value)
        for name, meaning, value in (
            ("slow_readers", "Streams closed for reading too slowly.", node.hub.batcher.slow_readers_closed),
            ("world_cache_hits", "Uses of a world that was in memory.", node.cache.hits),
            ("world_cache_misses", "Loads of a world from the database.", node.cache.loads),
            ("rate_limited", "Commands refused by the rate limit.", node.rate_limiter.refusals),
            ("overloaded", "Commands refused because the queue was full.", node.engine.turned_away),
        ):
            yield CounterMetricFamily(f"worldkeep_{name}", meaning, value)

    async def serve(self, request: Request) -> Response:
        given = request.headers.get("authorization")
        if given is None:
            raise Refusal(401, "missing_token", "Send the metrics token as Authorization: Bearer <token>.")
        if not hmac.compare_digest(given.encode("latin-1"), self._authorization):
            raise Refusal(401, "invalid_credentials", "That is not the metrics token.")
        return Response(generate_latest(self._registry), media_type=CONTENT_TYPE_LATEST)
