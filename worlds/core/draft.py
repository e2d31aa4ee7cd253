"""A command's working copy of its world."""

from datetime import datetime
from typing import Any, ClassVar, Protocol

from msgspec import structs

from worlds.core.entities import KIND_OF, Change, E, Entity, identical
from worlds.core.errors import Conflict
from worlds.core.events import Entry, Event
from worlds.core.hooks import HOOKS
from worlds.core.limits import Limits
from worlds.core.pacing import paced, paced_list, spend
from worlds.core.paging import MICROSECOND
from worlds.core.projection import Scene
from worlds.core.reader import Reader
from worlds.core.seats import Actor
from worlds.core.sight import Sight, V, without_secrets
from worlds.core.state import World


class Environment(Protocol):
    """The clock, the dice and the limits. Rules get them only from here, so that a test can replace them."""

    limits: Limits
    public_url: str

    def now(self) -> datetime: ...

    def random_text(self, length: int) -> str:
        """Unguessable letters and digits."""

    def randint(self, low: int, high: int) -> int:
        """A fair roll, both ends included."""


class Row(Protocol):
    """A named tuple for the database table `table`, written in the same commit as its event."""

    table: ClassVar[str]
    _fields: ClassVar[tuple[str, ...]]


class Draft(Reader):
    """A command's changes so far. Either all of them stay in the world, or none.

    Changes go straight into the world, so that rules read their own writes. Whoever made the draft takes
    them out again before anyone else can look. A command may therefore refuse at any point and leave
    nothing behind. Every change belongs to exactly one event: the next that is emitted.
    """

    __slots__ = (
        "_pending",
        "_unreacted",
        "authoring",
        "changed_ids",
        "environment",
        "memos",
        "now",
        "recalled",
        "request_id",
        "rewound_to",
        "rows",
        "scenes",
    )

    def __init__(
        self, world: World, actor: Actor, environment: Environment, request_id: str | None, now: datetime
    ) -> None:
        self.world = world
        self.actor = actor
        self.limits = environment.limits
        self.environment = environment
        self.request_id = request_id
        self.now = now if now > world.last_at else world.last_at + MICROSECOND
        self.authoring = False
        """Whether the caller acts with a GM's powers here: a GM, or an agent through its `write` scope."""
        self.recalled: dict[str, Entity] = {}
        """The entities that are not resident and that this command asked for or made."""
        self.rewound_to: datetime | None = None
        """During a rollback, the moment that the game is going back to."""
        self.scenes: list[Scene] = []
        self.rows: list[Row] = []
        self.changed_ids: list[str] = []
        """One for each change so far, in order."""
        self.memos: dict[object, Any] = {}
        """What rules have worked out, and keep current by `changed_ids`."""
        self._pending: dict[str, Change[Any]] = {}
        self._unreacted: dict[str, None] = {}

    @property
    def sight(self) -> Sight:
        sight = (self.world.seats.get(self.actor.id) or self.seat).sight
        if self.authoring and not sight.sees_all:
            return Sight(sight.caller_id, sight.character_ids, sees_all=True)
        return sight

    def view(self, view_type: type[V], entity: Entity) -> V:
        """An agent that may write but not read must not get the GM's secrets by changing something."""
        view = super().view(view_type, entity)
        return without_secrets(view) if self.authoring and not self.seat.may_read else view

    def get(self, entity_id: str) -> Entity | None:
        return self.world.entities.get(entity_id) or self.recalled.get(entity_id)

    def new_id(self) -> str:
        return self.world.id + self.environment.random_text(12)

    def create(self, entity_type: type[E], **fields: Any) -> E:
        if "updated_at" in entity_type.__struct_fields__:
            fields["updated_at"] = self.now
        return self.put(
            entity_type(id=fields.pop("id", None) or self.new_id(), created_at=self.now, **fields)
        )

    def update(self, entity: E, **fields: Any) -> E:
        """Stores a copy of `entity` with other values. If they are the same, nothing changes."""
        updated = structs.replace(entity, **fields)
        if "updated_at" in entity.__struct_fields__ and not identical(updated, entity):
            updated = structs.replace(updated, updated_at=self.now)
        return self.put(updated)

    def put(self, entity: E) -> E:
        self._change(entity, entity)
        return entity

    def delete(self, entity: Entity) -> None:
        self._change(entity, None)

    def _change(self, entity: Entity, after: Entity | None) -> None:
        spend(4)
        world, kind, entity_id = self.world, KIND_OF[type(entity)], entity.id
        if entity_id in self._pending:
            before = self._pending[entity_id].before
        else:
            before = world.entities.get(entity_id) or self.recalled.get(entity_id)
        self._pending[entity_id] = Change(kind, entity_id, before, after)
        world.set(kind, entity_id, after)
        self.changed_ids.append(entity_id)
        if kind.reactions:
            self._unreacted[entity_id] = None
        if kind.resident is not None:
            self.recalled.pop(entity_id, None)
            if after is not None:
                self.recalled[entity_id] = after
        if (
            before is None
            and len(world.entities) > self.limits.world_entities
            and entity_id in world.entities
        ):
            message = f"A world holds at most {self.limits.world_entities:,} things."
            raise Conflict("limit_reached", message, limit="world_entities")

    def emit(self, event: Event) -> Scene:
        """Records an event with every change made since the last one.

        It runs the reactions to those changes, then every tally, guard and derivation. The registry lists
        them all.
        """
        self._react()
        for tally in HOOKS.tallies:
            tally(self, event, self._pending)
        changes = []
        for change in paced(self._pending.values()):
            if change.before != change.after or change.is_real:
                changes.append(change)
        world = self.world
        entry = Entry(world.seq + 1, self.now, event, self.actor, self.request_id, paced_list(changes))
        self._pending = {}
        world.seq = entry.seq
        world.last_at = entry.at
        try:
            scene = Scene(world, entry)
        except BaseException:
            world.revert(entry)
            raise
        self.scenes.append(scene)
        for rule in HOOKS.guards:
            rule(self, scene)
        for change in entry.changes:
            for guard in change.kind.guards:
                guard(self, scene, change)
            for derive_from_change in change.kind.derivations:
                self.rows += derive_from_change(scene, change)
        for derive in HOOKS.derivations:
            self.rows += derive(scene)
        return scene

    def _react(self) -> None:
        """Reactions make changes of their own, which are reacted to in turn."""
        unreacted = self._unreacted
        while unreacted:
            for entity_id in paced([*unreacted]):
                del unreacted[entity_id]
                change = self._pending[entity_id]
                if change.before != change.after or change.is_real:
                    for reaction in change.kind.reactions:
                        reaction(self, change)

    def finish(self) -> None:
        for change in self._pending.values():
            assert not change.is_real, "a change has no event"
        if self.scenes:
            self.scenes[-1].entry.ends_command = True

    def discard(self) -> None:
        """Takes back all that the command did. If that is cut short, calling it again does the rest."""
        for change in paced(self._pending.values()):
            self.world.set(change.kind, change.id, change.before)
        self._pending = {}
        while self.scenes:
            self.world.revert(self.scenes[-1].entry)
            self.scenes.pop()
        self._unreacted.clear()
        self.rows.clear()
        self.memos.clear()
