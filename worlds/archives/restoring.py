"""Founds a world from the entities of an archive."""

from typing import Any

from msgspec import structs

from worlds.core.draft import Draft
from worlds.core.events import mention
from worlds.core.operations import Who, inner_command
from worlds.world.commands import Founding, WorldView, found, get_world
from worlds.world.info import WorldInfo, all_settings

world_imported = mention("world.imported")


class Restoration(Founding, kw_only=True):
    info: WorldInfo
    entities: list[Any]
    """All but `info`, already checked and under the new world's ids."""


@inner_command(who=Who.USER, status=201, outlives_seat=True)
def restore_world(draft: Draft, order: Restoration) -> WorldView:
    """One event makes everything, so no rollback and no reader can meet half a world."""
    founded = found(draft, order)
    info = draft.put(structs.replace(order.info, name=founded.name, owner_user_id=founded.owner_user_id))
    for entity in order.entities:
        draft.put(entity)
    for name, setting in all_settings().items():
        if setting.check and name in info.settings:
            setting.check(draft, setting.stored_in(info))
    draft.emit(world_imported(info))
    return get_world(draft, order)
