"""A webhook receiver on loopback."""

import json
import threading

from standardwebhooks import Webhook

from tests.support.stand_ins import StandIn
from tests.support.waiting import PATIENCE_SECONDS, wait_until

ALLOW_LOOPBACK = ("--webhook-allow", "127.0.0.1/32")


class Receiver(StandIn):
    """Answers `status`, once `answering` is set. `attempts` holds every request, `accepted` those it took."""

    def __init__(self):
        self.status = 200
        self.answering = threading.Event()
        self.answering.set()
        self.attempts, self.accepted = [], []

    def answer(self, request):
        self.attempts.append(request)
        self.answering.wait(PATIENCE_SECONDS)
        if (status := self.status) == 200:
            self.accepted.append(request)
        return (status,)

    def subscribe(self, table, user=None, **fields):
        self.hook = (user or table.gm).post(f"{table.path}/webhooks", {"url": self.url, **fields}, status=201)
        self.path = f"{table.path}/webhooks/{self.hook['id']}"

    def state(self, table):
        return next(hook for hook in table.gm.list(f"{table.path}/webhooks") if hook["id"] == self.hook["id"])

    @property
    def events(self):
        """What it accepted, each checked against its signature."""
        return [Webhook(self.hook["secret"]).verify(taken.body, taken.headers) for taken in self.accepted]

    @property
    def names(self):
        return [event["data"].get("name") for event in self.events]

    def wait_for(self, name):
        wait_until(
            lambda: any(json.loads(taken.body)["data"].get("name") == name for taken in self.accepted),
            f"the event about {name}",
        )

    def __exit__(self, *_):
        self.answering.set()
        super().__exit__()
