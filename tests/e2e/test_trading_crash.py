import threading
from concurrent.futures import ThreadPoolExecutor

import httpx

from tests.support.economy import Shop
from tests.support.table import in_bag
from tests.support.waiting import PATIENCE_SECONDS, wait_until

CRASHES, SALES_BETWEEN_CRASHES, PAIRS = 2, 25, 6


class Hagglers:
    """Two characters sell one helm back and forth, and retry whatever went unanswered."""

    def __init__(self, shop, server_is_up):
        self.shop, self.server_is_up = shop, server_is_up
        self.pair = [
            (user, shop.add_character("Haggler", user, purse=1000)) for user in (shop.mira, shop.tobin)
        ]
        (self.helm,) = shop.grant(in_bag(self.pair[0][1]), helm=1)
        self.purses = {character["id"]: 1000 for _, character in self.pair}
        self.trade_ids = []
        self.sent = self.retries = 0

    def play(self, finished):
        for turn in range(5_000):
            if finished.is_set():
                return
            (selling, seller), (buying, buyer) = self.pair
            price = 10 + turn % 7
            listing = self.send(
                selling, f"{self.shop.path}/marketplace/listings", item_id=self.helm["id"], price=price
            )
            trade = self.send(buying, "/marketplace/trades", listing_id=listing["id"], actor_id=buyer["id"])
            if trade["status"] == "PENDING":
                self.send(self.shop.gm, f"/marketplace/trades/{trade['id']}/approve")
            self.purses[seller["id"]] += price
            self.purses[buyer["id"]] -= price
            self.trade_ids.append(trade["id"])
            self.pair.reverse()

    def send(self, user, path, **body):
        self.sent += 1
        for _ in range(100):
            assert self.server_is_up.wait(3 * PATIENCE_SECONDS)
            try:
                return user.post(path, {**body, "request_id": f"{self.helm['id']}-{self.sent}"})
            except httpx.TransportError:
                self.retries += 1
        raise AssertionError("The server never answered")


def test_sigkill_during_trading_loses_and_doubles_nothing(start_server, database):
    server = start_server(database=database)
    shop = Shop(server)
    server_is_up, finished = threading.Event(), threading.Event()
    everyone = [Hagglers(shop, server_is_up) for _ in range(PAIRS)]

    def acknowledged():
        return [trade_id for hagglers in everyone for trade_id in hagglers.trade_ids]

    with ThreadPoolExecutor(PAIRS) as pool:
        server_is_up.set()
        playing = [pool.submit(hagglers.play, finished) for hagglers in everyone]
        try:
            for crash in range(CRASHES):
                shop.gm.patch(shop.path, {"trades_need_approval": crash % 2 == 1})
                goal = len(acknowledged()) + SALES_BETWEEN_CRASHES
                wait_until(lambda goal=goal: len(acknowledged()) >= goal or any(p.done() for p in playing))
                server.pause()  # So that requests are in flight when it dies.
                server_is_up.clear()
                server.kill()
                server.start()
                server_is_up.set()
        finally:
            finished.set()
            server_is_up.set()
    for play in playing:
        play.result()

    assert sum(hagglers.retries for hagglers in everyone) > 0
    trades = shop.gm.list(f"{shop.path}/marketplace/trades")
    assert sorted((trade["id"], trade["status"]) for trade in trades) == [
        (trade_id, "COMPLETED") for trade_id in sorted(acknowledged())
    ]
    assert len(shop.snapshot()["items"]) == PAIRS
    for hagglers in everyone:
        assert shop.has(hagglers.pair[0][1]) == {"helm": 1}
        for _, character in hagglers.pair:
            assert shop.money(character) == (hagglers.purses[character["id"]], 0)
    server.stop()
    server.assert_audit_passes()
