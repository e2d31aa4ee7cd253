"""A node in the test's own event loop, for tests that reach inside it."""

import json
from contextlib import asynccontextmanager

from server.api.inputs import read_request
from server.cli.wiring import open_node
from server.engine.jobs import Job
from server.features.worlds.founding import new_world_id, submit_founding
from server.settings import Settings
from tests.support.play.game import person
from worlds.admin.world.commands import Founding, found_world
from worlds.registry import OPERATIONS
from worlds.table.entities.places import PLACE


class Hosted:
    """One world on a node, with its GM."""

    gm = person("gm")

    def __init__(self, node, world_id):
        self.node = node
        self.id = world_id

    def job(self, operation_name, /, request_id=None, **fields):
        operation = OPERATIONS[operation_name]
        if "world_id" in operation.path_fields:
            fields["world_id"] = self.id
        return Job(operation, read_request(operation, fields, self.node.settings.limits), self.gm, request_id)

    async def run(self, operation_name, /, **fields):
        return await self.node.engine.run(self.job(operation_name, **fields))

    async def do(self, operation_name, /, **fields):
        outcome = await self.run(operation_name, **fields)
        assert outcome.status < 300, outcome
        return json.loads(outcome.body)

    async def places(self):
        return place_names(await self.node.engine.world(self.id))

    async def stored_places(self):
        return place_names(await self.node.records.world(self.id))


def place_names(world):
    return sorted(place.name for place in world.all(PLACE))


@asynccontextmanager
async def hosted_world(folder, database=None, **settings):
    async with open_node(Settings(data=str(folder), database=database, **settings)) as node:
        yield await _found(node)


async def another_world(world):
    return await _found(world.node)


async def _found(node):
    founding = Founding(world_id=new_world_id(node, Hosted.gm, None), name="Testing ground")
    assert (await submit_founding(node, found_world, founding, Hosted.gm)).status == 201
    return Hosted(node, founding.world_id)
