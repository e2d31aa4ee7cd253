"""Founds a world from the entities of an archive."""

from typing import Any

from msgspec import structs

from worlds.admin.world.commands import Founding, found, get_world
from worlds.admin.world.view import SETTINGS, WorldView
from worlds.core.draft import Draft
from worlds.core.events import mention
from worlds.core.operations import Who, inner_command
from worlds.table.entities.world import WorldInfo

world_imported = mention("world.imported")


class Restoration(Founding, kw_only=True):
    info: WorldInfo
    entities: list[Any]
    """All but `info`, already checked and under the new world's ids."""
    pictures: list[Any] = []
    """Rows of their table, which are committed with the world."""


@inner_command(who=Who.USER, status=201, outlives_seat=True, heavy=True)
def restore_world(draft: Draft, request: Restoration) -> WorldView:
    """One event makes everything, so no rollback and no reader can meet half a world."""
    founded = found(draft, request)
    info = draft.put(structs.replace(request.info, name=founded.name, owner_user_id=founded.owner_user_id))
    for entity in request.entities:
        draft.put(entity)
    for name, setting in SETTINGS.items():
        if setting.check and name in info.settings:
            setting.check(draft, setting.stored_in(info))
    draft.emit(world_imported(info))
    draft.rows += request.pictures
    return get_world(draft, request)
