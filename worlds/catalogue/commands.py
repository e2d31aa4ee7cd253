"""Making, reading, replacing and deleting definitions."""

from typing import Annotated

from msgspec import Meta

from worlds.catalogue.checks import need_definition
from worlds.catalogue.definitions import ITEM_DEFINITION, ItemDefinitionView, find_definition
from worlds.catalogue.inputs import DefinitionFields, ItemKey
from worlds.catalogue.revising import MADE_FROM, in_use, revised
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.events import mention
from worlds.core.inputs import Id, InWorld, sent
from worlds.core.operations import Deleted, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader

DEFINITIONS = "/worlds/{world_id}/item-definitions"

definition_created = mention("item_definition.created")
definition_updated = mention("item_definition.updated")
definition_deleted = mention("item_definition.deleted")


class NewDefinition(DefinitionFields, kw_only=True):
    world_id: Id
    item_key: ItemKey


class AtDefinition(InWorld, kw_only=True):
    item_key: ItemKey


class DefinitionListing(WorldPaging, kw_only=True):
    q: Annotated[str, Meta(max_length=200)] | None = None


@command("POST", DEFINITIONS, scopes=("write",), status=201)
def create_item_definition(draft: Draft, order: NewDefinition) -> ItemDefinitionView:
    """Adds a kind of item to the catalogue."""
    if find_definition(draft.world, order.item_key):
        message = f'The catalogue already has an item "{order.item_key}".'
        raise Conflict("item_key_taken", message, item_key=order.item_key)
    definition = draft.put(revised(draft, order.item_key, None, sent(order, "world_id", "item_key")))
    draft.emit(definition_created(definition, definition.display_name))
    return draft.view(ItemDefinitionView, definition)


@query(DEFINITIONS, scopes=("write",))
def list_item_definitions(reader: Reader, order: DefinitionListing) -> Page[ItemDefinitionView]:
    """The catalogue, or the definitions with `q` in their key, name or category."""
    definitions = reader.world.all(ITEM_DEFINITION)
    if order.q:
        words = order.q.casefold()
        definitions = [
            each
            for each in definitions
            if words in f"{each.item_key}\n{each.display_name}\n{each.category or ''}".casefold()
        ]
    return reader.page(definitions, order)


@query(DEFINITIONS + "/{item_key}", scopes=("write",))
def get_item_definition(reader: Reader, order: AtDefinition) -> ItemDefinitionView:
    """One definition."""
    return reader.view(ItemDefinitionView, need_definition(reader.world, order.item_key))


@command("PUT", DEFINITIONS + "/{item_key}", scopes=("write",))
def replace_item_definition(draft: Draft, order: NewDefinition) -> ItemDefinitionView:
    """Replaces a definition whole: what is left out is cleared. Items made already keep their own text."""
    old = need_definition(draft.world, order.item_key)
    definition = draft.put(revised(draft, order.item_key, old, sent(order, "world_id", "item_key")))
    draft.emit(definition_updated(definition, definition.display_name))
    return draft.view(ItemDefinitionView, definition)


@command("DELETE", DEFINITIONS + "/{item_key}", scopes=("write",))
def delete_item_definition(draft: Draft, order: AtDefinition) -> Deleted:
    """Deletes a definition that no item is made from."""
    definition = need_definition(draft.world, order.item_key)
    for item in draft.world.lookup(MADE_FROM, order.item_key):
        raise in_use(definition, item, "items made from it still exist")
    draft.delete(definition)
    draft.emit(definition_deleted(definition, definition.display_name))
    return Deleted(definition.id)
