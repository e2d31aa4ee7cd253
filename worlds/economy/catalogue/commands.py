"""Making, reading, replacing and deleting definitions."""

from typing import Annotated

from msgspec import Meta

from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.events import mention
from worlds.core.inputs import Id, InWorld, sent
from worlds.core.operations import Deleted, command, query
from worlds.core.pacing import paced
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.search import page_found
from worlds.economy.catalogue.checks import need_definition
from worlds.economy.catalogue.inputs import DefinitionFields, ItemKey
from worlds.economy.catalogue.revising import in_use, revised
from worlds.table.entities.definitions import IS_PACK, ITEM_DEFINITION, ItemDefinitionView, find_definition
from worlds.table.entities.items import ITEM, true_key
from worlds.table.entities.loot_tables import LOOT_TABLE
from worlds.table.entities.shops import WARE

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
def create_item_definition(draft: Draft, request: NewDefinition) -> ItemDefinitionView:
    """Adds a kind of item to the catalogue."""
    if find_definition(draft.world, request.item_key):
        message = f'The catalogue already has an item "{request.item_key}".'
        raise Conflict("item_key_taken", message, item_key=request.item_key)
    definition = draft.put(revised(draft, request.item_key, None, sent(request, "world_id", "item_key")))
    draft.emit(definition_created(definition, definition.display_name))
    return draft.view(ItemDefinitionView, definition)


@query(DEFINITIONS, scopes=("write",))
def list_item_definitions(reader: Reader, request: DefinitionListing) -> Page[ItemDefinitionView]:
    """The catalogue, or what `q` finds by name, category and key, the best first."""
    if not request.q:
        return reader.page(reader.world.all(ITEM_DEFINITION), request)
    return page_found(
        reader.world.all(ITEM_DEFINITION),
        request.q,
        lambda each: (each.display_name, each.category, each.item_key),
        request,
        reader.show,
    )


@query(DEFINITIONS + "/{item_key}", scopes=("write",))
def get_item_definition(reader: Reader, request: AtDefinition) -> ItemDefinitionView:
    """One definition."""
    return reader.view(ItemDefinitionView, need_definition(reader.world, request.item_key))


@command("PUT", DEFINITIONS + "/{item_key}", scopes=("write",))
def replace_item_definition(draft: Draft, request: NewDefinition) -> ItemDefinitionView:
    """Replaces a definition whole: what is left out is cleared. Items made already keep their own text."""
    old = need_definition(draft.world, request.item_key)
    definition = draft.put(revised(draft, request.item_key, old, sent(request, "world_id", "item_key")))
    draft.emit(definition_updated(definition, definition.display_name))
    return draft.view(ItemDefinitionView, definition)


@command("DELETE", DEFINITIONS + "/{item_key}", scopes=("write",))
def delete_item_definition(draft: Draft, request: AtDefinition) -> Deleted:
    """Deletes a definition that no item is made from, and that nothing else names."""
    definition = need_definition(draft.world, request.item_key)
    for item in paced(draft.world.all(ITEM)):
        if true_key(item) == request.item_key:
            raise in_use(definition, item, "items made from it still exist")
    for pack in paced(draft.world.lookup(IS_PACK, True)):
        if any(line.item_key == request.item_key for line in paced(pack.contents)):
            message = f"{definition.display_name} is in use: the pack {pack.display_name} holds it."
            raise Conflict("definition_in_use", message, item_key=request.item_key, pack_key=pack.item_key)
    for table in paced(draft.world.all(LOOT_TABLE)):
        if any(row.item_key == request.item_key for row in paced(table.rows)):
            message = f"{definition.display_name} is in use: the loot table {table.name} names it."
            raise Conflict("definition_in_use", message, item_key=request.item_key, table_id=table.id)
    for ware in paced(draft.world.all(WARE)):
        if ware.item_key == request.item_key:
            message = f"{definition.display_name} is in use: a shop sells it."
            raise Conflict("definition_in_use", message, item_key=request.item_key, shop_id=ware.shop_id)
    draft.delete(definition)
    draft.emit(definition_deleted(definition, definition.display_name))
    return Deleted(definition.id)
