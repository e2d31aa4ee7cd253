"""What Worldkeep must reach and what it aims for, judged on the medians."""

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.results import Results


@dataclass(frozen=True)
class Verdict:
    subject: str
    measured: float
    #: What `measured` is in: a unit, or the thing that it is a multiple of.
    unit: str
    must: float | None
    aim: float | None
    higher_is_better: bool

    def reaches(self, bound: float) -> bool:
        return self.measured >= bound if self.higher_is_better else self.measured <= bound


RATE, DELIVERIES = "transfers_per_s", "deliveries_per_s"
OURS = "worldkeep"
IMPORTS = ("a list of 50,000 rows", "an archive of 1,000,000 entities", "an archive with 90 MiB of pictures")
OLD = "large and old"
OVER_HTTP = "socketio, over HTTP"

# Subject, figure, our (workload, row), the other's, its name, must, aim.
RATIOS = [
    ("Crowd", DELIVERIES, ("crowd", OURS), ("crowd", "socketio"), "Socket.IO", 10, None),
    ("Crowd", DELIVERIES, ("crowd", OURS), ("crowd", "orm"), "the baseline", 5, None),
    ("Crowd", DELIVERIES, ("crowd", OURS), ("crowd", "ws"), "the `ws` ceiling", 0.6, 1),
    ("Busy table", RATE, ("busy", OURS), ("busy", "orm"), "the baseline", 12, None),
    ("Busy table", RATE, ("busy", OURS), ("busy", "python-socketio"), "python-socketio", 1, None),
    ("Busy table", RATE, ("busy", OURS), ("busy", "socketio"), "Socket.IO", 1, 1.5),
    ("Over the socket", RATE, ("socket", OURS), ("socket", OVER_HTTP), "Socket.IO over HTTP", 1, 2),
    ("Many tables", RATE, ("tables", OURS), ("busy", OURS), "the busy table", 0.5, 1),
    ("Many tables", RATE, ("tables", OURS), ("tables", "socketio"), "Socket.IO there", 0.8, 1),
    ("Latency, p50", "p50_ms", ("latency", OURS), ("latency", "orm"), "the baseline", 1, None),
    ("Latency, p99", "p99_ms", ("latency", OURS), ("latency", "orm"), "the baseline", 1, None),
    ("Growth, rate", RATE, ("growth", OLD), ("growth", "young"), "a young world", 0.8, 1),
    ("Growth, load time", "load_s", ("growth", OLD), ("growth", "large"), "a short history", 1.5, None),
    ("Growth, memory", "memory_mb", ("growth", OLD), ("growth", "large"), "a short history", 1.1, None),
    (
        "Stalled reader",
        DELIVERIES,
        ("stalled", "one stalled"),
        ("stalled", "all reading"),
        "the rate before",
        0.9,
        None,
    ),
    (
        "Soak, memory",
        "memory_mb",
        ("soak", "last quarter"),
        ("soak", "second quarter"),
        "the second quarter",
        1.05,
        None,
    ),
]


def judge(results: Results) -> Iterator[Verdict]:
    """A target is left out unless both of its sides were measured."""
    for subject, figure, ours, theirs, other, must, aim in RATIOS:
        own, base = results.median(*ours, figure), results.median(*theirs, figure)
        if own is not None and base:
            unit = f"\N{MULTIPLICATION SIGN} {other}"
            yield Verdict(subject, own / base, unit, must, aim, figure in (RATE, DELIVERIES))
    for percentile in ("p50", "p99"):
        own, base = (results.median("latency", row, f"{percentile}_ms") for row in (OURS, "python-socketio"))
        if own is not None and base is not None:
            unit = "ms above python-socketio"
            yield Verdict(f"Latency, {percentile}", own - base, unit, None, results.disk_sync_ms, False)
    if (kilobytes := results.median("idle", OURS, "kb_each")) is not None:
        yield Verdict("Idle connections", kilobytes, "KB each", 50, 25, False)
    if (size := results.median("disk", OURS, "kb_per_transfer")) is not None:
        yield Verdict("Disk", size, "KB a transfer", 1.3, 0.5, False)
    for row in results.runs.get("fairness", ()):
        wait = max(results.values("fairness", row, "wait_ms"))
        yield Verdict(f"Waiting for {row}", wait, "ms", 1_000 if row in IMPORTS else 250, None, False)
    if (code := results.median("stalled", "one stalled", "close_code")) is not None:
        yield Verdict("Stalled reader", int(code != 0), "closed", 1, None, True)
