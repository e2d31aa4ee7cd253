"""The rules that every new or changed definition passes, whether typed in or imported."""

from operator import attrgetter
from typing import Any

import msgspec

from worlds.core.draft import Draft
from worlds.core.entities import Index, identical
from worlds.core.errors import Conflict, Invalid
from worlds.core.pacing import counted, paced
from worlds.core.state import State
from worlds.economy.catalogue.checks import (
    listed_code,
    listed_variant,
    need_definition,
    require_code,
    require_variant,
)
from worlds.table.entities.definitions import (
    ContainerShape,
    Image,
    ItemDefinition,
    PackLine,
    Translation,
    definition_id,
)
from worlds.table.entities.items import ITEM, Item

USUAL_STACK_SIZE = 99
MADE_FROM: Index[Item] = Index(ITEM, attrgetter("item_key"), only_special=True)


def revised(
    draft: Draft, item_key: str, old: ItemDefinition | None, fields: dict[str, Any]
) -> ItemDefinition:
    """`old` itself if `fields` change nothing, else a definition to store. `None` clears a field."""
    fields = _stored_form(fields, old)
    for name in ("item_class", "item_type"):
        if fields.get(name) not in (None, getattr(old, name, None)):
            fields[name] = listed_code(draft.world, name, fields[name])
    if old is None:
        new = ItemDefinition(
            id=definition_id(draft.world.id, item_key),
            item_key=item_key,
            created_at=draft.now,
            updated_at=draft.now,
            **fields,
        )
    elif identical(msgspec.structs.replace(old, **fields), old):
        return old
    else:
        new = msgspec.structs.replace(old, **fields, updated_at=draft.now)
        for item in paced(draft.world.lookup(MADE_FROM, item_key)):
            if reason := _breaks(draft.world, item, old, new):
                raise in_use(old, item, reason)
    if new.images and not (old and old.images == new.images):
        new = _with_listed_images(draft.world, new)
    _require_known_codes(draft.world, old, new)
    if new.contents and (old is None or new.contents != old.contents):
        _require_sound_pack(draft.world, new)
    return new


def _with_listed_images(state: State, definition: ItemDefinition) -> ItemDefinition:
    images = {}
    for image in paced(definition.images):
        variant = listed_variant(state, definition, image.collection, image.quality_level)
        if variant in images:
            raise Invalid("images", "Two pictures are for the same collection and quality level.")
        images[variant] = msgspec.structs.replace(image, collection=variant[0], quality_level=variant[1])
    return msgspec.structs.replace(definition, images=tuple(images.values()))


def in_use(definition: ItemDefinition, item: Item, reason: str) -> Conflict:
    message = f"{definition.display_name} is in use: {reason}."
    return Conflict("definition_in_use", message, item_key=definition.item_key, item_id=item.id)


def _stored_form(fields: dict[str, Any], old: ItemDefinition | None) -> dict[str, Any]:
    fields = {**fields, "metadata": fields.get("metadata") or {}}
    if "stackable" in fields or "max_stack_size" in fields:
        stackable = fields.get("stackable")
        size = fields.get(
            "max_stack_size", old.max_stack_size if old and old.stackable and stackable else None
        )
        if stackable is False and size not in (None, 1):
            raise Invalid("max_stack_size", "What does not stack has a max_stack_size of 1.")
        fields["max_stack_size"] = size or (USUAL_STACK_SIZE if stackable else 1)
        fields["stackable"] = bool(stackable) or fields["max_stack_size"] > 1
    if fields.get("weight") is not None:
        fields["weight"] = float(fields["weight"])
    if "bundle" in fields:
        fields["bundle"] = fields["bundle"] or 1
    if fields.get("container") is not None:
        fields["container"] = msgspec.convert(msgspec.to_builtins(fields["container"]), ContainerShape)
    if "contents" in fields:
        lines = msgspec.to_builtins(fields["contents"] or ())
        fields["contents"] = msgspec.convert(lines, tuple[PackLine, ...])
    if "translations" in fields:
        texts = msgspec.to_builtins(fields["translations"] or {})
        fields["translations"] = msgspec.convert(texts, dict[str, Translation])
    if "images" in fields:
        fields["images"] = msgspec.convert(msgspec.to_builtins(fields["images"] or ()), tuple[Image, ...])
    return fields


def _require_sound_pack(state: State, pack: ItemDefinition) -> None:
    """All that it holds must be in the catalogue already, and none of that may hold the pack in turn."""
    met: set[str] = set()
    waiting = [pack]
    while waiting:
        for line in counted(waiting.pop().contents):
            if line.item_key == pack.item_key:
                message = f"{pack.display_name} would be packed inside itself."
                raise Conflict("container_cycle", message, item_key=pack.item_key)
            if line.item_key not in met:
                met.add(line.item_key)
                waiting.append(need_definition(state, line.item_key))


def _breaks(state: State, item: Item, old: ItemDefinition, new: ItemDefinition) -> str | None:
    if item.quantity > new.max_stack_size:
        return f"there is a stack of {item.quantity:,}"
    is_worn = item.holder.type == "character_outfit"
    if is_worn and new.equip_slot not in (None, old.equip_slot, item.holder.slot):
        return f"one is worn elsewhere than in the slot {new.equip_slot}"
    try:
        require_variant(
            state,
            new,
            item.collection if new.collections_classifier != old.collections_classifier else None,
            item.quality_level if new.quality_levels_classifier != old.quality_levels_classifier else None,
            "item",
        )
    except Invalid:
        return "one is of a variant that the new classifier lacks"
    return None


def _require_known_codes(state: State, old: ItemDefinition | None, new: ItemDefinition) -> None:
    """Checks only codes that are new here, so that one a classifier has dropped blocks no other edit."""
    for name in ("item_class", "item_type"):
        if getattr(new, name) != getattr(old, name, None):
            require_code(state, name, getattr(new, name), name)
    pictured = {(image.collection, image.quality_level) for image in old.images} if old else set()
    for number, image in enumerate(new.images):
        if (image.collection, image.quality_level) not in pictured:
            require_variant(state, new, image.collection, image.quality_level, f"images[{number}]")
