"""What members are shown of a world as a whole, with the settings of every subject."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

import msgspec
from msgspec import Struct

from worlds.arena.settings import ARENA, PUBLIC_LEADERBOARD
from worlds.core.entities import Kind
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.economy.catalogue.settings import COINS, LANGUAGE, WEIGHT_UNIT
from worlds.economy.listings import TRADES_NEED_APPROVAL
from worlds.table.entities.locks import Lock, lock_state, locks_in_sight
from worlds.table.entities.world import Setting, WorldInfo

_SETTINGS: tuple[Setting[Any], ...] = (
    ARENA,
    PUBLIC_LEADERBOARD,
    LANGUAGE,
    COINS,
    WEIGHT_UNIT,
    TRADES_NEED_APPROVAL,
)
SETTINGS = {setting.name: setting for setting in _SETTINGS}


class WorldBasics(Struct):
    id: str
    name: str
    current_date: str
    lock_state: Literal["none", "partial", "full"]
    locks: list[Lock]
    owner_user_id: str
    created_at: datetime


if TYPE_CHECKING:
    WorldView = WorldBasics
else:
    WorldView = msgspec.defstruct(
        "WorldView", [(name, setting.value_type) for name, setting in SETTINGS.items()], bases=(WorldBasics,)
    )


def view_world(state: State, sight: Sight, info: WorldInfo) -> WorldBasics:
    settings = {}
    for name, setting in SETTINGS.items():
        value = setting.stored_in(info)
        settings[name] = setting.for_players(value) if setting.for_players and not sight.sees_all else value
    return WorldView(
        id=info.id,
        name=info.name,
        current_date=info.current_date,
        lock_state=lock_state(state),
        locks=locks_in_sight(state, sight),
        owner_user_id=info.owner_user_id,
        created_at=info.created_at,
        **settings,
    )


# Listed by owner, to count an account's worlds.
WORLD = Kind("world", WorldInfo, view_world, folder=lambda info: info.owner_user_id)
