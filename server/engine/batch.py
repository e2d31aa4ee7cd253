"""Decides the commands of one commit."""

from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter
from typing import Any

import structlog
from msgspec import UNSET, Struct, structs

from realtime.encoding import paced_encode
from server.engine.cache import CachedWorld
from server.engine.jobs import Job, Outcome, encode, internal_error, refused
from server.storage.packing import pack, unpack
from server.storage.writes import Receipt, Writes
from worlds.core.decide import decide
from worlds.core.draft import Draft, Environment
from worlds.core.entities import Entity
from worlds.core.errors import NotFound, Refusal
from worlds.core.operations import Answer
from worlds.core.pacing import on_stride, start_counting
from worlds.core.paging import EPOCH, to_microseconds
from worlds.core.projection import Scene
from worlds.core.seats import seat_of
from worlds.core.state import World

# For each of a batch's two passes. Strides of the rules' work, each about a millisecond, are counted and not
# timed, so that a command is decided the same way on a busy machine.
COMMAND_STRIDES = 16
WORLD_STRIDES = 16
PASS_SECONDS = 0.025

Answers = list[tuple[Job, Outcome[Any]]]
Quota = Callable[[Job, Draft, int], None]
"""Is given a decided command and the bytes that it would write, and may raise a `Refusal`."""

log = structlog.get_logger()


class _TooLong(BaseException):
    """Not an `Exception`, so that no rule catches it."""


class _Decision(Struct, gc=False):
    """What the rules made of a command. Its changes are in the world, but not yet among the writes."""

    job: Job
    draft: Draft
    result: Answer[Any] | Outcome[Any]
    is_stored: bool


class Turn(Struct, eq=False):
    """One world's part in a batch. `answers` and then `decisions` are for the first of its jobs, in order."""

    cached: CachedWorld
    world: World
    jobs: list[Job]
    recalled: dict[str, Entity] = {}
    """What the first of the jobs needs from storage."""
    answers: Answers = []
    scenes: list[Scene] = []
    """The events of the jobs that have answers."""
    decisions: list[_Decision] = []
    strides: int = 0

    def applied(self) -> Iterator[Scene]:
        """Applies the committed events one by one, but for any that were read back from the journal first."""
        world = self.world
        for scene in self.scenes:
            if scene.entry.seq == world.seq + 1:
                world.apply(scene.entry)
                yield scene

    def drop_decisions(self) -> None:
        while self.decisions:
            self.decisions.pop().draft.discard()

    def revert(self) -> None:
        if self.decisions:
            self.drop_decisions()
        for scene in reversed(self.scenes):
            self.world.revert(scene.entry)


class Batch:
    """The commands of one commit, with their answers and all that they write.

    Deciding leaves every world as it was; `Turn.applied` moves one on after the commit. A command whose
    request_id has a receipt, stored or in this batch, gets that answer again and does not run.
    """

    def __init__(self, environment: Environment, receipts: dict[bytes, Receipt], quota: Quota | None) -> None:
        self.writes = Writes()
        self.outcomes: Answers = []
        self._environment = environment
        self._receipts = receipts
        self._quota = quota
        self._keys_met: set[bytes] = set()
        self._strides = self._most_strides = 0
        self._now = EPOCH
        """The commands of one world follow this, and each other, by a microsecond."""

    def decide(self, turns: list[Turn]) -> None:
        """Answers as many of each world's commands as time and its share allow, each seeing those before it.

        One pass runs the rules of them all, and a second records what they did. That is quicker than one
        long pass, whose branches would be too many for the processor to predict. A command that takes too
        long is marked as heavy, and ends its world's turn.
        """
        self._now = self._environment.now()
        counting = on_stride.set(self._count_stride)
        try:
            for turn in _for_one_pass(turns):
                self._run_rules(turn, turn.jobs)
            for turn in _for_one_pass([turn for turn in turns if turn.decisions]):
                self._record_all(turn)
                if len(turn.answers) < len(turn.jobs):
                    self._decide_singly(turn)
        finally:
            on_stride.reset(counting)
            for turn in turns:
                turn.revert()

    def decide_heavy(self, turn: Turn) -> None:
        """Like `decide`, for one command that takes as long as it needs. Run it in slices."""
        self._now = self._environment.now()
        try:
            self._run_rules(turn, turn.jobs)
            self._record_all(turn)
        finally:
            turn.revert()

    def _decide_singly(self, turn: Turn) -> None:
        """For what the passes left. Repeating them would be quadratic if the second refused each."""
        for job in turn.jobs[len(turn.answers) :]:
            if job.is_heavy or turn.strides > WORLD_STRIDES:
                return
            self._run_rules(turn, [job])
            self._record_all(turn)
            if job.is_heavy:
                return

    def _count_stride(self) -> None:
        self._strides += 1
        # Only once, so that taking the command back is not cut short too.
        if self._strides == self._most_strides:
            raise _TooLong

    def _run_rules(self, turn: Turn, jobs: list[Job]) -> None:
        self._strides = 0
        for job in jobs:
            key = job.receipt_key
            # A retry must wait for the receipt of its first try.
            if self._strides > WORLD_STRIDES or (key and key in self._keys_met and turn.decisions):
                break
            self._keys_met.add(key)
            start_counting()
            self._most_strides = self._strides + COMMAND_STRIDES
            draft = Draft(turn.world, job.actor, self._environment, job.request_id, self._now)
            if job.reads_storage:
                draft.recalled = turn.recalled
            try:
                turn.decisions.append(self._decision(job, draft))
            except _TooLong:
                job.is_heavy = True
                draft.discard()
                break
        turn.strides += self._strides

    def _decision(self, job: Job, draft: Draft) -> _Decision:
        if known := self._receipts.get(job.receipt_key) or self.writes.receipts.get(job.receipt_key):
            return _Decision(job, draft, _replayed(draft.world, job, Receipt(*known)), False)
        try:
            return _Decision(job, draft, decide(draft, job.operation, job.request), True)
        except Exception as failure:
            return _failed(job, draft, failure)

    def _record_all(self, turn: Turn) -> None:
        """If one cannot be recorded, those after it are dropped, as they have seen its changes."""
        self._strides, decisions = 0, turn.decisions
        while decisions and self._strides <= WORLD_STRIDES:
            decision = decisions[0]
            start_counting()
            self._most_strides = self._strides + COMMAND_STRIDES
            try:
                turn.answers.append((decision.job, self._record(decision)))
            except _TooLong:
                decision.job.is_heavy = True
                break
            except Exception as failure:
                self._drop_decisions(turn)
                decisions.append(_failed(decision.job, decision.draft, failure))
            else:
                turn.scenes += decision.draft.scenes
                del decisions[0]
        turn.strides += self._strides
        if decisions:
            self._drop_decisions(turn)

    def _drop_decisions(self, turn: Turn) -> None:
        self._most_strides = 0
        turn.drop_decisions()

    def _record(self, decision: _Decision) -> Outcome[Any]:
        job, draft, result = decision.job, decision.draft, decision.result
        if isinstance(result, Outcome):
            if decision.is_stored:
                self._store(job, draft, result.status, result.body, None)
            return result
        remembered = body = (paced_encode if job.is_heavy else encode)(result.body)
        if job.operation.unstored:
            remembered = encode(structs.replace(result.body, **dict.fromkeys(job.operation.unstored, UNSET)))
        self._store(job, draft, result.status, remembered, self._quota)
        return Outcome(result.status, body)

    def _store(self, job: Job, draft: Draft, status: int, body: bytes, quota: Quota | None) -> None:
        at, receipt = to_microseconds(draft.now), None
        if job.request_id is not None:
            # Deleting a world is heavy, so no later command of this batch can have done it.
            world_id = job.world_id if job.world_id in draft.world.entities else None
            receipt = job.receipt_key, job.fingerprint, at, status, pack(body), world_id
        self.writes.add(draft, at, receipt, quota and partial(quota, job))


def _for_one_pass(turns: list[Turn]) -> Iterator[Turn]:
    """At least the first."""
    deadline = perf_counter() + PASS_SECONDS
    for turn in turns:
        yield turn
        if perf_counter() > deadline:
            return


def _failed(job: Job, draft: Draft, failure: Exception) -> _Decision:
    """For a command whose changes have been taken back."""
    if not isinstance(failure, Refusal):
        name = job.operation.name
        log.error("command_failed", operation=name, correlation_id=job.correlation_id, exc_info=failure)
        return _Decision(job, draft, refused(internal_error(), job.correlation_id), False)
    is_members_404 = failure.status == 404 and job.strict and seat_of(draft.world, job.actor.id) is not None
    return _Decision(job, draft, refused(failure, job.correlation_id), failure.by_game_rule or is_members_404)


def _replayed(world: World, job: Job, receipt: Receipt) -> Outcome[Any]:
    same_command = receipt.fingerprint == job.fingerprint
    if seat_of(world, job.actor.id) is None and not (job.operation.outlives_seat and same_command):
        return refused(NotFound(), job.correlation_id)
    if not same_command:
        message = "This request_id was already used for another command."
        return refused(Refusal(422, "request_id_reused", message, field="request_id"), job.correlation_id)
    return Outcome(receipt.status, unpack(receipt.body), replayed=True)
