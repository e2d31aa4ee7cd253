"""Putting a disguise on an item, and taking it off. Nothing here changes the world."""

from typing import Any

from msgspec import UNSET, UnsetType, structs

from worlds.core.errors import Invalid
from worlds.core.inputs import Description, FreeForm, FreeFormList, Input, Name, Url
from worlds.core.state import State
from worlds.table.entities.items import Disguise, Identity, Item
from worlds.table.items.worth import unit_weight

COVERED = Identity.__struct_fields__


class DisguiseInput(Input, kw_only=True):
    name: Name
    description: Description | None = None
    avatar_url: Url | None = None

    def read(self) -> Disguise:
        return Disguise(name=self.name, description=self.description, avatar_url=self.avatar_url)


class IdentityPatch(Input, kw_only=True):
    name: Name | UnsetType = UNSET
    description: Description | UnsetType | None = UNSET
    avatar_url: Url | UnsetType | None = UNSET
    metadata: FreeForm | UnsetType | None = UNSET
    capacities: FreeFormList | UnsetType | None = UNSET


def disguised(state: State, item: Item, disguise: Disguise) -> Item:
    """An item like one made by hand from the disguise's words, with the real weight and any real lid."""
    if item.money:
        raise Invalid("disguise", "A heap of coins cannot be disguised.")
    true = revealed(item)
    # The type often comes from the catalogue's category, which may say as much as the name.
    shown = Identity(
        **structs.asdict(disguise),
        type="container" if item.container else "item",
        weight=unit_weight(state, true),
    )
    return structs.replace(item, **structs.asdict(shown), identity=Identity(**covered_fields(true)))


def revealed(item: Item) -> Item:
    return structs.replace(item, **structs.asdict(item.identity), identity=None) if item.identity else item


def covered_fields(item: Item) -> dict[str, Any]:
    """The values that an item has now in the fields that a disguise covers."""
    return {name: getattr(item, name) for name in COVERED}
