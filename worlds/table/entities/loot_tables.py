"""Loot tables as they are stored. They are the GM's secret."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from worlds.core.entities import Entity, Kind
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.items import Disguise

Mode = Literal["pick", "each"]


class LootRow(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Has exactly one of `item_key`, `money`, `table_id` and `text`. An amount that is text is dice."""

    weight: int = 1
    chance: float = 100.0
    quantity: int | str = 1
    item_key: str | None = None
    collection: str | None = None
    quality_level: str | None = None
    disguise: Disguise | None = None
    money: int | str | None = None
    table_id: str | None = None
    text: str | None = None


class LootTable(Entity, frozen=True, kw_only=True):
    name: str
    updated_at: datetime
    mode: Mode = "pick"
    rolls: int | str = 1
    unique: bool = False
    rows: tuple[LootRow, ...] = ()


class LootTableView(Struct):
    id: str
    world_id: str
    name: str
    mode: Mode
    rolls: int | str
    unique: bool
    rows: tuple[LootRow, ...]
    created_at: datetime
    updated_at: datetime


def view_loot_table(state: State, sight: Sight, table: LootTable) -> LootTableView | None:
    return present(LootTableView, table, sight) if sight.sees_all else None


LOOT_TABLE = Kind(
    "loot_table", LootTable, view_loot_table, listed_as="loot_tables", nearby=lambda state, sight: ()
)
