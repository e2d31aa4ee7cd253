"""The code on the API's pages works as printed."""

import json
import re
import subprocess

from tests.support.processes import ROOT
from tests.support.services import require_program
from tests.support.table import in_hand
from tests.support.watchers import indexed


def page(name):
    return (ROOT / "docs" / "programming" / name).read_text(encoding="utf-8")


def first_block(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


def test_the_first_request_makes_a_world(sqlite_server):
    require_program("curl")
    script = first_block("api.md", "sh").replace("http://127.0.0.1:8000", sqlite_server.url)
    assert json.loads(output_of("sh", "-ec", script))["name"] == "Saltmarsh"


def test_the_printed_reducer_keeps_a_copy_exact(sqlite_table):
    table = sqlite_table
    socket = table.socket(table.tobin)
    table.add_item("Rope")
    table.move(table.mira, table.add_item(), in_hand(table.mira))
    table.gm.patch(f"/places/{table.place['id']}", {"name": "Inn"})
    table.gm.post(f"{table.path}/lock", {})
    messages = json.dumps(socket.catch_up().messages)
    script = f"{first_block('streams.md', 'js')} console.log(JSON.stringify({messages}.reduce(reduce, null)))"
    copy = json.loads(output_of(require_program("node"), "-e", script))
    assert indexed(copy) == indexed(table.snapshot(table.tobin))
