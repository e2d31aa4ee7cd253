"""Whether an invitation still admits anyone, and who may make an account."""

from server.node import Node
from worlds.core.errors import Forbidden
from worlds.core.ids import world_of
from worlds.table.invitations import Invitation, find_invitation, require_usable


async def usable_invitation(node: Node, token: str) -> Invitation:
    """Refuses a token that would admit nobody now."""
    invitation = find_invitation(await node.engine.world(world_of(token)), token)
    require_usable(invitation, node.engine.environment.now())
    return invitation


async def admit_newcomer(node: Node, invitation: str | None) -> None:
    """Where the operator asks for one, refuses whoever lacks a usable invitation. It is not used up."""
    if node.settings.registration == "invitation":
        if invitation is None:
            raise Forbidden("Registering on this server needs an invitation.")
        await usable_invitation(node, invitation)
