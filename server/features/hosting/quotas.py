"""Bounds what a world, and all the worlds of one owner, may store."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from server.auth.allowances import Allowance
from server.auth.rate_limits import RateLimiter
from server.engine.batch import Batch
from server.engine.jobs import Job
from server.storage import usage
from server.storage.codec import encode
from server.storage.database import Database, StorageUnavailable
from server.storage.usage import ROW_BYTES, ROWS_PER_STEP
from server.storage.writes import Receipt
from worlds.admin.pictures import PictureRow
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.limits import KIB, MIB, Limits
from worlds.core.pacing import paced
from worlds.table.entities.world import WorldInfo

ROUND_SECONDS = 5
MEASURING_SECONDS = 0.05
# On a busy server each query waits for whole batches, so a round may have time for only one.
MEASURED_AT_ONCE = 50
FOUNDING_SECONDS = 120
# What one owner's full worlds may still write, at once and in a day: several thousand ordinary transfers.
GRACE_BYTES = 16 * MIB
# What a full world still does, beside deleting: it plays with what it has, and its GM keeps order.
PLAYED_WHEN_FULL = frozenset(
    (
        *("transfer", "transfer_batch", "move_in_bag", "equip_item", "unequip_item", "consume_item"),
        *("open_item", "close_item", "take_all", "collect_heap", "share_heap", "drop_money", "pay"),
        *("update_character", "create_chat", "post_message"),
        *("lock_world", "unlock_world", "update_member", "rename_member"),
        *("make_deal", "make_offer", "put_offer_side", "accept_offer", "approve_offer"),
        *("reject_trade", "decline_offer", "reject_offer"),
    )
)
# More than any bucket of the rate limit holds, so that charging it makes a caller wait a few seconds.
EVERY_COMMAND = 10**9


class Full(Conflict):
    """Leaves no receipt, which would itself take room. So the same request works once there is some."""

    @property
    def by_game_rule(self) -> bool:
        return False


@dataclass(slots=True)
class _Owner:
    id: str
    used: int = 0


@dataclass(slots=True)
class _World:
    owner: _Owner
    used: int = 0
    unsaved: int = 0
    """The part of `used` that the table has not been told of."""
    kept_until: float = 0
    """Until then it counts even without a row, as the commit that makes it may be under way."""


class Quotas:
    """Knows, without a query, about how much each world and owner stores.

    A command counts at once, by an estimate that errs high. Each round shares the estimates through the
    database, and replaces some with measurements.
    """

    def __init__(self, database: Database, limits: Limits, rate_limiter: RateLimiter) -> None:
        self._database = database
        self._rate_limiter = rate_limiter
        self._most_for_world = limits.world_bytes
        self._most_for_owner = limits.owner_bytes
        self._worlds: dict[str, _World] = {}
        self._owners: dict[str, _Owner] = {}
        self._grace = Allowance(GRACE_BYTES, GRACE_BYTES)
        self._turn = asyncio.Lock()

    def used_by(self, world_id: str) -> tuple[int, int]:
        """The bytes of a world, and of all its owner's."""
        world = self._worlds.get(world_id)
        return (world.used, world.owner.used) if world else (0, 0)

    def admit(self, job: Job, draft: Draft, size: int) -> None:
        """The engine's `Quota`. It runs for every command."""
        if not size:
            return
        size += (len(draft.rows) + 3) * ROW_BYTES
        world = self._worlds.get(job.world_id)
        if world is None:
            self._admit_first(job, draft, size)
            return
        owner = world.owner
        if world.used + size > self._most_for_world or owner.used + size > self._most_for_owner:
            self._admit_beyond(job, draft, world, size)
        world.used += size
        world.unsaved += size
        owner.used += size

    def admit_upload(self, world_id: str, size: int) -> None:
        if world := self._worlds.get(world_id):
            if not self._fits(world, size):
                raise self._refusal(world, size)
            self._count(world, size)

    def note_change(self, world_id: str) -> None:
        """Has a world measured again, after a change that no command made."""
        if world := self._worlds.get(world_id):
            self._count(world, 1)

    def notice(self, batch: Batch) -> None:
        """Counts the receipts of refusals, and frees the room of deleted worlds."""
        for job, outcome in batch.outcomes:
            if outcome.status >= 400 and (receipt := batch.writes.receipts.get(job.receipt_key)):
                self._count_refusal(job, len(Receipt(*receipt).body) + ROW_BYTES)
        for world_id in batch.writes.deleted_worlds:
            if world := self._worlds.get(world_id):
                self._count(world, -world.used)
                # Its head and the receipt of its deletion stay.
                self._slow_beyond_grace(world.owner.id, 4 * ROW_BYTES)

    def _count_refusal(self, job: Job, size: int) -> None:
        world = self._worlds.get(job.world_id)
        if world is None or not self._fits(world, size):
            self._slow_beyond_grace(job.actor.id, size)
        if world is not None:
            self._count(world, size)

    def _slow_beyond_grace(self, caller_id: str, size: int) -> None:
        """For rows that must be written whatever the quota says."""
        if self._grace.take(f"receipts of {caller_id}", 16 * size):
            self._rate_limiter.charge(caller_id, EVERY_COMMAND)

    def _admit_first(self, job: Job, draft: Draft, size: int) -> None:
        """For a world that is being made or imported, or that has never been measured."""
        if (info := draft.world.find(WorldInfo, job.world_id)) is None:
            return
        world = _World(self._owner(info.owner_user_id))
        rows: Sequence[object] = draft.rows
        size += sum(row.size for row in paced(rows) if isinstance(row, PictureRow))
        size += sum(len(scene.entry.changes) for scene in draft.scenes) * ROW_BYTES
        if not self._fits(world, size):
            self._admit_beyond(job, draft, world, size)
        # A heavy command may have paused since it looked, and a round may have run meanwhile.
        world = self._worlds.setdefault(job.world_id, world)
        world.kept_until = time.monotonic() + FOUNDING_SECONDS
        self._count(world, size)

    def _admit_beyond(self, job: Job, draft: Draft, world: _World, size: int) -> None:
        if job.actor.type == "system" or not draft.world.exists:
            return
        cost = size
        if job.operation.method == "DELETE":
            # Deleting pays for itself. That cannot be repeated, as a full world refuses a rollback.
            changes = (change for scene in draft.scenes for change in scene.entry.changes)
            cost -= sum(2 * (len(encode(each.before)) + KIB) for each in changes if each.after is None)
        elif job.operation.name not in PLAYED_WHEN_FULL:
            raise self._refusal(world, size)
        if cost > 0 and self._grace.take(world.owner.id, cost):
            raise self._refusal(world, size, "this is more than a full world may still play today")

    def _fits(self, world: _World, size: int) -> bool:
        return world.used + size <= self._most_for_world and world.owner.used + size <= self._most_for_owner

    def _refusal(self, world: _World, size: int, problem: str = "this does not fit") -> Full:
        """Raise it at once. In a variable it would form a cycle that keeps the whole command in memory."""
        if world.used + size > self._most_for_world:
            limit, maximum, whose = "world_bytes", self._most_for_world, "A world"
        else:
            limit, maximum, whose = "owner_bytes", self._most_for_owner, "All the worlds of one owner"
        message = (
            f"{whose} may store {round(maximum / MIB, 2):,g} MiB, and {problem}. "
            "A GM can see what takes the room in the world's settings."
        )
        return Full("limit_reached", message, limit=limit, maximum=maximum)

    def _owner(self, owner_id: str) -> _Owner:
        return self._owners.get(owner_id) or self._owners.setdefault(owner_id, _Owner(owner_id))

    def _count(self, world: _World, size: int) -> None:
        world.used += size
        world.unsaved += size
        world.owner.used += size

    async def run_round(self) -> None:
        """Then waits for the next, unless some worlds have never been measured."""
        if await self.refresh():
            self._grace.forget_the_idle()
            await asyncio.sleep(ROUND_SECONDS)

    async def refresh_for_a_reader(self, world_id: str) -> None:
        """On a full disk the last figures must do, as reading never needs a write."""
        with suppress(StorageUnavailable):
            await self.refresh(world_id)

    async def refresh(self, only: str | None = None) -> bool:
        """Measures one world, or those that need it most. False if it left any that never was measured."""
        async with self._turn:
            await self._save_estimates()
            waiting = list(await usage.due(self._database, ROWS_PER_STEP, only))
            measured, deadline = [], time.monotonic() + MEASURING_SECONDS
            while waiting and time.monotonic() < deadline:
                some, waiting = waiting[:MEASURED_AT_ONCE], waiting[MEASURED_AT_ONCE:]
                measured += await usage.measure_as_filed(self._database, [row[0] for row in some])
            await usage.save(self._database, measured)
            await self.load()
            return not waiting or waiting[0][1] != 0

    async def load(self) -> None:
        """Takes over the table's figures, which other nodes add to."""
        gone = set(self._worlds)
        async for rows in usage.totals(self._database):
            for world_id, owner_id, size in rows:
                gone.discard(world_id)
                if (world := self._worlds.get(world_id)) is None:
                    world = self._worlds[world_id] = _World(self._owner(owner_id))
                used = max(0, size + world.unsaved)
                world.owner.used += used - world.used
                world.used = used
        for world_id in gone:
            if (world := self._worlds[world_id]).unsaved <= 0 and world.kept_until < time.monotonic():
                world.owner.used -= self._worlds.pop(world_id).used

    async def _save_estimates(self) -> None:
        changed = [(world_id, world) for world_id, world in self._worlds.items() if world.unsaved]
        for start in range(0, len(changed), ROWS_PER_STEP):
            step = [(key, world, world.unsaved) for key, world in changed[start : start + ROWS_PER_STEP]]
            await usage.add_estimates(self._database, [(key, size) for key, _, size in step])
            for _, world, size in step:
                world.unsaved -= size

    async def close(self) -> None:
        # What is lost here is found when the world is next measured.
        with suppress(StorageUnavailable, TimeoutError):
            async with asyncio.timeout(0.5), self._turn:
                await self._save_estimates()
