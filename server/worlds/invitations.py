from server.node import Node
from worlds.core.ids import world_of
from worlds.members.invitations import Invitation, find_invitation, require_usable


async def usable_invitation(node: Node, token: str) -> Invitation:
    """Refuses a token that would admit nobody now."""
    invitation = find_invitation(await node.engine.world(world_of(token)), token)
    require_usable(invitation, node.engine.surroundings.now())
    return invitation
