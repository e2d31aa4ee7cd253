from datetime import datetime
from typing import Annotated, Literal

from msgspec import Struct, structs

from server.api.call import Call, service
from server.engine.jobs import Job, Outcome
from server.worlds.founding import new_world_id, submit_founding
from server.worlds.invitations import usable_invitation
from worlds.core.errors import Invalid
from worlds.core.ids import world_of
from worlds.core.inputs import Input, InWorld, Name, Seq, Time, limited
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging, WorldPaging
from worlds.core.state import World
from worlds.history.rollback import Rewind, Rollback, RollbackResult, rewind_world
from worlds.locks.entities import LOCKS, lock_state, locks_id
from worlds.members.entities import MEMBER, MemberView, Role
from worlds.members.invitations import WithToken
from worlds.world.commands import Founding, GameDate, WorldView, found_world
from worlds.world.info import WorldInfo


class NewWorld(Input, kw_only=True):
    name: Name
    current_date: GameDate | None = None


@service("POST", "/worlds", who=Who.USER, status=201, takes_request_id=True)
async def create_world(call: Call, order: NewWorld) -> Outcome[WorldView]:
    """Makes a world whose owner and first GM is the caller."""
    world_id = new_world_id(call.node, call.actor, call.request_id)
    founding = Founding(world_id=world_id, name=order.name, current_date=order.current_date)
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
async def list_worlds(call: Call, order: Paging) -> Page[WorldSummary]:
    """The worlds that the caller belongs to, in the order of joining."""
    records = call.node.records
    memberships = await records.page(MEMBER, call.actor.id, order, lambda member: member)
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
async def list_members(call: Call, order: WorldPaging) -> Page[MemberView]:
    """The world's members, and which of them have a stream open."""
    online = await call.node.online_in(order.world_id)
    reader = await call.read()
    page = reader.page(reader.candidates(MEMBER), order)
    return Page(
        [structs.replace(view, online=view.user_id in online) for view in page.items], page.next_cursor
    )


class InvitationPreview(Struct):
    world_name: str
    role: Role


@service("GET", "/invitations/{token}", who=Who.PUBLIC)
async def preview_invitation(call: Call, order: WithToken) -> InvitationPreview:
    """What an invitation leads to, for someone who has not signed in yet."""
    invitation = await usable_invitation(call.node, order.token)
    world = await call.node.engine.world(world_of(order.token))
    return InvitationPreview(world.follow(WorldInfo, world.id).name, invitation.role)


class RollbackRequest(InWorld, kw_only=True):
    at: Time | None = None
    seq: Seq | None = None
    reason: Annotated[str, limited("message_length", "maxLength")] | None = None
    dry_run: bool = False


@service("POST", "/worlds/{world_id}/rollback", takes_request_id=True)
async def roll_back(call: Call, order: RollbackRequest) -> Outcome[RollbackResult]:
    """Puts the game back as it was after the last whole command at or before `at` or `seq`."""
    journal, head = call.node.journal, (await call.read()).world.seq
    if order.at is not None and order.seq is None:
        field, seq = "at", await journal.last_seq_at(order.world_id, order.at, head)
    elif order.seq is not None and order.at is None:
        field, seq = "seq", order.seq
    else:
        raise Invalid("seq", "Give either at or seq.")
    if seq > head:
        raise Invalid("seq", f"The world's history ends at {head}.")
    goal = await journal.end_of_command(order.world_id, seq)
    if goal is None:
        raise Invalid(field, "That is before the world was made.")
    rewind = Rewind(goal.seq, goal.at)

    async def read_up_to(world: World) -> None:
        async for entries in journal.pages(world.id, rewind.read_up_to, world.seq):
            rewind.take(entries)

    # The bulk is read while play goes on. The engine reads only the rest, with the world held still.
    await read_up_to((await call.read()).world)
    command = Rollback(world_id=order.world_id, rewind=rewind, reason=order.reason, dry_run=order.dry_run)
    request_id = None if order.dry_run else call.request_id
    job = Job(rewind_world, command, call.actor, request_id, call.correlation_id, read_up_to, order)
    return await call.node.engine.run(job)
