"""Writes a world as it was at one moment, while play goes on."""

import asyncio
import gzip
from collections.abc import Iterable
from datetime import datetime
from typing import IO

from sqlalchemy import Row, func, select

from server.features.archives.format import FORMAT, VERSION, Header, Line
from server.features.archives.pictures import picture_lines
from server.storage.codec import decode_entity, encode
from server.storage.database import Database
from server.storage.progress import Progress, unreported
from server.storage.records import ROWS_PER_READ
from server.storage.schema import entities, pictures
from worlds.admin.archives.references import Anonymiser
from worlds.core.errors import NotFound
from worlds.registry import KINDS

_anonymous = Anonymiser()


async def write_archive(
    database: Database, world_id: str, now: datetime, file: IO[bytes], progress: Progress = unreported
) -> int:
    """Returns the archive's unpacked size, which is what the limit on imports counts."""
    kinds = [name for name, kind in KINDS.items() if kind.archived]
    wanted = entities.c.world_id == world_id, entities.c.kind.in_(kinds)
    query = select(entities.c.kind, entities.c.body).where(*wanted)
    async with database.read(world_id=world_id) as connection:
        count = await connection.scalar(select(func.count()).where(*wanted))
        if not count:
            raise NotFound
        picture_count = await connection.scalar(select(func.count()).where(pictures.c.world_id == world_id))
        header = Header(
            format=FORMAT,
            version=VERSION,
            world_id=world_id,
            exported_at=now,
            entities=count,
            pictures=picture_count or 0,
        )
        done, total = 0, header.entities + header.pictures
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) as packed:
            size = packed.write(encode(header) + b"\n")
            async with connection.stream(query.order_by(entities.c.created_at, entities.c.id)) as result:
                async for rows in result.partitions(ROWS_PER_READ):
                    size += await asyncio.to_thread(_write_lines, packed, rows)
                    progress(done := done + len(rows), total)
            async for line in picture_lines(connection, world_id):
                size += await asyncio.to_thread(packed.write, line)
                progress(done := done + 1, total)
    return size


def _write_lines(packed: gzip.GzipFile, rows: Iterable[Row[str, bytes]]) -> int:
    lines = (encode(Line(kind, _anonymous(decode_entity(kind, body)))) + b"\n" for kind, body in rows)
    return packed.write(b"".join(lines))
