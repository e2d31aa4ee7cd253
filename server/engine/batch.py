"""Decides the commands of one commit."""

from collections.abc import Iterator
from typing import Any

import structlog
from msgspec import UNSET, structs

from server.engine.jobs import Job, Outcome, encode, internal_error, refused
from server.storage.writes import Receipt, Writes
from worlds.core.decide import decide
from worlds.core.draft import Draft, Environment
from worlds.core.entities import Entity
from worlds.core.errors import NotFound, Refusal
from worlds.core.paging import to_microseconds
from worlds.core.projection import Scene
from worlds.core.seats import seat_of
from worlds.core.state import World

log = structlog.get_logger()


class Batch:
    """The commands of one commit, with their answers and all that they write.

    Deciding leaves every world as it was; `applied` moves one on after the commit. A command whose request_id
    has a receipt, stored or in this batch, gets that answer again and does not run.
    """

    def __init__(self, environment: Environment, receipts: dict[bytes, Receipt]) -> None:
        self.writes = Writes()
        self.outcomes: list[tuple[Job, Outcome[Any]]] = []
        self.scenes: dict[World, list[Scene]] = {}
        self._environment = environment
        self._receipts = receipts

    def decide(self, world: World, jobs: list[Job], recalled: dict[str, Entity]) -> None:
        """Decides one world's commands in order, each seeing those before it, and leaves the world as it was.

        `recalled` is for the first of them.
        """
        scenes = self.scenes[world] = []
        try:
            for job in jobs:
                self.outcomes.append(
                    (job, self._replay(world, job) or self._run(world, job, recalled, scenes))
                )
                recalled = {}
        finally:
            for scene in reversed(scenes):
                world.revert(scene.entry)

    def applied(self, world: World) -> Iterator[Scene]:
        """Applies the committed events one by one, but for any that were read back from the journal first."""
        for scene in self.scenes[world]:
            if scene.entry.seq == world.seq + 1:
                world.apply(scene.entry)
                yield scene

    def _replay(self, world: World, job: Job) -> Outcome[Any] | None:
        receipt = self._receipts.get(job.receipt_key) or self.writes.receipts.get(job.receipt_key)
        if receipt is None:
            return None
        same_command = receipt.fingerprint == job.fingerprint
        if seat_of(world, job.actor.id) is None and not (job.operation.outlives_seat and same_command):
            return refused(NotFound(), job.correlation_id)
        if not same_command:
            message = "This request_id was already used for another command."
            return refused(Refusal(422, "request_id_reused", message, field="request_id"), job.correlation_id)
        return Outcome(receipt.status, receipt.body, replayed=True)

    def _run(self, world: World, job: Job, recalled: dict[str, Entity], scenes: list[Scene]) -> Outcome[Any]:
        draft = Draft(world, job.actor, self._environment, job.request_id)
        draft.recalled = recalled
        outcome: Outcome[Any]
        try:
            answer = decide(draft, job.operation, job.request)
            outcome = Outcome(answer.status, encode(answer.body))
            remembered = outcome.body
            if job.operation.unstored:
                remembered = encode(
                    structs.replace(answer.body, **dict.fromkeys(job.operation.unstored, UNSET))
                )
            self.writes.add(draft)
            scenes += draft.scenes
        except Refusal as refusal:
            draft.discard()
            outcome = refused(refusal, job.correlation_id)
            if not refusal.by_game_rule:
                return outcome
            remembered = outcome.body
        except Exception:
            draft.discard()
            log.exception("command_failed", operation=job.operation.name, correlation_id=job.correlation_id)
            return refused(internal_error(), job.correlation_id)
        if job.request_id is not None:
            at = to_microseconds(draft.now)
            self.writes.receipts[job.receipt_key] = Receipt(
                job.receipt_key, job.fingerprint, at, outcome.status, remembered
            )
        return outcome
