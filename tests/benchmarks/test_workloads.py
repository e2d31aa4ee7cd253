"""Every workload still runs, on every kind of server, at a tiny size. No timing is asserted."""

import json
import subprocess
import sys
from contextlib import nullcontext

import pytest

from benchmarks.bench import Bench
from benchmarks.options import TINY, Options
from benchmarks.results import Results
from benchmarks.servers import SERVERS, Worldkeep
from benchmarks.workloads import WORKLOADS
from tests.support.processes import ROOT


@pytest.fixture(scope="module")
def shared_worldkeep(tmp_path_factory):
    with Worldkeep(tmp_path_factory.mktemp("bench")) as server:
        yield server


def test_the_command_measures_every_server_with_events_of_one_size(tmp_path):
    briefly = ["--tiny", "--seconds=0.05", "--runs=1", f"--output={tmp_path}"]
    command = [sys.executable, "-m", "benchmarks", "busy", *briefly]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert "### Targets" in done.stdout
    assert done.stdout == (tmp_path / "results.md").read_text()
    runs = json.loads((tmp_path / "results.json").read_text())["runs"]["busy"]
    assert tuple(runs) == SERVERS
    for [run] in runs.values():
        assert run["deliveries"] == run["transfers"] * TINY.subscribers > 0
        assert run["event_bytes"] == pytest.approx(runs["worldkeep"][0]["event_bytes"], rel=0.1)


@pytest.mark.parametrize("name", WORKLOADS)
def test_a_workload_gives_every_figure_that_the_report_shows(name, shared_worldkeep, tmp_path):
    options = Options(
        servers=("worldkeep",),
        seconds=0.05,
        runs=1,
        soak_seconds=0.2,
        soak_rate=100,
        sizes=TINY,
        output=tmp_path,
        prepared=tmp_path,
        profile=False,
    )
    results = Results({}, disk_sync_ms=1)
    if name == "latency":
        results.add("busy", "orm", {"transfers_per_s": 200})
    with Bench(options, results) as bench:
        bench.workload = name
        # Starting servers is most of the time, so only those that need a new one, or a copy, get it.
        bench.start = lambda _: nullcontext(shared_worldkeep)
        bench.start_unpinned = lambda: nullcontext(shared_worldkeep)
        if name not in ("idle", "resume"):
            bench.start_seated = lambda _, layout: nullcontext(
                (shared_worldkeep, shared_worldkeep.seat(*layout))
            )
        WORKLOADS[name].measure(bench, "worldkeep")

    *_, last_row = results.runs[name].values()
    assert set(WORKLOADS[name].columns) <= set(last_row[-1])
