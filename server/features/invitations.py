"""Whether an invitation still admits anyone, and who may make an account."""

from server.auth.accounts.users import Admission
from server.node import Node
from worlds.core.errors import Forbidden
from worlds.core.ids import world_of
from worlds.table.invitations import Invitation, find_invitation, require_usable


async def usable_invitation(node: Node, token: str) -> Invitation:
    """Refuses a token that would admit nobody now."""
    invitation = find_invitation(await node.engine.world(world_of(token)), token)
    require_usable(invitation, node.engine.environment.now())
    return invitation


async def admit_newcomer(node: Node, token: str | None) -> Admission | None:
    """Where the operator asks for one, refuses whoever lacks a usable invitation.

    If that has `max_uses`, the new account must be counted against the admission that this returns.
    """
    if node.settings.registration != "invitation":
        return None
    if token is None:
        raise Forbidden("Registering on this server needs an invitation.")
    invitation = await usable_invitation(node, token)
    return None if invitation.max_uses is None else Admission(invitation.id, invitation.max_uses)
