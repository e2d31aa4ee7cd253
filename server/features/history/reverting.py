"""Reads the commands that a GM wants undone. The rules in `worlds/admin/reverting.py` undo them."""

from functools import partial
from typing import Annotated

from msgspec import Meta
from sqlalchemy import select

from server.api.call import Call, service
from server.engine.jobs import Job, Outcome
from server.features.history.routes import require_no_character
from server.features.history.search import seqs_by_actor
from server.storage.schema import journal
from worlds.admin.reverting import Revert, RevertResult, Undoing, revert_commands
from worlds.core.errors import Conflict, Invalid
from worlds.core.events import Entry
from worlds.core.inputs import Id, InWorld, Seq

MOST_SEQS = 500
MOST_ENTRIES = 20_000


class RevertRequest(InWorld, kw_only=True):
    """Any seq of a command stands for all of it. `actor_id` means that actor's commands after `since_seq`."""

    seqs: Annotated[list[Seq], Meta(min_length=1, max_length=MOST_SEQS)] | None = None
    actor_id: Id | None = None
    since_seq: Seq | None = None
    dry_run: bool = False


@service("POST", "/worlds/{world_id}/revert", takes_request_id=True)
async def revert(call: Call, request: RevertRequest) -> Outcome[RevertResult]:
    """Undoes some commands as one new entry, and leaves all others alone.

    If what they changed has changed since, or the result would break a rule, it is 409 `changed_since`.
    """
    if (request.seqs is None) == (request.actor_id is None):
        raise Invalid("seqs", "Give either seqs or actor_id.")
    if request.actor_id is not None:
        await require_no_character(call, request.actor_id)
    elif request.since_seq is not None:
        raise Invalid("since_seq", "since_seq goes with actor_id.")
    reading = _Reading(call, request, (await call.node.journal.cut(request.world_id)).seq)
    # The bulk is read while play goes on. The engine reads only the rest, with the world held still.
    await reading.begin((await call.read()).world.seq)
    command = Revert(world_id=request.world_id, undoing=reading.undoing, dry_run=request.dry_run)
    request_id = None if request.dry_run else call.request_id
    job = Job(revert_commands, command, call.actor, request_id, call.correlation_id, reading.go_on, request)
    return await call.node.engine.run(job)


class _Reading:
    """Fills `undoing` with whole commands, and reads no entry of anyone else's but to see whose it is."""

    def __init__(self, call: Call, request: RevertRequest, cut: int) -> None:
        self.undoing = Undoing(skip_undone=request.actor_id is not None)
        self._node, self._request, self._cut = call.node, request, cut
        self._read_up_to = cut if request.since_seq is None else request.since_seq
        self._entries = 0

    async def begin(self, head: int) -> None:
        seqs, first = self._request.seqs, self._cut + 1
        if seqs and not first <= min(seqs) <= max(seqs) <= head:
            self.undoing.refusal = Invalid("seqs", f"The world's history runs from {first} to {head}.")
        elif seqs:
            await self._take(sorted(set(seqs)), head)
        elif not self._cut <= self._read_up_to <= head:
            self.undoing.refusal = Invalid("since_seq", f"since_seq lies between {self._cut} and {head}.")
        else:
            await self.go_on(head)

    async def go_on(self, head: int) -> None:
        world_id, actor_id, seqs = self._request.world_id, self._request.actor_id, list[int]()
        if actor_id is None or self.undoing.refusal:
            return
        async for found, _ in seqs_by_actor(
            self._node.database, world_id, actor_id, None, self._read_up_to, head
        ):
            seqs += found
            self._entries += len(found)
            if self._entries > MOST_ENTRIES:
                message = f"At most {MOST_ENTRIES:,} entries are undone at once. Give a later since_seq."
                self.undoing.refusal = Conflict("limit_reached", message, limit="reverted_entries")
                return
        self._read_up_to = head
        await self._take(seqs[::-1], head)

    async def _take(self, seqs: list[int], head: int) -> None:
        """`seqs` rise. Each run of neighbours is read in one go, widened to whole commands."""
        world_id, done = self._request.world_id, 0
        for first, last in _runs(seqs):
            if last <= done or self.undoing.refusal:
                continue
            earlier = await self._node.journal.end_of_command(world_id, first - 1)
            after = max(done, earlier[0] if earlier else self._cut)
            done = await self._end_of_command(last) or head
            command: list[Entry] = []
            async for entries in self._node.journal.pages(world_id, after, done):
                await self._node.hub.slices.run(f"revert of {world_id}", partial(self._add, command, entries))
                if self.undoing.refusal:
                    return

    def _add(self, command: list[Entry], entries: list[Entry]) -> None:
        for entry in entries:
            command.append(entry)
            if entry.ends_command:
                self.undoing.take(command)
                command.clear()

    async def _end_of_command(self, seq: int) -> int | None:
        ends = select(journal.c.seq).filter_by(world_id=self._request.world_id, ends_command=True)
        async with self._node.database.read() as connection:
            end: int | None = await connection.scalar(
                ends.where(journal.c.seq >= seq).order_by(journal.c.seq).limit(1)
            )
        return end


def _runs(seqs: list[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for seq in seqs:
        runs.append((runs.pop()[0] if runs and runs[-1][1] == seq - 1 else seq, seq))
    return runs
