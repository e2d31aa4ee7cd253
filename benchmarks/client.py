"""What the browser client costs: `python -m benchmarks.client URL [URL…]`.

Each URL is a server on this machine, started with `--dev --rate-limit 0`. Any release from 1.0.0 on will do.
The servers take turns, so that whatever else the machine does falls on all alike.
"""

import shutil
import statistics
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import httpx
from playwright.sync_api import Browser, Page, sync_playwright

ROWS, ITEMS, ROUNDS, STEPS = 2_000, 500, 3, 20
PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
SCROLL = """(list) => { list.closest(".virtual-list").scrollTop += 300; }"""
TYPE = """(box, text) => { box.value = text; box.dispatchEvent(new Event("input", {bubbles: true})); }"""
LOADED = """() => performance.getEntries()
    .filter((entry) => entry.encodedBodySize && !entry.name.includes("/api/"))
    .reduce((sum, entry) => sum + entry.encodedBodySize, 0)"""


class Table:
    """A world with a long catalogue, and a player in a crowded place."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.gm, self.player = (httpx.Client(base_url=f"{url}/api/v1", trust_env=False) for _ in range(2))
        for client, name in ((self.gm, "gm"), (self.player, "player")):
            signed_in = client.post("/auth/test-token", json={"username": name}).raise_for_status().json()
            client.headers["Authorization"] = f"Bearer {signed_in['access_token']}"
        self.id = self.post("/worlds", name="Crowded")["id"]
        world = f"/worlds/{self.id}"
        token = self.post(f"{world}/invitations")["token"]
        self.player.post(f"/invitations/{token}/accept", json={}).raise_for_status()
        place, sheet = self.post(f"{world}/places", name="Hall"), self.post(f"{world}/sheets", name="Mira")
        seat = {"sheet_id": sheet["id"], "user_id": signed_in["user"]["id"], "current_place_id": place["id"]}
        self.post(f"{world}/characters", type="PC", **seat)
        rows = "name,price\n" + "".join(f"Ware {number},1 gp\n" for number in range(ROWS))
        self.gm.post(f"{world}/item-definitions/import", content=rows, timeout=60).raise_for_status()
        floor = {"type": "place", "id": place["id"]}
        made = [
            self.post(f"{world}/items", name=f"Pebble {number}", type="item", holder=floor)
            for number in range(ITEMS)
        ]
        self.first_item = made[0]["id"]

    def post(self, path: str, **body: Any) -> Any:
        return self.gm.post(path, json=body).raise_for_status().json()

    def open(self, browser: Browser, who: httpx.Client, page_name: str) -> Page:
        context = browser.new_context(viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
        context.add_cookies(
            [
                {"name": c.name, "value": c.value or "", "path": c.path, "domain": c.domain}
                for c in who.cookies.jar
            ]
        )
        page = context.new_page()
        page.goto(f"{self.url}/play/{self.id}/{page_name}", wait_until="networkidle")
        return page


def cost(page: Page, step: Callable[[int], object]) -> float:
    """The milliseconds of CPU that the page's main thread spends on one step, with its redrawing."""
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        metrics = devtools.send("Performance.getMetrics")["metrics"]
        return float(next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration"))

    before = spent()
    for number in range(STEPS):
        step(number)
        page.evaluate(PAINTED)
    return (spent() - before) * 1000 / STEPS


def measure(table: Table, page: Page, name: str, word: str) -> Iterator[tuple[str, float]]:
    yield f"{name}: first load, kB", page.evaluate(LOADED) / 1000
    rows = page.locator(f"ul:has(> [aria-setsize='{ROWS if word == 'ware' else ITEMS}'])").element_handle()
    box = rows.evaluate_handle("(list) => list.closest('main').querySelector('input[type=search]')")

    def rename(number: int) -> None:
        table.gm.patch(f"/items/{table.first_item}", json={"name": f"Pebble 0.{number}"}).raise_for_status()
        page.wait_for_function("(name) => document.body.textContent.includes(name)", arg=f"Pebble 0.{number}")

    if word == "pebble":
        yield f"{name}: an event, ms", cost(page, rename)
    yield f"{name}: scrolling, ms", cost(page, lambda _: rows.evaluate(SCROLL))
    yield f"{name}: searching, ms", cost(page, lambda number: box.evaluate(TYPE, f"{word} {number}"))
    page.context.close()


def main(urls: list[str]) -> None:
    tables = [Table(url) for url in urls]
    figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with sync_playwright() as playwright:
        program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--no-proxy-server"]
        )
        for table in tables * ROUNDS:
            for name, who, page_name, word in (
                ("Player's place", table.player, "table", "pebble"),
                ("GM's place", table.gm, "gm", "pebble"),
                ("Catalogue", table.gm, "gm/catalogue", "ware"),
            ):
                for figure, value in measure(table, table.open(browser, who, page_name), name, word):
                    figures[figure][table.url].append(value)
    for figure, by_url in figures.items():
        print(figure, *(f"{statistics.median(values):.1f}" for values in by_url.values()), sep=" | ")


if __name__ == "__main__":
    main(sys.argv[1:])
