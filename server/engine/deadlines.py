"""Submits a command for each deadline that falls due. Deadlines are stored, so a restart loses none."""

import asyncio
from contextlib import suppress

from server.engine.batch import Batch
from server.engine.engine import Engine
from server.engine.jobs import Job
from server.storage.records import Records
from worlds.core.decide import Deadline, meet_deadline
from worlds.core.ids import world_of
from worlds.core.paging import to_microseconds
from worlds.core.seats import SYSTEM

# Also how soon a node notices a deadline that another has set.
LONGEST_WAIT_SECONDS = 1.0
PATIENCE_SECONDS = 0.1
DEADLINES_PER_ROUND = 500


class Scheduler:
    """Submits a command for every stored deadline soon after it falls due, whichever node set it."""

    def __init__(self, engine: Engine, records: Records) -> None:
        self._engine = engine
        self._records = records
        self._changed = asyncio.Event()
        self._tried: set[tuple[str, int]] = set()
        self._submitted: set[str] = set()
        engine.commit_listeners.append(self._notice)

    def _notice(self, batch: Batch) -> None:
        if batch.writes.touches_deadline:
            self._changed.set()

    def _meet(self, entity_id: str) -> asyncio.Future[None]:
        done: asyncio.Future[None] = asyncio.get_running_loop().create_future()

        def answered(_: object) -> None:
            self._submitted.discard(entity_id)
            done.set_result(None)

        deadline = Deadline(world_id=world_of(entity_id), entity_id=entity_id)
        self._engine.submit(Job(meet_deadline, deadline, SYSTEM), answered)
        self._submitted.add(entity_id)
        return done

    async def run_round(self) -> None:
        """Meets the deadlines that are due, or else waits until the next may be."""
        self._changed.clear()
        soonest = await self._records.soonest_deadlines(DEADLINES_PER_ROUND)
        now = to_microseconds(self._engine.environment.now())
        due = {deadline for deadline in soonest if deadline[1] <= now and deadline[0] not in self._submitted}
        # One that outlives its command is tried again only after a wait, so that a fault cannot spin.
        fresh, self._tried = due - self._tried, due
        if fresh:
            # A world that is slow to answer must not hold up the deadlines of the others.
            await asyncio.wait([self._meet(entity_id) for entity_id, _ in fresh], timeout=PATIENCE_SECONDS)
            return
        self._tried = set()
        wait = min([LONGEST_WAIT_SECONDS, *((at - now) / 1e6 for _, at in soonest if at > now)])
        with suppress(TimeoutError):
            await asyncio.wait_for(self._changed.wait(), wait)
