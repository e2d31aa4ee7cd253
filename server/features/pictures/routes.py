"""Uploading, listing, deleting and serving pictures."""

import hmac
import re
from datetime import datetime
from functools import partial
from typing import Annotated

from msgspec import Meta, Struct
from sqlalchemy import ColumnElement, delete, func, insert, select
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.hosting.quotas import Quotas
from server.features.pictures.encoder import PictureEncoder
from server.storage.database import Database
from server.storage.schema import entities, pictures, worlds
from worlds.admin.pictures import (
    ID_LENGTH,
    SALT_BYTES,
    PictureClaim,
    PictureRow,
    UploadedPicture,
    claim_picture,
    is_player,
    picture_row,
    picture_url,
    require_uploader,
)
from worlds.core.errors import NotFound, Refusal
from worlds.core.inputs import Id, InWorld
from worlds.core.limits import MIB, Limits
from worlds.core.operations import Deleted, Who
from worlds.core.paging import from_microseconds, to_microseconds

PICTURES = "/worlds/{world_id}/pictures"
# A tiny picture counts as this much, which bounds their number too.
LEAST_COUNTED_BYTES = 20 * 1024
HEADERS = {
    # The address is the secret, so no shared cache may keep it. Its bytes never change.
    "Cache-Control": "private, max-age=31536000, immutable",
    "Content-Security-Policy": "default-src 'none'; sandbox",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}


class AtPicture(InWorld, kw_only=True):
    picture_id: Id


class StoredPicture(Struct):
    id: str
    url: str
    size: Annotated[int, Meta(description="In bytes, with its thumbnail.")]
    created_at: datetime


class StoredPictures(Struct):
    items: list[StoredPicture]


@service(
    "POST",
    PICTURES,
    who=Who.MEMBER,
    scopes=("write",),
    status=201,
    upload_limit="picture_bytes",
    takes_request_id=True,
)
async def upload_picture(call: Call, request: InWorld) -> Outcome[UploadedPicture]:
    """Stores a PNG, JPEG, WebP or GIF, sent as the body. A file that a caller repeats is stored once."""
    node, reader = call.node, await call.read()
    require_uploader(reader)
    by_player = is_player(reader)
    encoded = await node.feature(PictureEncoder).encode(call.upload)
    owner = f"picture\0{request.world_id}\0{call.actor.id}".encode()
    salt = hmac.digest(node.accounts.secret, owner, "sha256")[:SALT_BYTES]
    now = to_microseconds(node.engine.environment.now())
    row = picture_row(request.world_id, call.actor.id, now, salt, encoded.thumbnail, encoded.body)
    outcome = await call.run(claim_picture, PictureClaim(world_id=request.world_id, picture_id=row.id))
    # Also on a replay, as the first try may have ended between the receipt and the row.
    if outcome.status < 400:
        await _store(node.database, row, node.settings.limits, by_player, node.feature(Quotas))
    return outcome


async def _store(
    database: Database, row: PictureRow, limits: Limits, by_player: bool, quotas: Quotas
) -> None:
    in_world = pictures.c.world_id == row.world_id
    bounds = [("world_picture_bytes", "This world's pictures", in_world)]
    if by_player:
        own = in_world & (pictures.c.uploader_id == row.uploader_id)
        bounds.append(("player_picture_bytes", "Your pictures in this world", own))
    async with database.write() as connection:
        # Every writer takes this lock, so neither another upload nor the world's deletion can come between.
        await connection.execute(select(worlds.c.id).where(worlds.c.id == row.world_id).with_for_update())
        if not await connection.scalar(select(entities.c.id).where(entities.c.id == row.world_id)):
            raise NotFound
        if await connection.scalar(select(pictures.c.id).where(in_world, pictures.c.id == row.id)):
            return
        for limit, whose, counted in bounds:
            totals = select(func.coalesce(func.sum(pictures.c.size), 0), func.count()).where(counted)
            size, count = (await connection.execute(totals)).one()
            maximum = getattr(limits, limit)
            if max(size + row.size, (count + 1) * LEAST_COUNTED_BYTES) > maximum:
                advice = "A GM can delete some in the world's settings."
                message = f"{whose} may take {maximum / MIB:.3g} MiB, and this one does not fit. {advice}"
                raise Refusal(413, "too_large", message, limit=limit, maximum=maximum)
        quotas.admit_upload(row.world_id, row.size)
        await connection.execute(insert(pictures).values(row._asdict()))


async def _within_reach(call: Call, world_id: str) -> ColumnElement[bool]:
    """A GM's pictures may be secrets, so a player reaches only their own."""
    in_world = pictures.c.world_id == world_id
    return in_world & (pictures.c.uploader_id == call.actor.id) if is_player(await call.read()) else in_world


@service("GET", PICTURES, who=Who.MEMBER, scopes=("write",))
async def list_pictures(call: Call, request: InWorld) -> StoredPictures:
    """The world's pictures, newest first. A player gets those that they uploaded."""
    query = select(pictures.c.id, pictures.c.size, pictures.c.created_at)
    query = query.where(await _within_reach(call, request.world_id))
    async with call.node.database.read() as connection:
        rows = await connection.execute(query.order_by(pictures.c.created_at.desc(), pictures.c.id))
    return StoredPictures(
        [StoredPicture(key, picture_url(key), size, from_microseconds(at)) for key, size, at in rows]
    )


@service("DELETE", PICTURES + "/{picture_id}", who=Who.MEMBER, scopes=("write",))
async def delete_picture(call: Call, request: AtPicture) -> Deleted:
    """Deletes a picture for good: no rollback brings it back. What still names it shows its stand-in."""
    query = delete(pictures).where(await _within_reach(call, request.world_id))
    async with call.node.database.write() as connection:
        if not (await connection.execute(query.where(pictures.c.id == request.picture_id))).rowcount:
            raise NotFound
    call.node.feature(Quotas).note_change(request.world_id)
    return Deleted(request.picture_id)


def picture_routes(database: Database) -> list[Route]:
    """They ask for no sign-in, as an `<img>` cannot refresh one: whoever was told the address may look."""

    async def serve(column: str, request: Request) -> Response:
        picture_id = request.path_params["picture_id"]
        if not re.fullmatch(f"[0-9a-f]{{{ID_LENGTH}}}", picture_id):
            raise NotFound
        query = select(pictures.c[column]).where(pictures.c.id == picture_id).limit(1)
        async with database.read() as connection:
            content = await connection.scalar(query)
        if content is None:
            raise NotFound
        return Response(content, headers=HEADERS, media_type="image/webp")

    path = picture_url("{picture_id}")
    return [Route(path, partial(serve, "body")), Route(f"{path}/thumbnail", partial(serve, "thumbnail"))]
