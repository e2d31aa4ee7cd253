"""Importing an item list into a world's catalogue, and exporting lists as CSV."""

import asyncio
from hashlib import sha256
from typing import Annotated

from msgspec import Meta

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.imports.exports import MEDIA_TYPE, catalogue_csv, inventory_csv
from server.features.imports.pool import ReaderPool
from server.features.imports.worker import ReadItemList
from worlds.core.inputs import InWorld
from worlds.core.operations import Who
from worlds.core.paging import position
from worlds.economy.catalogue.importing import ImportReport, ListMerge, merge_item_list
from worlds.economy.catalogue.lists import ItemList
from worlds.economy.catalogue.settings import COINS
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
    digest = await asyncio.to_thread(sha256, call.upload)
    merge = ListMerge(
        world_id=request.world_id, item_list=item_list, dry_run=request.dry_run, preview=request.preview
    )
    return await call.run(merge_item_list, merge, same_as=(request, digest.hexdigest()))


@service("GET", "/worlds/{world_id}/item-definitions/export", scopes=("write",), media_type=MEDIA_TYPE)
async def export_item_definitions(call: Call, request: InWorld) -> Outcome[bytes]:
    """The catalogue as CSV, which imports back unchanged."""
    world = (await call.read()).world
    definitions = sorted(world.all(ITEM_DEFINITION), key=position)
    return _download(call, "catalogue", await asyncio.to_thread(catalogue_csv, definitions, COINS.of(world)))


@service(
    "GET",
    "/characters/{character_id}/inventory/export",
    who=Who.MEMBER,
    scopes=("read",),
    media_type=MEDIA_TYPE,
)
async def export_inventory(call: Call, request: InventoryRequest) -> Outcome[bytes]:
    """What the caller sees a character have, as CSV. Only those who see the catalogue get its prices."""
    reader = await call.read()
    items = get_inventory(reader, request).items
    found = (find_definition(reader.world, item.item_key) for item in items)
    definitions = {each.item_key: each for each in found if each and reader.show(each)}
    return _download(call, "inventory", inventory_csv(items, definitions, COINS.of(reader.world)))


def _download(call: Call, name: str, data: bytes) -> Outcome[bytes]:
    call.response_headers.append((b"content-disposition", f'attachment; filename="{name}.csv"'.encode()))
    return Outcome(200, data)
