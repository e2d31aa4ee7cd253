"""Run by scripts/check-libraries. These need the package registries, so the suite does not collect them."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support.processes import ROOT
from tests.support.table import in_hand, transfer_body

# It needs an older httpx than the server does, so it gets an environment of its own.
PYTHON_GENERATOR = "openapi-python-client==0.29.1"
TSC = "npx tsc --strict --module nodenext --target es2023"
STOCK_TYPESCRIPT = """
import type { components, operations } from "./api.js";
type Schemas = components["schemas"];
type Moving = operations["transfer"]["requestBody"]["content"]["application/json"];

export const move: Moving = { item_id: "a", from: { type: "world" }, to: { type: "place", id: "b" } };
export const sheet: Schemas["CreateSheetBody"] = { name: "Wren", attributes: { Might: 3 } };
export const full: Schemas["ErrorCode"] = "bag_full";
export const name = ({ changes }: Schemas["Transferred"]) => changes.upsert?.items?.[0]?.name.trim();
// @ts-expect-error
export const nowhere: Schemas["HolderInput"] = { type: "moon" };
// @ts-expect-error
export const unheardOf: Schemas["ErrorCode"] = "bag_empty";
"""
MISUSES = """
export function misuses() {
  // @ts-expect-error
  client.api.transfer({ item_id: "a" });
  // @ts-expect-error
  world.on("item.stolen", () => {});
}
"""
STOCK_PYTHON = """
import json, sys
from stock import AuthenticatedClient
from stock.api.items import transfer
from stock.models import TransferBody

with AuthenticatedClient(sys.argv[1], sys.argv[2]) as client:
    body = TransferBody.from_dict(json.loads(sys.argv[3]))
    print(transfer.sync(client=client, body=body).changes.upsert.items[0].name)
    print(repr(transfer.sync(client=client, body=body).error))
"""


@pytest.fixture
def run(tmp_path):
    def run(command, *more, cwd=tmp_path):
        env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        command = [*command.split(), *more]
        result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result

    return run


def install(run, *packages):
    run("", sys.executable, "-m", "venv", "--without-pip", "venv")
    pip = "-m pip --python venv/bin/python install --quiet --no-compile --disable-pip-version-check"
    run("", sys.executable, *pip.split(), *packages)


def test_the_wheel_runs_its_readme_without_the_server_and_is_typed(run, readme, tmp_path):
    run("", sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT / "clients/python")
    install(run, next(tmp_path.glob("*.whl")))
    installed = {each.name.partition("-")[0] for each in tmp_path.glob("venv/lib/*/site-packages/*")}
    assert "worldkeep_client" in installed
    assert not installed & {"server", "worlds", "msgspec", "starlette", "sqlalchemy"}
    (tmp_path / "readme.py").write_text(readme.program("python", "python"))
    readme.assert_done(run("venv/bin/python readme.py"))
    run("", sys.executable, "-m", "mypy", "--strict", "--python-executable=venv/bin/python", "readme.py")


def test_the_npm_package_runs_its_readme_and_is_typed(run, readme, tmp_path):
    unwanted = shutil.ignore_patterns("node_modules", "dist")
    source = shutil.copytree(ROOT / "clients/typescript", tmp_path / "source", ignore=unwanted)
    run("npm install --prefer-offline", cwd=source)
    run("npm pack", cwd=source)
    (tmp_path / "package.json").write_text('{"type": "module"}')
    run("npm install --no-audit --no-fund", next(source.glob("*.tgz")))
    (tmp_path / "readme.ts").write_text(readme.program("typescript", "js") + MISUSES)
    run(TSC.replace("npx ", "source/node_modules/.bin/"), "readme.ts")
    readme.assert_done(run("node readme.js"))


def test_openapi_typescript_accepts_plain_requests(run, sqlite_server, tmp_path):
    (tmp_path / "openapi.json").write_bytes(sqlite_server.http.get("/openapi.json").content)
    shutil.copy(ROOT / "clients/typescript/generator/package.json", tmp_path)
    run("npm install --prefer-offline --ignore-scripts --no-audit --no-fund")
    run("npx openapi-typescript openapi.json --output api.ts")
    (tmp_path / "use.ts").write_text(STOCK_TYPESCRIPT)
    run(TSC, "--noEmit", "use.ts")


def test_openapi_python_client_drops_nothing_and_keeps_a_transfers_result(run, sqlite_table, tmp_path):
    table = sqlite_table
    (tmp_path / "openapi.json").write_bytes(table.server.http.get("/openapi.json").content)
    # It knows no type of file but octet-stream. No hooks: they only format the code.
    config = {"content_type_overrides": {"application/gzip": "application/octet-stream"}, "post_hooks": []}
    (tmp_path / "config.json").write_text(json.dumps(config))
    install(run, PYTHON_GENERATOR)
    generate = "venv/bin/openapi-python-client generate --path openapi.json --config config.json"
    run(f"{generate} --meta none --output-path stock --fail-on-warning")
    body = transfer_body(table.add_item("Lantern"), table.floor, in_hand(table.mira))
    result = run("venv/bin/python -c", STOCK_PYTHON, table.server.url, table.mira.token, json.dumps(body))
    name, error = result.stdout.splitlines()
    assert name == "Lantern"
    assert error.startswith("<ErrorCode.")
