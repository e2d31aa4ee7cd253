"""A stash's log of who put in or took out what. Its lines live only in the database."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Entity, Kind
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.groups import Group
from worlds.table.entities.items import Item, exposure, members_noticing

Direction = Literal["in", "out"]


class StashLine(Entity, frozen=True, kw_only=True):
    """Tells what members saw at the time and no more, whatever is hidden, disguised or revealed later."""

    group_id: str
    direction: Direction
    name: str
    quantity: int = 1
    money: int | None = None
    character_id: str | None = None
    character_name: str | None = None
    noticer_ids: tuple[str, ...] = ()


class StashLineView(Struct):
    """The character is null where the GM did it. `money` is null but for coins."""

    id: str
    world_id: str
    group_id: str
    at: datetime
    direction: Direction
    name: str
    quantity: int
    money: int | None
    character_id: str | None
    character_name: str | None


def view_stash_line(state: State, sight: Sight, line: StashLine) -> StashLineView | None:
    group = state.find(Group, line.group_id)
    still_members = set(line.noticer_ids).intersection(group.character_ids if group else ())
    if sight.sees_all or sight.controls_any(still_members):
        return present(StashLineView, line, sight, at=line.created_at)
    return None


STASH_LINE = Kind(
    "stash_line", StashLine, view_stash_line, resident=lambda line: False, folder=lambda line: line.group_id
)


def log_if_stashed(draft: Draft, direction: Direction, item: Item, by: Character | None = None) -> None:
    """`item` is just the part that comes or goes, with the holder that it has in the stash."""
    holder, visibility = exposure(draft.world, item)
    if holder.type == "group":
        draft.create(
            StashLine,
            group_id=holder.id,
            direction=direction,
            name=item.name,
            quantity=item.quantity,
            money=item.money,
            character_id=by and by.id,
            character_name=by and name_of(draft.world, by),
            noticer_ids=tuple(members_noticing(draft.world, holder.id, visibility)),
        )
