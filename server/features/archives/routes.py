"""The routes that export and import a world."""

import io
import re
from urllib.parse import quote

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.archives.exporting import write_archive
from server.features.archives.format import MEDIA_TYPE, SUFFIX
from server.features.archives.importing import import_archive
from worlds.admin.world.view import WorldView
from worlds.core.inputs import Input, InWorld, Name
from worlds.core.operations import Who
from worlds.table.entities.world import WorldInfo


class Importing(Input, kw_only=True):
    name: Name | None = None


@service("GET", "/worlds/{world_id}/export", media_type=MEDIA_TYPE)
async def export_world(call: Call, request: InWorld) -> Outcome[bytes]:
    """The whole game and its chat as one file, without members, history or credentials.

    If it is larger than this server imports, the header `Import-Needs` gives the flag that would let it in.
    """
    name = (await call.read()).need(WorldInfo, request.world_id).name
    file = io.BytesIO()
    size = await write_archive(call.node.database, request.world_id, call.node.engine.environment.now(), file)
    if size > call.node.settings.limits.archive_bytes:
        call.response_headers.append((b"import-needs", b"--max-archive-bytes %d" % size))
    call.response_headers.append((b"content-disposition", _attachment(name).encode()))
    return Outcome(200, file.getvalue())


def _attachment(world_name: str) -> str:
    stem = re.sub(r"\W+", "-", world_name)[:60].strip("-") or "world"
    return f"attachment; filename=\"world{SUFFIX}\"; filename*=UTF-8''{quote(stem)}{SUFFIX}"


@service(
    "POST",
    "/worlds/import",
    who=Who.USER,
    status=201,
    query=("name",),
    upload_limit="archive_bytes",
    takes_request_id=True,
)
async def import_world(call: Call, request: Importing) -> Outcome[WorldView]:
    """Makes a new world from an archive. The caller owns it, and its PCs wait to be assigned."""
    return await import_archive(
        call.node,
        call.upload,
        call.actor,
        request.name,
        request_id=call.request_id,
        correlation_id=call.correlation_id,
    )
