"""Decides the commands of one commit."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import structlog
from msgspec import UNSET, structs

from realtime.encoding import paced_encode
from server.engine.jobs import Job, Outcome, encode, internal_error, refused
from server.storage.packing import pack, unpack
from server.storage.writes import Receipt, Writes
from worlds.core.decide import decide
from worlds.core.draft import Draft, Environment
from worlds.core.entities import Entity
from worlds.core.errors import NotFound, Refusal
from worlds.core.pacing import STRIDE, on_stride, start_counting
from worlds.core.paging import EPOCH, to_microseconds
from worlds.core.projection import Scene
from worlds.core.seats import seat_of
from worlds.core.state import World

# A stride of the rules' work takes about a millisecond. Steps are counted and not timed, so that a command is
# decided the same way on a busy machine.
COMMAND_STEPS = 16 * STRIDE
WORLD_STEPS = 24 * STRIDE

Quota = Callable[[Job, Draft, int], None]
"""Is given a decided command and the bytes that it would write, and may raise a `Refusal`."""

log = structlog.get_logger()


class _TooLong(BaseException):
    """Not an `Exception`, so that no rule catches it."""


class Batch:
    """The commands of one commit, with their answers and all that they write.

    Deciding leaves every world as it was; `applied` moves one on after the commit. A command whose request_id
    has a receipt, stored or in this batch, gets that answer again and does not run.
    """

    def __init__(self, environment: Environment, receipts: dict[bytes, Receipt], quota: Quota | None) -> None:
        self.writes = Writes()
        self.outcomes: list[tuple[Job, Outcome[Any]]] = []
        self.scenes: dict[World, list[Scene]] = {}
        self._environment = environment
        self._receipts = receipts
        self._quota = quota
        self._steps = self._most_steps = 0
        self._now = EPOCH
        """When this world's turn began. Its commands follow each other by a microsecond."""

    def decide(self, world: World, jobs: list[Job], recalled: dict[str, Entity]) -> list[Job]:
        """Decides one world's commands in order, each seeing those before it, and leaves the world as it was.

        `recalled` is for the first of them. It stops when the world has had its share of the batch, or at a
        command that takes too long, which it marks as heavy. It returns the commands that are left.
        """
        scenes = self.scenes[world] = []
        self._now = self._environment.now()
        self._steps = 0
        start_counting()
        counting = on_stride.set(self._count_stride)
        try:
            for number, job in enumerate(jobs):
                if self._steps > WORLD_STEPS:
                    return jobs[number:]
                self._most_steps = self._steps + COMMAND_STEPS
                try:
                    outcome = self._answer(world, job, recalled, scenes)
                except _TooLong:
                    job.is_heavy = True
                    return jobs[number:]
                self.outcomes.append((job, outcome))
                self._steps += start_counting()
                recalled = {}
            return []
        finally:
            on_stride.reset(counting)
            for scene in reversed(scenes):
                world.revert(scene.entry)

    def decide_heavy(self, world: World, job: Job, recalled: dict[str, Entity]) -> None:
        """Like `decide`, for one command that takes as long as it needs. Run it in slices."""
        scenes = self.scenes[world] = []
        self._now = self._environment.now()
        try:
            self.outcomes.append((job, self._answer(world, job, recalled, scenes)))
        finally:
            for scene in reversed(scenes):
                world.revert(scene.entry)

    def _count_stride(self) -> None:
        self._steps += STRIDE
        # Only once, so that taking the command back is not cut short too.
        if self._steps == self._most_steps:
            raise _TooLong

    def applied(self, world: World) -> Iterator[Scene]:
        """Applies the committed events one by one, but for any that were read back from the journal first."""
        for scene in self.scenes[world]:
            if scene.entry.seq == world.seq + 1:
                world.apply(scene.entry)
                yield scene

    def _answer(
        self, world: World, job: Job, recalled: dict[str, Entity], scenes: list[Scene]
    ) -> Outcome[Any]:
        if known := self._receipts.get(job.receipt_key) or self.writes.receipts.get(job.receipt_key):
            return _replayed(world, job, Receipt(*known))
        draft = Draft(world, job.actor, self._environment, job.request_id, self._now)
        draft.recalled = recalled
        outcome: Outcome[Any]
        try:
            try:
                answer = decide(draft, job.operation, job.request)
                remembered = (paced_encode if job.is_heavy else encode)(answer.body)
                outcome = Outcome(answer.status, remembered)
                if job.operation.unstored:
                    remembered = encode(
                        structs.replace(answer.body, **dict.fromkeys(job.operation.unstored, UNSET))
                    )
                self._store(job, draft, outcome.status, remembered, self._quota)
                scenes += draft.scenes
            except Refusal as refusal:
                draft.discard()
                outcome = refused(refusal, job.correlation_id)
                is_members_404 = refusal.status == 404 and job.strict and seat_of(world, job.actor.id)
                if refusal.by_game_rule or is_members_404:
                    self._store(job, draft, outcome.status, outcome.body, None)
            except Exception:
                draft.discard()
                log.exception(
                    "command_failed", operation=job.operation.name, correlation_id=job.correlation_id
                )
                return refused(internal_error(), job.correlation_id)
        except _TooLong:
            draft.discard()
            raise
        return outcome

    def _store(self, job: Job, draft: Draft, status: int, body: bytes, quota: Quota | None) -> None:
        at, receipt = to_microseconds(draft.now), None
        if job.request_id is not None:
            world_id = job.world_id if job.world_id in draft.world.entities else None
            receipt = job.receipt_key, job.fingerprint, at, status, pack(body), world_id
        self.writes.add(draft, at, receipt, quota and partial(quota, job))


def _replayed(world: World, job: Job, receipt: Receipt) -> Outcome[Any]:
    same_command = receipt.fingerprint == job.fingerprint
    if seat_of(world, job.actor.id) is None and not (job.operation.outlives_seat and same_command):
        return refused(NotFound(), job.correlation_id)
    if not same_command:
        message = "This request_id was already used for another command."
        return refused(Refusal(422, "request_id_reused", message, field="request_id"), job.correlation_id)
    return Outcome(receipt.status, unpack(receipt.body), replayed=True)
