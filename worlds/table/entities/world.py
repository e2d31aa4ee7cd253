"""The entity that stands for a world, and the type of the settings that subjects keep in it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import msgspec
from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Entity
from worlds.core.state import State

T = TypeVar("T")


class WorldInfo(Entity, frozen=True, kw_only=True):
    name: str
    owner_user_id: str
    current_date: str
    settings: dict[str, Any] = {}


@dataclass(frozen=True)
class Setting(Generic[T]):
    """A field that a subject adds to the world. `worlds/admin/world/view.py` lists it."""

    name: str
    value_type: Any
    default: T
    patch_type: type[Struct] | None = None
    """For a setting that is a struct: the input whose sent fields replace those of the current value."""
    check: Callable[[Draft, T], None] | None = None
    """Refuses a new value that its type alone cannot rule out."""
    for_players: Callable[[T], T] | None = None
    """Blanks whatever part of the value is the GM's secret."""

    def of(self, state: State) -> T:
        return self.stored_in(state.follow(WorldInfo, state.id))

    def stored_in(self, info: WorldInfo) -> T:
        if self.name not in info.settings:
            return self.default
        value: T = msgspec.convert(info.settings[self.name], self.value_type)
        return value
