"""What a chapter of the demo builds with: the commands that any GM could send."""

from typing import Any

import msgspec

from server.api.call import Call
from server.api.inputs import read_request
from server.auth.identity import Identity
from server.engine.jobs import Job, Outcome
from server.features.registry import OPERATIONS as SERVICES
from server.node import Node
from server.settings import StartupError
from worlds.core.inputs import InWorld
from worlds.core.seats import Actor
from worlds.registry import OPERATIONS

Json = dict[str, Any]


class Stage:
    def __init__(self, node: Node, world_id: str, gm: Actor, players: list[Actor]) -> None:
        self.world_id = world_id
        self.gm = gm
        self.players = players
        self.ids: dict[str, str] = {}
        """What has been made so far, by name."""
        self._node = node

    async def do(self, command: str, *, by: Actor | None = None, **fields: Any) -> Json:
        """Runs a command, by default as the GM. `fields` are its body and path; the world is implied."""
        operation = OPERATIONS[command]
        if "world_id" in operation.path_fields:
            fields["world_id"] = self.world_id
        request = read_request(operation, fields, self._node.settings.limits)
        return answer_of(await self._node.engine.run(Job(operation, request, by or self.gm)))

    async def upload(self, picture: bytes) -> str:
        """Returns the picture's address."""
        operation, request = SERVICES["upload_picture"], InWorld(world_id=self.world_id)
        call = Call(self._node, operation, request, Identity(self.gm), "", upload=picture)
        return str(answer_of(await operation.handler(call, request))["url"])

    async def place(self, name: str, description: str, **fields: Any) -> Json:
        """Returns the place as a holder."""
        made = await self.do("create_place", name=name, description=description, **fields)
        self.ids[name] = made["id"]
        return {"type": "place", "id": made["id"]}

    async def character(self, name: str, place: Json, player: Actor | None = None, **sheet: Any) -> None:
        sheet_id = (await self.do("create_sheet", name=name, **sheet))["id"]
        role: Json = {"type": "PC", "user_id": player.id} if player else {"type": "NPC"}
        made = await self.do("create_character", sheet_id=sheet_id, current_place_id=place["id"], **role)
        self.ids[name] = made["id"]

    async def item(self, name: str, kind: str, holder: Json, description: str, **fields: Any) -> Json:
        """Returns the item as a holder, for putting things in a container."""
        made = await self.do(
            "create_item", name=name, type=kind, holder=holder, description=description, **fields
        )
        self.ids[name] = made["id"]
        return {"type": "item", "id": made["id"]}

    def on(self, character: str, part: str, **position: Any) -> Json:
        """A character's "hand", "outfit" or "bag", as a holder."""
        return {"type": f"character_{part}", "id": self.ids[character], **position}


def answer_of(outcome: Outcome[Any]) -> Json:
    answer: Json = msgspec.json.decode(outcome.body)
    if outcome.status >= 400:
        raise StartupError(f"The demo world could not be built: {answer['message']}")
    return answer
