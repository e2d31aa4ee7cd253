"""Players who keep going through any failure, by trying another node with the same request_id."""

import itertools
import random
import time
from collections import Counter
from typing import NamedTuple

import httpx

from tests.support.table import Table, in_bag, inside, transfer_body
from tests.support.waiting import PATIENCE_SECONDS

PURSE = 1_000_000
LOOT = 30
STRICT = {"Idempotency-Mode": "strict"}
GIVE_UP_ON_A_NODE_SECONDS = 3


class Answered(NamedTuple):
    user: object
    path: str
    body: dict
    status: int
    text: str


class BusyTable(Table):
    """Each of `pastimes` is an endless generator that sends a command or two at each step."""

    def __init__(self, nodes, seed):
        super().__init__(nodes[0])
        self.nodes = nodes
        self.chance = random.Random(seed)
        self.answered = []
        self.setbacks = Counter()
        self.payments = []
        self._numbers = itertools.count()
        self.players = [self.add_player(name, purse=PURSE) for name in ("Ada", "Bram")]
        ada, bram = self.players
        gem, chest = self.add_item("Gem"), self.add_container("Chest")
        self.looter = self.add_player("Cora", purse=0)
        self.looted = 0
        self.gm.post(f"{self.path}/item-definitions", {"item_key": "ale", "display_name": "Ale", "price": 4})
        self.keeper = self.add_character("Keeper")
        ale = {"item_key": "ale", "quantity": None, "service": True}
        [self.ale] = self.gm.put(f"/characters/{self.keeper['id']}/shop", {"lines": [ale]})["wares"]
        self.goblin = self.add_character("Goblin", purse=LOOT)
        self.pastimes = [
            self._juggle(ada, self.add_item("Ball")),
            self._trade(ada, bram, self.add_item("Ring", in_bag(ada))),
            self._squabble(ada, gem, chest),
            self._squabble(bram, gem, chest),
            self._tip(bram, ada),
            self._hoard(),
        ]

    def send(self, user, path, body, *, nodes=None, refusals=()):
        """The first real answer. It must be a success, or have one of the statuses in `refusals`."""
        body = {**body, "request_id": f"request-{next(self._numbers)}"}
        response = self.insist(user, path, body, nodes or self.nodes)
        assert response.is_success or response.status_code in refusals, f"{path} {body}: {response.text}"
        self.answered.append(Answered(user, path, body, response.status_code, response.text))
        self.setbacks["replayed"] += "idempotent-replayed" in response.headers
        return response

    def insist(self, user, path, body, nodes):
        deadline = time.monotonic() + 3 * PATIENCE_SECONDS
        for node in itertools.cycle(self.chance.sample(nodes, len(nodes))):
            assert time.monotonic() < deadline, f"No node ever answered {path}"
            try:
                response = user.on(node).request(
                    "POST", path, body, headers=STRICT, timeout=GIVE_UP_ON_A_NODE_SECONDS
                )
            except httpx.TransportError:
                self.setbacks["no answer"] += 1
            else:
                if response.status_code != 503:
                    return response
                self.setbacks["503"] += 1
            time.sleep(0.05)  # A client's back-off.
        raise ValueError("There are no nodes")

    def renew_tokens(self):
        for user in (self.gm, self.looter, *self.players):
            renewed = self.server.caller().post("/auth/refresh", {"refresh_token": user.refresh_token})
            user.token, user.refresh_token = renewed["access_token"], renewed["refresh_token"]

    def _juggle(self, player, ball):
        """Nobody else touches the ball, so a lost or doubled transfer makes the next one fail."""
        for source, to in itertools.pairwise(itertools.cycle([self.floor, in_bag(player)])):
            yield self.send(player, "/transfers", transfer_body(ball, source, to))

    def _squabble(self, player, gem, chest):
        """The gem stays in sight, so the loser hears a 409, which is remembered."""
        for source, to in itertools.pairwise(itertools.cycle([self.floor, inside(chest)])):
            yield self.send(player, "/transfers", transfer_body(gem, source, to), refusals=(409,))

    def _trade(self, seller, buyer, ring):
        while True:
            offer = {"item_id": ring["id"], "price": self.chance.randint(1, 99)}
            listing = self.send(seller, f"{self.path}/marketplace/listings", offer).json()
            self.send(buyer, "/marketplace/trades", {"listing_id": listing["id"]})
            self.payments.append((buyer, seller, offer["price"]))
            seller, buyer = buyer, seller
            yield

    def _tip(self, payer, payee):
        """Nothing but its receipt keeps a payment from being made twice."""
        while True:
            tip = {"to_character_id": payee.character_id, "amount": self.chance.randint(1, 9)}
            self.send(payer, f"/characters/{payer.character_id}/payments", tip)
            self.payments.append((payer, payee, tip["amount"]))
            yield

    def _hoard(self):
        """Each step leads to the next, and one that was lost or doubled would show in the looter's purse."""
        looter, friend = self.looter, self.players[0]
        own, copying = f"/characters/{looter.character_id}", f"/characters/{self.goblin['id']}/duplicate"
        while True:
            [copy] = self.send(self.gm, copying, {}).json()["items"]
            body = self.send(self.gm, f"/characters/{copy['id']}/defeat", {}).json()["item"]
            self.send(looter, "/take-all", {"from": inside(body)})
            heap = self.send(looter, f"{own}/drop-money", {"amount": 10, "to": inside(body)}).json()["item"]
            self.send(looter, f"/items/{heap['id']}/collect", {})
            cart = {"buy": [{"ware_id": self.ale["id"], "quantity": 1}]}
            self.send(looter, f"/characters/{self.keeper['id']}/shop/deals", cart)
            gift = self.send(
                looter, f"{self.path}/offers", {"to_character_id": friend.character_id, "money": 6}
            ).json()
            self.send(friend, f"/offers/{gift['id']}/accept", {"revision": gift["revision"]})
            self.payments.append((looter, friend, 6))
            self.looted += LOOT - 4
            yield
