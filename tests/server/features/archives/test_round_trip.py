"""Random play fills a world with every kind, so a new kind is tried here as soon as it has a move."""

import io
import json
import pkgutil
from contextlib import suppress
from importlib import import_module
from typing import Any

from server.cli.wiring import open_node
from server.engine.jobs import Job
from server.features.archives.exporting import write_archive
from server.features.archives.importing import import_archive
from server.ops.audit.database import Audit
from server.settings import Settings
from server.storage.codec import decode_entity
from server.storage.schema import entities
from tests.support import play
from tests.support.archives import but_for_ids
from tests.support.play.game import MOVES, OPENINGS, Game, NothingToPick, person, plain
from tests.support.play.table import set_table
from worlds.admin.world.commands import world_created
from worlds.core.draft import Draft
from worlds.core.entities import KIND_OF
from worlds.core.inputs import InWorld
from worlds.core.operations import Who, inner_command
from worlds.registry import KINDS

for module in pkgutil.iter_modules(play.__path__, f"{play.__name__}."):
    import_module(module.name)

# Who may come in, and what the server calls. Every other kind must survive an archive.
LEFT_BEHIND = {"member", "invitation", "agent", "webhook", "autoplay", "turn", "spending"}
GAMES = 6


def world_with_every_kind(seed):
    game = Game(seed)
    set_table(game)
    for prepare in OPENINGS:
        prepare(game)
    moves, weights = zip(*MOVES, strict=True)
    for number, make_move in enumerate(game.chance.choices(moves, weights, k=20_000)):
        with suppress(NothingToPick):
            make_move(game)
        missing = KINDS.keys() - {KIND_OF[type(each)].name for each in game.stored.values()}
        if number > 300 and not missing:
            return game
    raise AssertionError(f"no move in tests/support/play makes {missing}")


class Filling(InWorld, kw_only=True):
    entities: list[Any]


@inner_command(who=Who.USER)
def fill_world(draft: Draft, request: Filling) -> None:
    for entity in request.entities:
        draft.put(entity)
    draft.emit(world_created(draft.get(request.world_id)))


def without_callers(fields):
    callers = ("user_id", "agent_id")
    return {name: value for name, value in fields.items() if not name.endswith(callers)}


async def contents(node, world_id):
    async with node.database.read() as connection:
        rows = await connection.execute(entities.select().filter_by(world_id=world_id))
    return {
        row.id: (
            row.kind,
            row.resident,
            row.due_at,
            without_callers(plain(decode_entity(row.kind, row.body))),
        )
        for row in rows
    }


def take_topics(rows, world_id):
    """A memory's topic is a user's text, which stays as it was typed even if it looks like an id."""
    memories = {key: fields for key, (kind, _, _, fields) in rows.items() if kind == "memory"}
    return {key.removeprefix(world_id): fields.pop("about", None) for key, fields in memories.items()}


async def test_a_world_with_every_kind_comes_back_equal_but_for_ids(tmp_path, database):
    async with open_node(Settings(data=str(tmp_path), database=database)) as node:
        for seed in range(GAMES):
            game = world_with_every_kind(seed)
            old_id, heir = game.world.id, person("heir")
            filling = Filling(world_id=old_id, entities=list(game.stored.values()))
            assert (await node.engine.run(Job(fill_world, filling, game.gm))).status == 200
            file = io.BytesIO()
            await write_archive(node.database, old_id, game.environment.time, file)
            outcome = await import_archive(node, file.getvalue(), heir)
            assert outcome.status == 201, outcome.body
            new_id = json.loads(outcome.body)["id"]

            old, new = await contents(node, old_id), await contents(node, new_id)
            assert {kind for kind, *_ in old.values()} == KINDS.keys()
            assert new.pop(f"{new_id}_{heir.id}")[0] == "member"
            kept = {key: row for key, row in old.items() if row[0] not in LEFT_BEHIND}
            assert take_topics(new, new_id) == take_topics(kept, old_id)
            assert but_for_ids(new, new_id) == but_for_ids(kept, old_id)
        assert [fault async for fault in Audit(node.database).faults()] == []


def test_no_archived_kind_holds_a_credential():
    assert [kind.name for kind in KINDS.values() if kind.archived and kind.secret_fields] == []
