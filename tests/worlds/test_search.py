"""The server and the browser are held to one table of searches."""

import json
import subprocess

import pytest

from server.mcp.naming import choose
from tests.support.processes import ROOT
from tests.support.services import require_program
from tests.support.table import in_bag

CASES = json.loads((ROOT / "tests/support/search_cases.json").read_bytes())
THINGS, SEARCHES = CASES["things"], CASES["searches"]
IN_THE_BROWSER = """
    const options = { entryPoints: ["src/search.ts"], format: "cjs", write: false };
    const { outputFiles } = require("esbuild").buildSync(options);
    const built = {};
    new Function("module", outputFiles[0].text)(built);
    const { things, searches } = require("../../tests/support/search_cases.json");
    const names = (search) => built.exports.found(things, search, (thing) => thing).map(([name]) => name);
    console.log(JSON.stringify(Object.fromEntries(Object.keys(searches).map((each) => [each, names(each)]))));
"""


def test_the_catalogue_and_the_market_find_the_best_first_across_pages(table):
    catalogue, market = f"{table.path}/item-definitions", f"{table.path}/marketplace/listings"
    for number, (name, category) in enumerate(THINGS):
        table.gm.post(catalogue, {"item_key": f"k{number}", "display_name": name, "category": category})
        item = table.add_item(name, in_bag(table.mira), type=category)
        table.mira.post(market, {"item_id": item["id"], "price": 1})
    for search, names in {**SEARCHES, " ": [name for name, _ in THINGS]}.items():
        assert [each["display_name"] for each in table.gm.list(catalogue, q=search, limit=2)] == names, search
        assert [each["item"]["name"] for each in table.tobin.list(market, q=search, limit=2)] == names, search
    table.gm.get(catalogue, params={"q": "ring", "cursor": "x"}, error="validation_error")


def test_the_browser_finds_the_same():
    command = [require_program("node"), "-e", IN_THE_BROWSER]
    assert json.loads(subprocess.check_output(command, cwd=ROOT / "clients/web")) == SEARCHES


@pytest.mark.parametrize(
    "search", [each for each, names in SEARCHES.items() if names and each.split()[-1] not in ("gear", "?")]
)
def test_an_agent_who_names_a_thing_gets_the_best_match(search):
    chosen = choose("item", search, THINGS, lambda thing: {"id": "", "name": thing[0]})
    assert chosen[0] == SEARCHES[search][0]
