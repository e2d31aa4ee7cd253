"""Changes to the parts of an item that only the GM knows."""

from typing import Any

from msgspec import structs

from worlds.core.draft import Draft
from worlds.items.entities import Item

CONTAINER_SECRETS = ("key_item_id", "freeze_on_open")


def revise_secrets(draft: Draft, item: Item, **secrets: Any) -> Item:
    """Sets `gm_notes` or a container's secrets, and leaves the players' view exactly as it was."""
    revised = structs.replace(item, gm_notes=secrets.pop("gm_notes", item.gm_notes))
    if secrets:
        assert item.container is not None
        revised = structs.replace(revised, container=structs.replace(item.container, **secrets))
    return item if revised == item else draft.put(structs.replace(revised, secrets_updated_at=draft.now))
