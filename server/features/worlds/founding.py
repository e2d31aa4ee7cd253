"""Makes a new world, once for each request_id."""

import asyncio
import hmac
from typing import Any
from weakref import WeakValueDictionary

from msgspec import structs

from server.engine.jobs import Job, Outcome
from server.node import Node
from worlds.admin.world.commands import Founding
from worlds.admin.world.view import WORLD
from worlds.core.errors import Forbidden
from worlds.core.ids import WORLD_ID_LENGTH
from worlds.core.operations import Operation
from worlds.core.seats import Actor

# An owner's worlds are made one at a time: those of one commit would not count each other.
_TURNS: WeakValueDictionary[tuple[Node, str], asyncio.Lock] = WeakValueDictionary()


def new_world_id(node: Node, owner: Actor, request_id: str | None) -> str:
    """A retry gets the same id on every node, and so meets the first try's lock and receipt."""
    if request_id is None:
        return node.engine.environment.random_text(WORLD_ID_LENGTH)
    digest = hmac.digest(node.accounts.secret, f"world\0{owner.id}\0{request_id}".encode(), "sha256")
    alphabet = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
    return "".join(alphabet[byte % len(alphabet)] for byte in digest[:WORLD_ID_LENGTH])


async def submit_founding(
    node: Node,
    command: Operation,
    founding: Founding,
    owner: Actor,
    *,
    request_id: str | None = None,
    correlation_id: str = "",
    same_as: object = None,
) -> Outcome[Any]:
    """Runs a command that makes `founding.world_id`, which `new_world_id` gave."""
    if await node.accounts.is_guest(owner.id):
        raise Forbidden("A guest makes no worlds. Add an email and a password to your account first.")

    async def count_worlds(_: int) -> None:
        founding.worlds_owned = await node.records.count(WORLD, owner.id)

    job = Job(
        command,
        founding,
        owner,
        request_id,
        correlation_id,
        count_worlds,
        same_as or structs.asdict(founding),
    )
    # The id is the caller's own across worlds here, and stays free for a command inside the new one.
    job.receipt_key = job.receipt_key[::-1]
    async with _TURNS.setdefault((node, owner.id), asyncio.Lock()):
        return await node.engine.run(job)
