"""Importing an item list into a world's catalogue, and exporting lists as CSV."""

import asyncio
from collections.abc import Callable
from functools import partial
from hashlib import sha256
from typing import Annotated, Literal

from msgspec import Meta, json, structs

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.imports.exports import MEDIA_TYPE, catalogue_csv, inventory_csv
from server.features.imports.pool import ReaderPool
from server.features.imports.worker import ReadItemList, ReadOneCharacter, ReadRollTables
from worlds.core.inputs import InWorld, Name
from worlds.core.operations import Who
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.core.reader import Reader
from worlds.economy.catalogue.commands import AtDefinition, get_item_definition
from worlds.economy.catalogue.importing import ImportReport, ListMerge, merge_item_list
from worlds.economy.catalogue.lists import ItemList
from worlds.economy.catalogue.settings import COINS
from worlds.economy.imports.characters import (
    CharacterArrival,
    CharacterOptions,
    CharacterReport,
    ReadCharacter,
    add_read_character,
)
from worlds.economy.imports.tables import ReadTables, TableArrival, TableReport, add_read_tables
from worlds.economy.inventory.carrying import InventoryRequest, get_inventory
from worlds.table.entities.definitions import ITEM_DEFINITION, find_definition


class ListImport(InWorld, kw_only=True):
    dry_run: bool = False
    infer: bool = False
    preview: Annotated[int, Meta(ge=0, le=500)] = 0


@service(
    "POST",
    "/worlds/{world_id}/item-definitions/import",
    scopes=("write",),
    query=("dry_run", "preview", "infer"),
    upload_limit="item_list_bytes",
    takes_request_id=True,
)
async def import_item_list(call: Call, request: ListImport) -> Outcome[ImportReport]:
    """Adds and updates definitions from a spreadsheet, a Markdown table, JSON or YAML, sent as the body.

    `dry_run` reports what would happen and changes nothing. `preview` adds that many rows as they were read.
    `infer` makes containers of bags, fills packs, and lets the rest stack.
    """
    reader = await call.read()
    item_list = await call.node.feature(ReaderPool).run(
        ReadItemList(call.upload, COINS.of(reader.world), reader.limits, request.infer), ItemList
    )
    merge = ListMerge(
        world_id=request.world_id, item_list=item_list, dry_run=request.dry_run, preview=request.preview
    )
    return await call.run(merge_item_list, merge, same_as=await _fingerprint(call, request))


class CharacterImport(CharacterOptions, kw_only=True):
    number: Annotated[int, Meta(ge=1, le=10**6)] = 1


@service(
    "POST",
    "/worlds/{world_id}/characters/import",
    scopes=("write",),
    status=201,
    query=("dry_run", "type", "user_id", "place_id", "number"),
    upload_limit="item_list_bytes",
    takes_request_id=True,
)
async def import_character(call: Call, request: CharacterImport) -> Outcome[CharacterReport]:
    """Makes a character with its purse and gear from a Foundry, D&D Beyond or Pathbuilder file.

    `dry_run` answers the same and changes nothing. `number` chooses among several characters in one file.
    """
    reader = await call.read()
    character = await call.node.feature(ReaderPool).run(
        ReadOneCharacter(call.upload, COINS.of(reader.world), reader.limits, request.number), ReadCharacter
    )
    options = structs.asdict(request)
    del options["number"]
    arrival = CharacterArrival(character=character, **options)
    return await call.run(add_read_character, arrival, same_as=await _fingerprint(call, request))


class TableImport(InWorld, kw_only=True):
    dry_run: bool = False
    name: Name = "Imported table"


@service(
    "POST",
    "/worlds/{world_id}/loot-tables/import",
    scopes=("write",),
    status=201,
    query=("dry_run", "name"),
    upload_limit="item_list_bytes",
    takes_request_id=True,
)
async def import_loot_tables(call: Call, request: TableImport) -> Outcome[TableReport]:
    """Makes loot tables from Foundry's roll tables, or from a sheet or Markdown with a column of ranges.

    `dry_run` answers the same and changes nothing. `name` is for a table that the file does not name.
    """
    reader = await call.read()
    read = await call.node.feature(ReaderPool).run(
        ReadRollTables(call.upload, COINS.of(reader.world), reader.limits, request.name), ReadTables
    )
    arrival = TableArrival(world_id=request.world_id, read=read, dry_run=request.dry_run)
    return await call.run(add_read_tables, arrival, same_as=await _fingerprint(call, request))


async def _fingerprint(call: Call, request: InWorld) -> tuple[InWorld, str]:
    """A retry is the same file with the same options."""
    return request, (await asyncio.to_thread(sha256, call.upload)).hexdigest()


class CatalogueExport(InWorld, kw_only=True):
    format: Literal["csv"] | None = None


@service("GET", "/worlds/{world_id}/item-definitions/export", scopes=("write",), media_type=MEDIA_TYPE)
async def export_item_definitions(call: Call, request: CatalogueExport) -> Outcome[bytes]:
    """The catalogue as CSV, which imports back unchanged.

    This is also the path of a definition whose key is `export`. Where there is one, it is the answer, unless
    `format` is `csv` or the `Accept` header names `text/csv`.
    """
    reader = await call.read()
    world = reader.world
    wants_csv = request.format or "text/csv" in call.connection.headers.get("accept", "").lower()
    if not wants_csv and find_definition(world, "export"):
        call.media_type = "application/json"
        definition = get_item_definition(reader, AtDefinition(world_id=world.id, item_key="export"))
        return Outcome(200, json.encode(definition))
    coins = COINS.of(world)
    definitions = await call.read_in_slices(
        lambda now: paced_sorted(now.world.all(ITEM_DEFINITION), position)
    )
    return await _download(call, "catalogue", partial(catalogue_csv, definitions, coins))


@service(
    "GET",
    "/characters/{character_id}/inventory/export",
    who=Who.MEMBER,
    scopes=("read",),
    media_type=MEDIA_TYPE,
)
async def export_inventory(call: Call, request: InventoryRequest) -> Outcome[bytes]:
    """What the caller sees a character have, as CSV. Only those who see the catalogue get its prices."""

    def gather(reader: Reader) -> Callable[[], bytes]:
        items = get_inventory(reader, request).items
        keys = {item.item_key for item in paced(items)}
        found = (find_definition(reader.world, key) for key in paced(keys))
        definitions = {each.item_key: each for each in found if each and reader.show(each)}
        return partial(inventory_csv, items, definitions, COINS.of(reader.world))

    return await _download(call, "inventory", await call.read_in_slices(gather))


async def _download(call: Call, name: str, write: Callable[[], bytes]) -> Outcome[bytes]:
    """Writing needs nothing more of the world, so play goes on meanwhile."""
    data = await call.node.hub.slices.run(f"export of {call.operation.world_of(call.request)}", write)
    call.response_headers.append((b"content-disposition", f'attachment; filename="{name}.csv"'.encode()))
    return Outcome(200, data)
