"""What a benchmark is asked to do, and how large its workloads are."""

from dataclasses import dataclass
from pathlib import Path


class BenchmarkError(Exception):
    """A measurement is void: something was missing, doubled or refused, or would not start."""


@dataclass(frozen=True)
class Sizes:
    writers: int = 64
    subscribers: int = 8
    crowd: int = 1_000
    tables: int = 500
    seats: int = 6
    # For all but one player of every table, which makes 10,000.
    idle_streams_per_player: int = 4
    missed_events: int = 200
    stored_transfers: int = 50_000
    young_world_items: int = 1_000
    old_world_items: int = 100_000
    old_world_entries: int = 1_000_000
    #: The part of their stated size at which the heavy jobs run.
    heavy_jobs: float = 1
    warm_up_seconds: float = 1
    # Well over what Linux buffers at both ends of a socket (4 MiB to send) and Worldkeep lets wait (1 MiB).
    stalled_bytes: int = 16 * 2**20


TINY = Sizes(
    writers=4,
    subscribers=2,
    crowd=6,
    tables=3,
    seats=2,
    missed_events=10,
    stored_transfers=20,
    young_world_items=20,
    old_world_items=40,
    old_world_entries=300,
    heavy_jobs=0.0005,
    warm_up_seconds=0.05,
    stalled_bytes=0,
)


@dataclass(frozen=True)
class Options:
    #: Empty for each workload's usual ones.
    servers: tuple[str, ...]
    seconds: float
    runs: int
    soak_seconds: float
    soak_rate: float
    sizes: Sizes
    output: Path
    prepared: Path
    profile: bool
