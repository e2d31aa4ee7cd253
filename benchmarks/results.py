"""Everything measured so far."""

import statistics
from dataclasses import dataclass, field


@dataclass
class Results:
    setting: dict[str, str]
    disk_sync_ms: float
    #: By workload, then by server or variant: the figures of each run.
    runs: dict[str, dict[str, list[dict[str, float]]]] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)

    def add(self, workload: str, row: str, figures: dict[str, float]) -> None:
        self.runs.setdefault(workload, {}).setdefault(row, []).append(figures)

    def values(self, workload: str, row: str, figure: str) -> list[float]:
        return [run[figure] for run in self.runs.get(workload, {}).get(row, []) if figure in run]

    def median(self, workload: str, row: str, figure: str) -> float | None:
        values = self.values(workload, row, figure)
        return statistics.median(values) if values else None
