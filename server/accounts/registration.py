"""Who may make an account."""

from __future__ import annotations

from typing import TYPE_CHECKING

from worlds.core.errors import Forbidden

if TYPE_CHECKING:
    from server.node import Node


async def admit_newcomer(node: Node, invitation: str | None) -> None:
    """Where the operator asks for one, refuses whoever lacks a usable invitation. It is not used up."""
    from server.worlds.invitations import usable_invitation

    if node.settings.registration == "invitation":
        if invitation is None:
            raise Forbidden("Registering on this server needs an invitation.")
        await usable_invitation(node, invitation)
