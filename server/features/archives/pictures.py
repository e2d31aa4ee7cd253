"""A world's pictures as lines of an archive. They follow the entities."""

from collections.abc import AsyncIterator
from typing import Annotated

from msgspec import Meta, Struct
from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from server.features.archives.format import Line
from server.features.pictures.formats import LARGEST_STORED_BYTES, WEBP, begins_like
from server.storage.codec import encode
from server.storage.schema import pictures
from worlds.admin.pictures import SALT_BYTES, PictureRow, picture_row
from worlds.core.errors import Invalid
from worlds.core.inputs import Time
from worlds.core.paging import from_microseconds, to_microseconds

PICTURE = "picture"
WebP = Annotated[bytes, Meta(max_length=LARGEST_STORED_BYTES)]


class ArchivedPicture(Struct, forbid_unknown_fields=True):
    id: str
    created_at: Time
    salt: Annotated[bytes, Meta(min_length=SALT_BYTES, max_length=SALT_BYTES)]
    thumbnail: WebP
    body: WebP

    def row(self, world_id: str) -> PictureRow:
        if not (begins_like(WEBP, self.body) and begins_like(WEBP, self.thumbnail)):
            raise Invalid("body", "the picture is not WebP.")
        if not 1970 <= self.created_at.year < 9000:
            raise Invalid("created_at", "created_at lies outside the years 1970 to 8999.")
        row = picture_row(
            world_id, None, to_microseconds(self.created_at), self.salt, self.thumbnail, self.body
        )
        if row.id != self.id:
            raise Invalid("id", "the picture is not the one that its id names.")
        return row


async def picture_lines(connection: AsyncConnection, world_id: str) -> AsyncIterator[bytes]:
    query = select(pictures).where(pictures.c.world_id == world_id).order_by(pictures.c.id)
    async with connection.stream(query.execution_options(yield_per=4)) as result:
        async for row in result:
            at = from_microseconds(row.created_at)
            yield (
                encode(Line(PICTURE, ArchivedPicture(row.id, at, row.salt, row.thumbnail, row.body))) + b"\n"
            )
