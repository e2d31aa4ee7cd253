"""Export and import for the operator, who names worlds and owners and needs no account."""

from datetime import UTC, datetime
from pathlib import Path
from typing import IO

import msgspec
from sqlalchemy import select

from server.api.inputs import read_request
from server.api.json_text import require_storable
from server.auth.accounts.users import email_login
from server.cli.wiring import open_node
from server.features.archives import routes
from server.features.archives.exporting import write_archive
from server.features.archives.importing import import_archive
from server.features.registry import OPERATIONS
from server.settings import Settings, StartupError
from server.storage.codec import decode_entity
from server.storage.database import Database
from server.storage.migrating import open_database
from server.storage.progress import Progress
from server.storage.schema import entities, users, worlds
from worlds.admin.world.view import WORLD
from worlds.core.limits import MIB
from worlds.core.seats import Actor
from worlds.table.entities.world import WorldInfo

CHOICES_SHOWN = 20


async def export_to_file(settings: Settings, world: str, path: Path, progress: Progress) -> int:
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        world_id = (await find_world(database, world)).id
        with path.open("wb") as file:
            return await write_archive(database, world_id, datetime.now(UTC), file, progress)


async def world_infos(database: Database) -> list[WorldInfo]:
    query = select(entities.c.body).join(worlds, worlds.c.id == entities.c.id).order_by(entities.c.created_at)
    async with database.read() as connection:
        infos = [decode_entity(WORLD.name, body) for body in await connection.scalars(query)]
    return [info for info in infos if isinstance(info, WorldInfo)]


async def find_world(database: Database, wanted: str) -> WorldInfo:
    infos = {info.id: info for info in await world_infos(database)}
    names = {key: info.name for key, info in infos.items()}
    found = [wanted] if wanted in names else [key for key, name in names.items() if name == wanted]
    if len(found) == 1:
        return infos[found[0]]
    problem = "Several worlds have that name. Give an id:" if found else "No world has that id or name."
    choices = [f"  {key}  {names[key]!r}" for key in (found or list(names))[:CHOICES_SHOWN]]
    raise StartupError("\n".join([problem, *choices]))


async def import_from_file(settings: Settings, file: IO[bytes], owner: str | None, name: str | None) -> str:
    """Returns the new world's id."""
    given = {"name": name, "owner": owner}
    require_storable(given, "", 1)
    read_request(OPERATIONS[routes.import_world.__name__], {"name": name}, settings.limits)
    data = bytearray()
    while len(data) <= settings.limits.archive_bytes and (chunk := file.read(MIB)):
        data += chunk
    async with open_node(settings, create=False) as node:
        outcome = await import_archive(node, bytes(data), await _find_owner(node.database, owner), name)
    answer: dict[str, str] = msgspec.json.decode(outcome.body)
    if outcome.status >= 400:
        raise StartupError(answer["message"])
    return answer["id"]


async def _find_owner(database: Database, owner: str | None) -> Actor:
    query = select(users.c.id, users.c.display_name).limit(2)
    if owner is not None:
        query = query.where(email_login(owner).matches() | (users.c.id == owner))
    async with database.read() as connection:
        found = (await connection.execute(query)).all()
    if len(found) == 1:
        return Actor("user", found[0].id, found[0].display_name)
    if found:
        raise StartupError("Say who gets the world, with --owner EMAIL.")
    missing = f"No account has the email or id {owner}." if owner else "This server has no account to own it."
    raise StartupError(f"{missing} `worldkeep create-account` makes one.")
