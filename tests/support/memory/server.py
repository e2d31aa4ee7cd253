"""The server's own routes, engine and streams, run on the test's thread."""

import asyncio
import secrets
import selectors

import httpx

from realtime.hub import Hub
from realtime.slices import Slices
from server.api.rest import RestApi
from server.api.streams import Streams
from server.auth.identity import Identity, Unauthorized
from server.auth.rate_limits import RateLimiter
from server.engine.cache import WorldCache
from server.engine.deadlines import Scheduler
from server.engine.engine import Engine
from server.features.registry import OPERATIONS
from server.node import Node
from server.settings import Settings
from server.storage.histories import Histories
from tests.support.clocks import StagedEnvironment
from tests.support.memory.storage import Absent, AbsentDatabase, MemoryCommitter, MemoryJournal, MemoryRecords
from tests.support.memory.watchers import MemoryEventSource, MemorySocket
from tests.support.users import User
from tests.support.watchers import open_watchers
from worlds.core.limits import Limits
from worlds.core.seats import Actor


class MemoryUser(User):
    socket_type = MemorySocket
    event_source_type = MemoryEventSource


class _Accounts(Absent):
    """Knows the users that a test has made, by their tokens."""

    secret = b"in memory"

    def __init__(self):
        super().__init__("accounts")
        self.identities = {}

    def identify(self, token):
        if token not in self.identities:
            raise Unauthorized("invalid_token_format")
        return self.identities[token]

    async def is_guest(self, user_id):
        return False

    def is_revoked(self, sign_in_id):
        return False


class _StopsWhenIdle(selectors.SelectSelector):
    """Stops the running loop where it would otherwise sleep."""

    def select(self, timeout=None):
        if timeout != 0:
            asyncio.get_running_loop().stop()
        return []


class MemoryServer:
    """Stands in for `Server`. When a call returns, all that follows from it has happened.

    Only storage and accounts are replaced. Keywords are fields of `Limits`.
    """

    url = "http://worldkeep.test"

    def __init__(self, **limits):
        settings = Settings(public_url=self.url, rate_limit=0, limits=Limits(**limits))
        self.stage = StagedEnvironment(settings.limits, self.url)
        self.stage.after_time_passes = self._meet_deadlines
        self._loop = asyncio.SelectorEventLoop(_StopsWhenIdle())
        self.node = self.start(self._make_node(settings)).result()
        self.streams = Streams(self.node)
        self._rest = RestApi(self.node, OPERATIONS.values())
        self._scheduler = Scheduler(self.node.engine, self.node.records)
        self.http = httpx.Client(
            base_url=self.url, transport=httpx.MockTransport(self._answer), trust_env=False
        )
        # A large answer is gzipped on a thread, which a call that must finish at once cannot wait for.
        self.http.headers["Accept-Encoding"] = "identity"

    async def _make_node(self, settings):
        committer = MemoryCommitter()
        records, journal = MemoryRecords(committer), MemoryJournal(committer)
        hub = Hub(settings.limits, journal.between, Slices())
        cache = WorldCache(records, journal, hub, shared=False)
        return Node(
            settings=settings,
            operations=OPERATIONS,
            database=AbsentDatabase(),
            histories=Histories(None, journal, None),
            records=records,
            journal=journal,
            committer=committer,
            cache=cache,
            engine=Engine(committer, records, cache, self.stage),
            hub=hub,
            accounts=_Accounts(),
            rate_limiter=RateLimiter(0, 0),
            cluster=None,
            features={},
            background=[],
        )

    def caller(self, token=None):
        """Someone who sends this bearer token, or none."""
        return MemoryUser(self, token)

    def user(self, name="user"):
        """A new signed-in user, who belongs to no world."""
        user = self.caller(secrets.token_hex(16))
        user.id, user.name = self.stage.random_text(20), f"{name}-{secrets.token_hex(6)}"
        self.node.accounts.identities[user.token] = Identity(Actor("user", user.id, user.name))
        return user

    def start(self, coroutine):
        """Runs it as far as it can go, and returns its task."""
        task = self._loop.create_task(coroutine)
        self.settle()
        return task

    def settle(self):
        self._loop.run_forever()

    def scope(self, protocol, method, target, headers):
        path, _, query = target.partition(b"?")
        return {
            "type": protocol,
            "scheme": "http",
            "method": method,
            "raw_path": path,
            "query_string": query,
            "headers": [(name.lower(), value) for name, value in httpx.Headers(headers).raw],
        }

    def _answer(self, request):
        sent = []

        async def receive():
            return {"type": "http.request", "body": request.content}

        async def send(message):
            sent.append(message)

        scope = self.scope("http", request.method, request.url.raw_path, request.headers)
        serving = self.start(self._rest(scope, receive, send))
        assert serving.done(), f"{request.url.path} waits for I/O. Test it under tests/server."
        serving.result()
        head, body = sent
        return httpx.Response(head["status"], headers=head["headers"], content=body["body"])

    def _meet_deadlines(self):
        # A round ends at once if something was due, and otherwise waits.
        while (meeting := self.start(self._scheduler.run_round())).done():
            meeting.result()
        meeting.cancel()
        self.settle()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            for watcher in [each for each in open_watchers if each.user.server is self]:
                watcher.close()
        finally:
            for task in asyncio.all_tasks(self._loop):
                task.cancel()
            self.settle()
            self._loop.close()
