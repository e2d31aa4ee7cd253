"""A world driven through the same decoding, deciding and fan-out as a server's."""

import json
import random
import string
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import msgspec

from realtime.audience import Audience, sight_for_stream
from realtime.messages import as_line, encode
from realtime.subscriptions import Listener
from server.api.inputs import read_request
from server.storage.codec import decode_entry, encode_entry
from worlds.admin.world.commands import Founding, found_world
from worlds.core.decide import Deadline, decide, meet_deadline
from worlds.core.draft import Draft
from worlds.core.errors import Refusal
from worlds.core.limits import Limits
from worlds.core.paging import to_microseconds
from worlds.core.projection import snapshot
from worlds.core.seats import SYSTEM, Actor
from worlds.core.state import World
from worlds.registry import KINDS, OPERATIONS

TRUTH = "veiled"
"""Every true value of a relic holds this word. Relics are only ever made in disguise."""


class FakeEnvironment:
    public_url = "http://worldkeep.test"

    def __init__(self, seed=0, limits=None):
        self.limits = limits or Limits()
        self.chance = random.Random(seed)
        self.time = datetime(2030, 1, 1, tzinfo=UTC)

    def now(self):
        return self.time

    def random_text(self, length):
        return "".join(self.chance.choices(string.ascii_letters, k=length))

    def randint(self, low, high):
        return self.chance.randint(low, high)


class Screen(Listener):
    """Keeps what a stream was sent."""

    def __init__(self, caller_id):
        super().__init__(caller_id, as_line, None)
        self.unread = b""
        self.closed_with = None

    def send(self, data):
        self.unread += data

    def close(self, code):
        self.closed_with = code

    def read(self):
        data, self.unread = self.unread, b""
        return [json.loads(line) for line in data.splitlines()]


class Result(NamedTuple):
    actor: Actor
    operation: str
    fields: dict
    status: int
    body: dict
    entries: list
    rows: list

    @property
    def error(self):
        return self.body["error"] if self.status >= 400 else None


def person(name):
    return Actor("user", f"user-{name}", name)


def plain(value):
    return msgspec.json.decode(encode(value))


class Game:
    def __init__(self, seed=0, limits=None):
        self.environment = FakeEnvironment(seed, limits)
        self.chance = self.environment.chance
        self.world = World(self.environment.random_text(12))
        self.audience = Audience()
        self.journal = []
        """Every entry, as read back from its stored form."""
        self.stored = {}
        """Every entity, resident or not, folded from `journal`."""
        self.rows = []
        self.observers = []
        self.gm = person("gm")
        self.callers = [self.gm]
        self._names = 0
        self.submit(self.gm, found_world, Founding(world_id=self.world.id, name="Testing ground"))

    def run(self, actor, name, /, **fields):
        """Performs a command as JSON fields. Write `from_` for `from`."""
        operation = OPERATIONS[name]
        fields = {key.rstrip("_"): value for key, value in fields.items()}
        if "world_id" in operation.path_fields:
            fields["world_id"] = self.world.id
        request_id = fields.pop("request_id", None)
        request = read_request(operation, plain(fields), self.environment.limits)
        return self.submit(actor, operation, request, fields, request_id)

    def do(self, actor, name, /, **fields):
        """Like `run`, for a command that must succeed. Returns its answer."""
        result = self.run(actor, name, **fields)
        assert result.error is None, result.body
        return result.body

    def submit(self, actor, operation, request, fields=None, request_id=None):
        draft = Draft(self.world, actor, self.environment, request_id, self.environment.now())
        if operation.recalls:
            draft.recalled = {
                key: self.stored[key] for key in operation.recalls(request) if key in self.stored
            }
        try:
            answer = decide(draft, operation, request)
            status, body = answer.status, answer.body
        except Refusal as refusal:
            status, body = refusal.status, refusal.body("")
        entries = [scene.entry for scene in draft.scenes]
        for entry in reversed(entries):
            self.world.revert(entry)
        for scene in draft.scenes:
            self.world.apply(scene.entry)
            self.audience.witness(scene)
            self._store(scene.entry)
        self.audience.deliver()
        self.rows += draft.rows
        result = Result(actor, operation.name, fields or {}, status, plain(body), entries, draft.rows)
        for observe in self.observers:
            observe(result)
        return result

    def _store(self, entry):
        entry = decode_entry(entry.seq, to_microseconds(entry.at), entry.ends_command, encode_entry(entry))
        self.journal.append(entry)
        for change in entry.changes:
            assert self.stored.pop(change.id, None) == change.before, (
                f"{entry.name} misstates what it replaced"
            )
            if change.after is not None:
                self.stored[change.id] = change.after

    def pass_time(self, **span):
        """Moves the clock on, and meets the deadlines that have fallen due, once each."""
        self.environment.time = max(self.environment.time, self.world.last_at) + timedelta(**span)
        for kind in KINDS.values():
            for entity in list(self.world.all(kind)) if kind.due else ():
                if (due := kind.due(entity)) and due <= self.environment.time:
                    self.submit(SYSTEM, meet_deadline, Deadline(world_id=self.world.id, entity_id=entity.id))

    def watch(self, actor):
        screen = Screen(actor.id)
        self.audience.add(screen, sight_for_stream(self.world, actor.id))
        return screen

    def snapshot(self, actor):
        """None for a caller who may not follow the world."""
        sight = sight_for_stream(self.world, actor.id)
        return sight and plain(snapshot(self.world, sight))

    def join(self, actor, role="player"):
        token = self.do(self.gm, "create_invitation", role=role, allow_guests=role == "player")["token"]
        self.do(actor, "accept_invitation", token=token)
        if actor not in self.callers:
            self.callers.append(actor)

    def name(self):
        """A name that nothing else has, so that it can be searched for in what a viewer was sent."""
        self._names += 1
        return f"«{self._names}»"

    def all(self, kind):
        wanted = KINDS[kind].type
        return [entity for entity in self.stored.values() if type(entity) is wanted]

    def open_keys(self):
        """The catalogue's keys, but for those that must only ever be made in disguise."""
        return [each.item_key for each in self.all("item_definition") if TRUTH not in each.item_key]

    def any(self, kind, where=lambda entity: True):
        """A random entity of a kind, seen or not. Ends the move if there is none."""
        return self.pick([entity for entity in self.all(kind) if where(entity)])

    def pick(self, choices):
        if not choices:
            raise NothingToPick
        return self.chance.choice(list(choices))

    def maybe(self, probability=0.5):
        return self.chance.random() < probability

    def anyone(self):
        return self.pick(self.callers)

    def mostly_gm(self):
        return self.gm if self.maybe(0.85) else self.anyone()

    def controller(self, character_id):
        """Usually someone who plays that character, or the GM if nobody does; sometimes anyone."""
        sights = [(actor, sight_for_stream(self.world, actor.id)) for actor in self.callers]
        own = [actor for actor, sight in sights if sight and character_id in sight.character_ids]
        return self.pick(own or [self.gm]) if self.maybe(0.85) else self.anyone()


class NothingToPick(Exception):
    pass


MOVES = []
OPENINGS = []
INVARIANTS = []


def move(weight=1):
    """Registers `function(game)`, which runs some random command. It need not succeed."""
    return lambda function: MOVES.append((function, weight)) or function


def opening(function):
    """Registers `function(game)`, run once after the table is set."""
    OPENINGS.append(function)
    return function


def invariant(function):
    """Registers `function(game, result)`, which asserts after every command."""
    INVARIANTS.append(function)
    return function
