from benchmarks.report import markdown
from benchmarks.results import Results

TIMES = "\N{MULTIPLICATION SIGN}"


def report_of(workload, figure, runs_by_server, **other_figures):
    results = Results({}, disk_sync_ms=0.5)
    for server, runs in runs_by_server.items():
        for value in runs:
            results.add(workload, server, {figure: value, **other_figures})
    return markdown(results)


def test_rates_are_judged_on_medians_and_shown_with_their_range():
    report = report_of(
        "busy", "transfers_per_s", {"worldkeep": [9000, 3000, 2000], "orm": [200], "socketio": [6000]}
    )
    assert f"| Busy table | 15 {TIMES} the baseline | ≥ 12: met |  |" in report
    assert f"| Busy table | 0.5 {TIMES} Socket.IO | ≥ 1: **missed** | ≥ 1.5: **missed** |" in report
    assert "| **Worldkeep** | 3,000 | 2,000 to 9,000 |" in report
    assert "python-socketio" not in report


def test_a_lower_latency_is_the_better_one():
    report = report_of("latency", "p50_ms", {"worldkeep": [2], "orm": [8], "python-socketio": [1]})
    assert f"| Latency, p50 | 0.25 {TIMES} the baseline | ≤ 1: met |  |" in report
    assert "| Latency, p50 | 1 ms above python-socketio |  | ≤ 0.5: **missed** |" in report


def test_a_generator_near_its_limit_is_pointed_out():
    assert "near its limit" in report_of("busy", "transfers_per_s", {"ws": [1]}, generator_cpu_percent=95)
    assert "near its limit" not in report_of("busy", "transfers_per_s", {"ws": [1]}, generator_cpu_percent=50)
