"""What a kind of item is. Items refer to a definition by its `item_key`."""

from datetime import datetime
from typing import Any

from msgspec import UNSET, Struct, UnsetType

from worlds.core.entities import Entity, Index, Kind
from worlds.core.ids import derived_id
from worlds.core.sight import Sight, present
from worlds.core.state import State


class Translation(Struct, frozen=True, forbid_unknown_fields=True):
    name: str | None = None
    description: str | None = None


class Image(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    collection: str | None = None
    quality_level: str | None = None
    image_url: str


class ContainerShape(Struct, frozen=True, forbid_unknown_fields=True):
    capacity: int | None = None
    weightless: bool = False


class PackLine(Struct, frozen=True, forbid_unknown_fields=True):
    item_key: str
    quantity: int = 1


class ItemDefinition(Entity, frozen=True, kw_only=True):
    item_key: str
    display_name: str
    updated_at: datetime
    description: str | None = None
    stackable: bool = False
    max_stack_size: int = 1
    category: str | None = None
    item_class: str | None = None
    item_type: str | None = None
    equip_slot: str | None = None
    price: int | None = None
    weight: float | None = None
    metadata: dict[str, Any] = {}
    translations: dict[str, Translation] = {}
    images: tuple[Image, ...] = ()
    icon: str | None = None
    quality_levels_classifier: str | None = None
    collections_classifier: str | None = None
    bundle: int = 1
    """`price` and `weight` are for this many."""
    container: ContainerShape | None = None
    contents: tuple[PackLine, ...] = ()
    """What a new one holds. Having any makes it a pack, and so a container."""
    gm_notes: str | None = None


class ItemDefinitionView(Struct, omit_defaults=True):
    id: str
    world_id: str
    item_key: str
    display_name: str
    description: str | None
    stackable: bool
    max_stack_size: int
    category: str | None
    item_class: str | None
    item_type: str | None
    equip_slot: str | None
    price: int | None
    weight: float | None
    metadata: dict[str, Any]
    translations: dict[str, Translation]
    images: tuple[Image, ...]
    quality_levels_classifier: str | None
    collections_classifier: str | None
    created_at: datetime
    updated_at: datetime
    bundle: int = 1
    container: ContainerShape | None = None
    contents: tuple[PackLine, ...] = ()
    gm_notes: str | UnsetType = UNSET
    icon: str | None = None


def view_definition(state: State, sight: Sight, definition: ItemDefinition) -> ItemDefinitionView | None:
    if not sight.sees_all:
        return None
    return present(ItemDefinitionView, definition, sight, gm_notes=definition.gm_notes or UNSET)


ITEM_DEFINITION = Kind(
    "item_definition",
    ItemDefinition,
    view_definition,
    listed_as="item_definitions",
    nearby=lambda state, sight: (),
)
IS_PACK: Index[ItemDefinition] = Index(ITEM_DEFINITION, lambda definition: bool(definition.contents) or None)


KEYED_IN_ANY_CASE: Index[ItemDefinition] = Index(ITEM_DEFINITION, lambda each: each.item_key.casefold())


def definition_id(world_id: str, item_key: str) -> str:
    return derived_id(world_id, "item_definition", item_key)


def find_definition(state: State, item_key: str | None) -> ItemDefinition | None:
    return None if item_key is None else state.find(ItemDefinition, definition_id(state.id, item_key))
