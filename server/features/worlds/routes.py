"""Making and listing worlds, their members and invitations' previews, and rollback."""

from datetime import datetime
from functools import partial
from typing import Annotated, Literal

from msgspec import Struct, structs

from server.api.call import Call, service
from server.engine.jobs import Job, Outcome
from server.features.invitations import usable_invitation
from server.features.worlds.founding import new_world_id, submit_founding
from worlds.admin.history import Rewind, Rollback, RollbackResult, TooFarBack, refuse_rewind, rewind_world
from worlds.admin.world.commands import Founding, GameDate, found_world
from worlds.admin.world.view import WorldView
from worlds.core.errors import Invalid
from worlds.core.ids import world_of
from worlds.core.inputs import Input, InWorld, Name, Seq, Time, limited
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging, WorldPaging, from_microseconds
from worlds.core.state import World
from worlds.table.entities.locks import LOCKS, lock_state, locks_id
from worlds.table.entities.members import MEMBER, MemberView, Role
from worlds.table.entities.world import WorldInfo
from worlds.table.invitations import WithToken


class NewWorld(Input, kw_only=True):
    name: Name
    current_date: GameDate | None = None


@service("POST", "/worlds", who=Who.USER, status=201, takes_request_id=True)
async def create_world(call: Call, request: NewWorld) -> Outcome[WorldView]:
    """Makes a world whose owner and first GM is the caller."""
    world_id = new_world_id(call.node, call.actor, call.request_id)
    founding = Founding(world_id=world_id, name=request.name, current_date=request.current_date)
    return await submit_founding(
        call.node,
        found_world,
        founding,
        call.actor,
        request_id=call.request_id,
        correlation_id=call.correlation_id,
    )


class WorldSummary(Struct):
    id: str
    name: str
    current_date: str
    lock_state: Literal["none", "partial", "full"]
    owner_user_id: str
    created_at: datetime
    role: Role


@service("GET", "/worlds", who=Who.USER)
async def list_worlds(call: Call, request: Paging) -> Page[WorldSummary]:
    """The worlds that the caller belongs to, in the order of joining."""
    records = call.node.records
    memberships = await records.page(MEMBER, call.actor.id, request, lambda member: member)
    # Two rows of each world are all that its summary needs, so none is loaded.
    outlines = [World(world_of(member.id)) for member in memberships.items]
    rows = await records.by_id([key for world in outlines for key in (world.id, locks_id(world))])
    summaries = []
    for member, world in zip(memberships.items, outlines, strict=True):
        if isinstance(info := rows.get(world.id), WorldInfo):
            world.set(LOCKS, locks_id(world), rows.get(locks_id(world)))
            summaries.append(
                WorldSummary(
                    info.id,
                    info.name,
                    info.current_date,
                    lock_state(world),
                    info.owner_user_id,
                    info.created_at,
                    member.role,
                )
            )
    return Page(summaries, memberships.next_cursor)


@service("GET", "/worlds/{world_id}/members", who=Who.MEMBER, scopes=("read",))
async def list_members(call: Call, request: WorldPaging) -> Page[MemberView]:
    """The world's members, and which of them have a stream open."""
    online = await call.node.online_in(request.world_id)
    reader = await call.read()
    page = reader.page(reader.candidates(MEMBER), request)
    return Page(
        [structs.replace(view, online=view.user_id in online) for view in page.items], page.next_cursor
    )


class InvitationPreview(Struct, omit_defaults=True):
    world_name: str
    role: Role
    allow_guests: bool = False


@service("GET", "/invitations/{token}", who=Who.PUBLIC)
async def preview_invitation(call: Call, request: WithToken) -> InvitationPreview:
    """What an invitation leads to, for someone who has not signed in yet."""
    invitation = await usable_invitation(call.node, request.token)
    world = await call.node.engine.world(world_of(request.token))
    return InvitationPreview(world.follow(WorldInfo, world.id).name, invitation.role, invitation.allow_guests)


class RollbackRequest(InWorld, kw_only=True):
    at: Time | None = None
    seq: Seq | None = None
    reason: Annotated[str, limited("message_length", "maxLength")] | None = None
    dry_run: bool = False


@service("POST", "/worlds/{world_id}/rollback", takes_request_id=True)
async def roll_back(call: Call, request: RollbackRequest) -> Outcome[RollbackResult]:
    """Puts the game back as it was after the last whole command at or before `at` or `seq`."""
    journal, head = call.node.journal, (await call.read()).world.seq
    if request.at is not None and request.seq is None:
        field, seq = "at", await journal.last_seq_at(request.world_id, request.at, head)
    elif request.seq is not None and request.at is None:
        field, seq = "seq", request.seq
    else:
        raise Invalid("seq", "Give either at or seq.")
    if seq > head:
        raise Invalid("seq", f"The world's history ends at {head}.")
    goal = await journal.end_of_command(request.world_id, seq)
    request_id = None if request.dry_run else call.request_id
    if goal is None:
        if (cut := await journal.cut(request.world_id)).seq:
            # Through the engine, so that a retry of a rollback from before the cut gets its first answer.
            too_far = TooFarBack(
                world_id=request.world_id, field=field, seq=cut.seq, at=from_microseconds(cut.at)
            )
            job = Job(refuse_rewind, too_far, call.actor, request_id, call.correlation_id, same_as=request)
            return await call.node.engine.run(job)
        raise Invalid(field, "That is before the world was made.")
    rewind = Rewind(*goal)

    async def read_up_to(head: int) -> None:
        async for entries in journal.pages(request.world_id, rewind.read_up_to, head):
            await call.node.hub.slices.run(f"rollback of {request.world_id}", partial(rewind.take, entries))

    # The bulk is read while play goes on. The engine reads only the rest, with the world held still.
    await read_up_to((await call.read()).world.seq)
    command = Rollback(
        world_id=request.world_id, rewind=rewind, reason=request.reason, dry_run=request.dry_run
    )
    job = Job(rewind_world, command, call.actor, request_id, call.correlation_id, read_up_to, request)
    return await call.node.engine.run(job)
