"""`python -m benchmarks`: runs the workloads and prints the report."""

import json
import shlex
import signal
import sys
import time
import traceback
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click
import pytest

from benchmarks import machine
from benchmarks.bench import Bench, say
from benchmarks.options import TINY, Options, Sizes
from benchmarks.report import markdown, workload_section
from benchmarks.results import Results
from benchmarks.servers import SERVERS
from benchmarks.workloads import WORKLOADS

FOLDER = click.Path(file_okay=False, resolve_path=True, path_type=Path)
POSITIVE = click.FloatRange(0, min_open=True)


@click.command(context_settings={"show_default": True, "max_content_width": 110})
@click.argument("workloads", nargs=-1, type=click.Choice(list(WORKLOADS)))
@click.option("--server", "-s", "servers", multiple=True, type=click.Choice(SERVERS), help="Only these.")
@click.option("--seconds", type=click.FloatRange(0, 60, min_open=True), default=2.0, help="Of each run.")
@click.option("--runs", type=click.IntRange(1), default=3, help="Runs on each start of a server.")
@click.option(
    "--rounds", type=click.IntRange(1), default=1, help="Turns that the servers take, as the machine drifts."
)
@click.option("--soak-seconds", type=POSITIVE, default=600.0, help="How long the soak lasts.")
@click.option("--soak-rate", type=POSITIVE, default=200.0, help="Transfers a second during the soak.")
@click.option("--tiny", is_flag=True, help="A few clients and small worlds, to see that it all runs.")
@click.option("--profile", is_flag=True, help="Add a run under py-spy for each Python server.")
@click.option("--output", type=FOLDER, default=machine.HERE / "results", help="For reports and profiles.")
@click.option("--prepared", type=FOLDER, help="Keeps the large worlds.  [default: OUTPUT/prepared]")
@click.option("--update", is_flag=True, help="Keep the results in OUTPUT, and replace only what is run.")
def main(workloads: tuple[str, ...], tiny: bool, update: bool, rounds: int, **given: Any) -> None:
    """Measure Worldkeep beside its peers. With no workload named, run all but the soak.

    Exits 1 if an event or an answer went missing, or a server failed. A missed target is only reported.
    """
    given["prepared"] = given["prepared"] or given["output"] / "prepared"
    options = Options(sizes=TINY if tiny else Sizes(), **given)
    options.output.mkdir(parents=True, exist_ok=True)
    machine.allow_many_sockets()
    machine.install_node_packages()
    command = shlex.join(["scripts/benchmark", *sys.argv[1:]])
    results = Results({"Command": f"`{command}`", **machine.describe()}, machine.disk_sync_ms(options.output))
    saved = options.output / "results.json"
    if update and saved.exists():
        earlier = json.loads(saved.read_text())
        results.runs = earlier["runs"]
        results.setting["Command"] = f"{earlier['setting']['Command']}, then `{command}`"

    # So that being terminated, like Ctrl-C, stops the servers and removes their folders.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with Bench(options, results) as bench:
        for name, workload in WORKLOADS.items():
            if name in workloads or (not workloads and workload.by_default):
                _run(bench, name, rounds)
                saved.write_text(json.dumps(asdict(results), indent=1))
                (options.output / "results.md").write_text(markdown(results))
    click.echo(markdown(results), nl=False)
    sys.exit(1 if results.failures else 0)


def _run(bench: Bench, name: str, rounds: int) -> None:
    """One server's failure voids its figures in this workload, and the rest go on."""
    workload, results = WORKLOADS[name], bench.results
    bench.workload = name
    chosen = bench.options.servers or set(workload.servers) - set(workload.on_request)
    servers = [server for server in workload.servers if server in chosen]
    for server in servers:
        _forget(results, name, server)
    for server in servers * (rounds if len(servers) > 1 else 1):
        if f"{name} on {server}" in results.failures:
            continue
        started = time.monotonic()
        try:
            workload.measure(bench, server)
        except (Exception, pytest.skip.Exception) as error:  # A skip: PostgreSQL or Redis is not installed.
            traceback.print_exc()
            results.failures[f"{name} on {server}"] = str(error).partition("\n")[0] or repr(error)
            _forget(results, name, server)
        say(f"{name} on {server} took {time.monotonic() - started:.0f} s")
    if name in results.runs:
        say(f"\n{workload_section(results, name)}\n")


def _forget(results: Results, name: str, server: str) -> None:
    rows = results.runs.get(name, {})
    for row in [row for row in rows if row.partition(",")[0] == server]:
        del rows[row]
    # The rows of a workload for Worldkeep alone are its variants.
    if not rows or len(WORKLOADS[name].servers) == 1:
        results.runs.pop(name, None)


if __name__ == "__main__":
    main()
