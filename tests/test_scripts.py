"""The set-up program, with Windows forced and its child processes recorded, and the pins by system."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from scripts import launch, pins
from tests.support.processes import ROOT


@pytest.fixture
def on_windows(tmp_path, monkeypatch):
    """The commands that were run, with paths relative to the clone."""
    commands = []

    def record(command, **_):
        if "venv" in command:
            (tmp_path / ".venv").mkdir()
        commands.append(" ".join(map(str, command)).replace(f"{tmp_path}/", ""))
        missing = Path(command[0]).is_relative_to(tmp_path) and not (tmp_path / ".venv").exists()
        return subprocess.CompletedProcess(command, 1 if missing else 7 if "serve" in command else 0)

    monkeypatch.setattr(launch, "ROOT", tmp_path)
    monkeypatch.setattr(launch, "WINDOWS", True)
    monkeypatch.setattr(subprocess, "run", record)
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(signal, "signal", lambda number, _: commands.append(f"outlast {number.name}"))
    monkeypatch.chdir(tmp_path)
    yield commands
    monkeypatch.undo()


@pytest.mark.parametrize(("flags", "served"), [([], "--demo --port 9"), (["--no-demo"], "--port 9")])
def test_run_installs_serves_and_passes_on_the_status(on_windows, flags, served):
    with pytest.raises(SystemExit, match="7"):
        launch.run([*flags, "--port", "9"])
    assert on_windows[-3].startswith(".venv/Scripts/python.exe -m pip install")
    assert on_windows[-2:] == ["outlast SIGINT", f".venv/Scripts/worldkeep.exe serve {served}"]


def test_windows_runs_the_quick_tests_in_utf8(on_windows):
    with pytest.raises(SystemExit):
        launch.test(["-x"])
    assert on_windows[-1].endswith("--quick -x")
    assert os.environ["PYTHONUTF8"] == "1"


def test_setup_installs_again_only_after_a_source_changed(on_windows, tmp_path):
    def installs_after_writing(name, *flags):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("new")
        on_windows.clear()
        launch.setup(flags)
        return any("install" in command.split() for command in on_windows)

    assert installs_after_writing("constraints.txt")
    assert not installs_after_writing("clients/web/node_modules/preact/index.js")
    assert installs_after_writing("clients/typescript/src/schema.ts")
    assert installs_after_writing("README.md", "--dev")
    assert not installs_after_writing("README.md")


def test_each_system_reads_back_its_own_pins():
    resolved = {system: {"click": "8", "cryptography": "51"} for system in pins.SYSTEMS}
    resolved["x86_64-apple-darwin"]["cryptography"] = "48"
    resolved["x86_64-pc-windows-msvc"]["cryptography"] = "50"
    constraints = pins.as_constraints(resolved)
    assert {system: pins.pins_for(system, constraints) for system in pins.SYSTEMS} == resolved


def test_a_checkout_that_prefers_crlf_keeps_the_scripts_working(tmp_path):
    files = {"scripts/run": b"a\n", "scripts/run.cmd": b"a\r\n", "tests/list.csv": b"a\r\nb\n"}
    for name, content in {**files, ".gitattributes": (ROOT / ".gitattributes").read_bytes()}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for command in ("init", "add .", "checkout-index --all --prefix=out/"):
        git = ["git", "-c", "core.autocrlf=true", *command.split()]
        subprocess.run(git, cwd=tmp_path, check=True, capture_output=True)
    assert {name: (tmp_path / "out" / name).read_bytes() for name in files} == files
