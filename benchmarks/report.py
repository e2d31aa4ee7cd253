"""The results as Markdown."""

import statistics
from collections.abc import Iterable, Sequence

from benchmarks.results import Results
from benchmarks.targets import OVER_HTTP, Verdict, judge
from benchmarks.workloads import WORKLOADS

HEADINGS = {
    "transfers_per_s": "Transfers/s",
    "deliveries_per_s": "Deliveries/s",
    "event_bytes": "Event, bytes",
    "server_cpu_us_per_transfer": "CPU µs a transfer",
    "server_cpu_us_per_delivery": "CPU µs a delivery",
    "server_cpu_percent": "Server CPU, %",
    "generator_cpu_percent": "Generator CPU, %",
    "p50_ms": "p50, ms",
    "p99_ms": "p99, ms",
    "wait_ms": "Longest wait, ms",
    "idle_wait_ms": "When idle, ms",
    "tenth_wait_ms": "At a tenth, ms",
    "cpu_s": "CPU, s",
    "tenth_cpu_s": "CPU at a tenth, s",
    "kb_per_transfer": "KB a transfer",
    "kb_each": "KB each",
    "load_s": "Load time, s",
    "memory_mb": "Memory, MB",
}
ROW_NAMES = {
    "worldkeep": "**Worldkeep**",
    "orm": "ORM baseline",
    "python-socketio": "python-socketio",
    "socketio": "Socket.IO",
    OVER_HTTP: "Socket.IO, over HTTP",
    "ws": "`ws`, batched by hand",
}
SATURATED_PERCENT = 85


def markdown(results: Results) -> str:
    setting = {**results.setting, "Disk sync": f"{_number(results.disk_sync_ms)} ms"}
    sections = ["\n".join(f"- {name}: {value}" for name, value in setting.items())]
    if verdicts := [_verdict_cells(verdict) for verdict in judge(results)]:
        sections += ["### Targets", _table(("Workload", "Worldkeep", "Must", "Aim"), verdicts)]
    sections += [workload_section(results, name) for name in WORKLOADS if name in results.runs]
    sections += [f"**{what} failed:** {why}" for what, why in results.failures.items()]
    return "\n\n".join(sections) + "\n"


def workload_section(results: Results, name: str) -> str:
    columns, rows, notes = WORKLOADS[name].columns, [], []
    for row in results.runs[name]:
        label = ROW_NAMES.get(row, row[0].upper() + row[1:])
        headline = results.values(name, row, columns[0])
        spread = f"{_number(min(headline))} to {_number(max(headline))}" if len(headline) > 1 else ""
        others = [_cell(column, results.median(name, row, column)) for column in columns[1:]]
        rows.append([label, _number(statistics.median(headline)), spread, *others])
        if (results.median(name, row, "generator_cpu_percent") or 0) > SATURATED_PERCENT:
            notes.append(f"\n\nThe generator was near its limit for {label}, which may be faster than shown.")
    first, *rest = (HEADINGS.get(column, column.replace("_", " ").capitalize()) for column in columns)
    return f"### {WORKLOADS[name].title}\n\n{_table(('', first, 'Range', *rest), rows)}{''.join(notes)}"


def _verdict_cells(verdict: Verdict) -> list[str]:
    def against(bound: float | None) -> str:
        if bound is None:
            return ""
        outcome = "met" if verdict.reaches(bound) else "**missed**"
        return f"{'≥' if verdict.higher_is_better else '≤'} {_number(bound)}: {outcome}"

    measured = f"{_number(verdict.measured)} {verdict.unit}"
    return [verdict.subject, measured, against(verdict.must), against(verdict.aim)]


def _cell(column: str, value: float | None) -> str:
    if value is None:
        return ""
    if column == "close_code":
        return f"{value:.0f}" if value else "still open"
    return f"{value:.0f}" if column.endswith("_percent") else _number(value)


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, ["---"] * len(headings), *rows))
