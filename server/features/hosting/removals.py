"""Deletes worlds and accounts.

Each removal is first a row of `removals`, and any running server finishes those that it finds. So a crash
leaves no account half deleted, and a command-line tool never writes a world that a SQLite server holds.
"""

from contextlib import suppress
from typing import NamedTuple

import msgspec
from sqlalchemy import delete, exc, insert, select

from server.engine.jobs import Job
from server.node import Node
from server.storage.database import Database
from server.storage.schema import entities, removals
from worlds.admin.world.commands import delete_world
from worlds.admin.world.view import WORLD
from worlds.core.entities import E, Kind
from worlds.core.errors import ErrorBody, Refusal
from worlds.core.inputs import Input, InWorld
from worlds.core.seats import SYSTEM
from worlds.table.entities.members import MEMBER
from worlds.table.members import AtMember, remove_member


class Removal(NamedTuple):
    kind: str
    """`world` or `user`."""
    subject: str


async def worlds_of(database: Database, user_id: str, kind: Kind[E]) -> list[str]:
    """With `WORLD`, those that a user owns. With `MEMBER`, all that they belong to."""
    async with database.read() as connection:
        query = select(entities.c.world_id).filter_by(kind=kind.name, folder=user_id)
        return list(await connection.scalars(query))


async def request_removal(database: Database, removal: Removal) -> None:
    with suppress(exc.IntegrityError):  # It has been asked for already.
        async with database.write() as connection:
            await connection.execute(insert(removals), removal._asdict())


async def pending_removals(database: Database) -> list[Removal]:
    async with database.read(spooled=False) as connection:
        return [Removal(*row) for row in await connection.execute(select(removals))]


async def carry_out(node: Node, removal: Removal) -> None:
    """Doing it twice, even at the same time, does no harm."""
    if removal.kind == "world":
        await _run(node, delete_world.__name__, InWorld(world_id=removal.subject))
    else:
        await _remove_user(node, removal.subject)
    async with node.database.write() as connection:
        await connection.execute(delete(removals).filter_by(**removal._asdict()))


async def _remove_user(node: Node, user_id: str) -> None:
    await node.accounts.set_disabled(user_id, True)
    await node.accounts.poll_revocations()
    # Twice, for a world that a request already under way made or joined during the first pass.
    for _ in range(2):
        for world_id in await worlds_of(node.database, user_id, WORLD):
            await _run(node, delete_world.__name__, InWorld(world_id=world_id))
        for world_id in await worlds_of(node.database, user_id, MEMBER):
            await _run(node, remove_member.__name__, AtMember(world_id=world_id, user_id=user_id))
    await node.accounts.users.erase(user_id)


async def _run(node: Node, operation: str, request: Input) -> None:
    outcome = await node.engine.run(Job(node.operations[operation], request, SYSTEM))
    if outcome.status >= 400 and outcome.status != 404:
        body = msgspec.json.decode(outcome.body, type=ErrorBody)
        raise Refusal(outcome.status, body.error, body.message, **body.details)


async def finish_removals(node: Node) -> None:
    """One that fails does not keep the others waiting, and is tried again in the next round."""
    failure = None
    for removal in await pending_removals(node.database):
        try:
            await carry_out(node, removal)
        except Refusal as refusal:
            failure = refusal
    if failure:
        raise failure
