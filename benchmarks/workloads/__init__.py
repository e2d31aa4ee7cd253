"""The workloads, in the order in which they run."""

from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.bench import Bench
from benchmarks.servers import SERVERS
from benchmarks.workloads import cluster, connections, growth, rates, soak

COST = ("server_cpu_us_per_transfer", "server_cpu_percent", "generator_cpu_percent")
TRANSFERS = ("transfers_per_s", "event_bytes", *COST)
DELIVERIES = ("deliveries_per_s", "event_bytes", "server_cpu_us_per_delivery", *COST[1:])
WITH_NODE_RELAYS = ("worldkeep", "socketio", "ws")


@dataclass(frozen=True)
class Workload:
    title: str
    #: Measures one server, given by name.
    measure: Callable[[Bench, str], None]
    #: The figures that the report shows. The first also gets its range.
    columns: tuple[str, ...]
    servers: tuple[str, ...] = ("worldkeep",)
    by_default: bool = True


WORKLOADS = {
    "busy": Workload("Busy table", rates.busy, TRANSFERS, SERVERS),
    "socket": Workload("Busy table, commands over the socket", rates.socket, TRANSFERS, WITH_NODE_RELAYS),
    "crowd": Workload("Crowd", rates.crowd, DELIVERIES, SERVERS),
    "tables": Workload("Many tables", rates.tables, TRANSFERS, WITH_NODE_RELAYS),
    "latency": Workload(
        "Latency",
        rates.latency,
        ("p50_ms", "p99_ms", "transfers_per_s", *COST),
        ("worldkeep", "orm", "python-socketio", "socketio", "colyseus"),
    ),
    "idle": Workload(
        "Idle connections",
        connections.idle,
        ("kb_each", "connections"),
        (*WITH_NODE_RELAYS, "python-socketio"),
    ),
    "stalled": Workload("A reader that never reads", connections.stalled, (*DELIVERIES, "close_code")),
    "resume": Workload(
        "Resuming at once",
        connections.resume,
        ("seconds", "connections", "missed_events", "generator_cpu_percent"),
    ),
    "cluster": Workload("PostgreSQL and Redis", cluster.cluster, TRANSFERS),
    "growth": Workload(
        "Growth", growth.growth, ("transfers_per_s", "items", "entries", "load_s", "memory_mb", *COST)
    ),
    "soak": Workload(
        "Soak", soak.soak, ("memory_mb", "transfers_per_s", "p50_ms", "p99_ms"), by_default=False
    ),
}
