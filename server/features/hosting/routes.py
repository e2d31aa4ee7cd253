"""What a world uses, and renaming and deleting one's own account."""

from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from server.api.call import Call, service
from server.api.cookies import forget
from server.auth.accounts.passwords import Password
from server.auth.accounts.users import User
from server.auth.identity import Unauthorized
from server.features.hosting.quotas import Quotas
from server.features.hosting.removals import Removal, carry_out, request_removal, worlds_of
from server.storage import usage
from server.storage.schema import users
from worlds.admin.world.view import WORLD
from worlds.core.errors import Conflict, Invalid
from worlds.core.inputs import Input, InWorld, Name
from worlds.core.operations import Deleted, Who
from worlds.core.paging import from_microseconds
from worlds.table.entities.members import MEMBER
from worlds.table.entities.world import WorldInfo
from worlds.table.members import NewName, rename_member


class UsageParts(Struct):
    """As last measured. `game` includes chat, and `history` includes the ledger."""

    game: int
    history: int
    receipts: int
    pictures: int


class WorldUsage(Struct):
    """Sizes are in bytes. `used` adds an estimate of what was written since `parts` were measured."""

    used: int
    maximum: int
    parts: UsageParts
    owner_used: Annotated[int | None, Meta(description="By all the owner's worlds. Only the owner is told.")]
    owner_maximum: int
    history_after: Annotated[
        datetime | None, Meta(description="The operator dropped the history up to here.")
    ]


@service("GET", "/worlds/{world_id}/usage")
async def get_world_usage(call: Call, request: InWorld) -> WorldUsage:
    """How much the world stores, and how much it may."""
    node, world_id = call.node, request.world_id
    is_owner = (await call.read()).need(WorldInfo, world_id).owner_user_id == call.actor.id
    quotas = node.feature(Quotas)
    await quotas.refresh_for_a_reader(world_id)
    parts, cut = await usage.stored(node.database, world_id), await node.journal.cut(world_id)
    used, owner_used = quotas.used_by(world_id)
    return WorldUsage(
        used,
        node.settings.limits.world_bytes,
        UsageParts(
            parts["entities"], parts["journal"] + parts["indexes"], parts["receipts"], parts["pictures"]
        ),
        owner_used if is_owner else None,
        node.settings.limits.owner_bytes,
        from_microseconds(cut.at) if cut.seq else None,
    )


class AccountPatch(Input, kw_only=True):
    display_name: Name


@service("PATCH", "/auth/me", who=Who.USER)
async def update_me(call: Call, request: AccountPatch) -> User:
    """Renames the caller, in their worlds too. Tokens carry the old name until they are refreshed."""
    user = await call.node.accounts.users.rename(call.actor.id, request.display_name)
    if user is None:
        raise Unauthorized("token_revoked")
    for world_id in await worlds_of(call.node.database, user.id, MEMBER):
        # A world that refuses keeps the old name, until the user sends this again.
        await call.run(rename_member, NewName(world_id=world_id, display_name=user.display_name))
    return user


class AccountDeletion(Input, kw_only=True):
    password: Password | None = None
    delete_worlds: bool = False


@service("POST", "/auth/delete-account", who=Who.USER)
async def delete_me(call: Call, request: AccountDeletion) -> Deleted:
    """Deletes the caller's account for good, with its password if it has one.

    The worlds that it owns go too, which `delete_worlds` must confirm. It leaves all others, where its
    characters and messages stay.
    """
    node, user_id = call.node, call.actor.id
    row = await node.accounts.users.row(users.c.id == user_id)
    if row is None:
        raise Unauthorized("token_revoked")
    if row.password_hash is not None:
        if request.password is None:
            raise Invalid("password", "Give your password to delete your account.")
        await node.accounts.check_password(row.email, request.password, call.address)
    if not request.delete_worlds and (owned := await worlds_of(node.database, user_id, WORLD)):
        message = "The worlds that you own would be deleted too, for all their members. Confirm that first."
        raise Conflict("owns_worlds", message, world_ids=owned)
    removal = Removal("user", user_id)
    await request_removal(node.database, removal)
    await carry_out(node, removal)
    forget(call)
    return Deleted(user_id)
