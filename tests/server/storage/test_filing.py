from server.engine.jobs import Job
from server.ops.audit.database import Audit
from tests.support.nodes import hosted_world
from worlds.admin.history import Rewind, Rollback, rewind_world


async def test_a_rollback_past_a_definition_made_again_restores_its_first_date(tmp_path, database):
    async with hosted_world(tmp_path, database) as hosted:
        node, rope = hosted.node, {"item_key": "rope", "display_name": "Rope"}
        await hosted.do("create_item_definition", **rope)
        world = await node.engine.world(hosted.id)
        rewind = Rewind(world.seq, world.last_at)
        await hosted.do("delete_item_definition", item_key="rope")
        await hosted.do("create_item_definition", **rope)
        async for entries in node.journal.pages(world.id, rewind.seq, world.seq):
            rewind.take(entries)
        rollback = Job(rewind_world, Rollback(world_id=world.id, rewind=rewind), hosted.gm)
        assert (await node.engine.run(rollback)).status == 200
        assert [fault async for fault in Audit(node.database).faults()] == []
