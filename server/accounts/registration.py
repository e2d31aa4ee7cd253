"""Who may make an account."""

from server.node import Node
from server.worlds.invitations import usable_invitation
from worlds.core.errors import Forbidden


async def admit_newcomer(node: Node, invitation: str | None) -> None:
    """Where the operator asks for one, refuses whoever lacks a usable invitation. It is not used up."""
    if node.settings.registration == "invitation":
        if invitation is None:
            raise Forbidden("Registering on this server needs an invitation.")
        await usable_invitation(node, invitation)
