"""The workloads, in the order in which they run."""

from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.bench import Bench
from benchmarks.servers import SERVERS
from benchmarks.workloads import cluster, connections, fairness, growth, rates, soak

COST = ("server_cpu_us_per_transfer", "server_cpu_percent", "generator_cpu_percent")
TRANSFERS = ("transfers_per_s", "event_bytes", *COST)
DELIVERIES = ("deliveries_per_s", "event_bytes", "server_cpu_us_per_delivery", *COST[1:])


@dataclass(frozen=True)
class Workload:
    title: str
    #: Measures one server, given by name.
    measure: Callable[[Bench, str], None]
    #: The figures that the report shows. The first also gets its range.
    columns: tuple[str, ...]
    servers: tuple[str, ...] = ("worldkeep",)
    #: Those of its servers that no target needs, and that are measured only when asked for by name.
    on_request: tuple[str, ...] = ()
    by_default: bool = True


WORKLOADS = {
    "busy": Workload("Busy table", rates.busy, TRANSFERS, SERVERS),
    "socket": Workload(
        "Busy table, commands over the socket",
        rates.socket,
        TRANSFERS,
        ("worldkeep", "socketio", "ws"),
        ("ws",),
    ),
    "crowd": Workload("Crowd", rates.crowd, DELIVERIES, SERVERS),
    "tables": Workload(
        "Many tables", rates.tables, TRANSFERS, SERVERS, ("orm", "python-socketio", "colyseus", "ws")
    ),
    "disk": Workload("Disk", rates.disk, ("kb_per_transfer", "transfers")),
    "latency": Workload(
        "Latency",
        rates.latency,
        ("p50_ms", "p99_ms", "transfers_per_s", *COST),
        SERVERS,
        ("socketio", "ws"),
    ),
    "idle": Workload(
        "Idle connections",
        connections.idle,
        ("kb_each", "connections"),
        SERVERS,
        ("orm", "python-socketio", "colyseus"),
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
    "fairness": Workload(
        "Fairness", fairness.fairness, ("wait_ms", "idle_wait_ms", "tenth_wait_ms", "cpu_s", "tenth_cpu_s")
    ),
    "soak": Workload(
        "Soak", soak.soak, ("memory_mb", "transfers_per_s", "p50_ms", "p99_ms"), by_default=False
    ),
}
