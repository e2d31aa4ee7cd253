"""The README's commands work as written. Only the port and the data folder are moved, by their variables."""

import os
import re
import subprocess

import httpx
import pytest

from tests.support.demo import demo_links
from tests.support.processes import ROOT, Process, free_port

README = (ROOT / "README.md").read_text(encoding="utf-8")
COMMANDS = [
    line for block in re.findall(r"```sh\n(.*?)```", README, re.DOTALL) for line in block.splitlines()
]


def shell(command, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    done = subprocess.run(
        command, shell=True, cwd=ROOT, env=environment | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.skipif(
    not (ROOT / ".venv").exists(), reason="The README's commands use .venv; run scripts/test."
)
def test_the_readmes_commands_serve_the_demo_play_it_and_start_the_tests(tmp_path):
    run, test, walk_through = COMMANDS
    port = free_port()
    moved = {"WORLDKEEP_PORT": str(port), "WORLDKEEP_DATA": str(tmp_path / "data")}
    demo = Process(["sh", "-c", f"exec {run}"], port, tmp_path / "demo.log", cwd=ROOT, env=os.environ | moved)
    demo.start()
    try:
        links = iter(demo_links(demo))
        assert "<script" in httpx.get(f"http://127.0.0.1:{port}/", trust_env=False, timeout=60).text
        assert "no_free_hand" in shell(re.sub(r"\w+_LINK", lambda _: next(links), walk_through))
    finally:
        assert demo.stop() == 0
    assert " passed" in shell(
        test, PYTEST_ADDOPTS="tests/worlds/table/test_rare_sights.py -p no:cacheprovider"
    )
