"""The entity that stands for a world, and the settings that subjects add to it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, Generic, Literal, TypeVar

import msgspec
from msgspec import Struct

from worlds.core.discovery import import_from_subpackages
from worlds.core.draft import Draft
from worlds.core.entities import Entity, Kind
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.locks.entities import Lock, lock_state, locks_in_sight

T = TypeVar("T")


class WorldInfo(Entity, frozen=True, kw_only=True):
    name: str
    owner_user_id: str
    current_date: str
    settings: dict[str, Any] = {}


@dataclass(frozen=True)
class Setting(Generic[T]):
    """A field that a subject adds to the world and to `PATCH W`. Declare it in a `settings.py`."""

    name: str
    value_type: Any
    default: T
    patch_type: type[Struct] | None = None
    """For a setting that is a struct: the input whose sent fields replace those of the current value."""
    check: Callable[[Draft, T], None] | None = None
    """Refuses a new value that its type alone cannot rule out."""
    for_players: Callable[[T], T] | None = None
    """Blanks whatever part of the value is the GM's secret."""

    def __post_init__(self) -> None:
        _SETTINGS[self.name] = self

    def of(self, state: State) -> T:
        return self.stored_in(state.follow(WorldInfo, state.id))

    def stored_in(self, info: WorldInfo) -> T:
        if self.name not in info.settings:
            return self.default
        value: T = msgspec.convert(info.settings[self.name], self.value_type)
        return value


_SETTINGS: dict[str, Setting[Any]] = {}


@cache
def all_settings() -> dict[str, Setting[Any]]:
    import_from_subpackages("worlds", only="settings")
    return _SETTINGS


class WorldBasics(Struct):
    id: str
    name: str
    current_date: str
    lock_state: Literal["none", "partial", "full"]
    locks: list[Lock]
    owner_user_id: str
    created_at: datetime


@cache
def world_view_type() -> Any:
    fields = [(name, setting.value_type) for name, setting in all_settings().items()]
    return msgspec.defstruct("WorldView", fields, bases=(WorldBasics,))


def view_world(state: State, sight: Sight, info: WorldInfo) -> WorldBasics:
    settings = {}
    for name, setting in all_settings().items():
        value = setting.stored_in(info)
        settings[name] = setting.for_players(value) if setting.for_players and not sight.sees_all else value
    view: WorldBasics = world_view_type()(
        id=info.id,
        name=info.name,
        current_date=info.current_date,
        lock_state=lock_state(state),
        locks=locks_in_sight(state, sight),
        owner_user_id=info.owner_user_id,
        created_at=info.created_at,
        **settings,
    )
    return view


# Listed by owner, to count an account's worlds.
WORLD = Kind("world", WorldInfo, view_world, folder=lambda info: info.owner_user_id)
