"""Importing an item list into a world's catalogue."""

import asyncio
from hashlib import sha256
from typing import Annotated

from msgspec import Meta

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.item_lists.pool import ReaderPool
from server.features.item_lists.worker import Task
from worlds.core.inputs import InWorld
from worlds.economy.catalogue.importing import ImportReport, ListMerge, merge_item_list
from worlds.economy.catalogue.settings import COINS


class ListImport(InWorld, kw_only=True):
    dry_run: bool = False
    preview: Annotated[int, Meta(ge=0, le=500)] = 0


@service(
    "POST",
    "/worlds/{world_id}/item-definitions/import",
    scopes=("write",),
    query=("dry_run", "preview"),
    upload_limit="item_list_bytes",
    takes_request_id=True,
)
async def import_item_list(call: Call, request: ListImport) -> Outcome[ImportReport]:
    """Adds and updates definitions from a CSV, TSV, xlsx or JSON file, sent as the body.

    `dry_run` reports what would happen and changes nothing. `preview` adds that many rows as they were read.
    """
    reader = await call.read()
    item_list = await call.node.feature(ReaderPool).read(
        Task(call.upload, COINS.of(reader.world), reader.limits)
    )
    digest = await asyncio.to_thread(sha256, call.upload)
    merge = ListMerge(
        world_id=request.world_id, item_list=item_list, dry_run=request.dry_run, preview=request.preview
    )
    return await call.run(merge_item_list, merge, same_as=(request, digest.hexdigest()))
