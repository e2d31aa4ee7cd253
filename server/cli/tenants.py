"""The work of `worldkeep users` and `worldkeep worlds`."""

import asyncio
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from sqlalchemy import Row, select

from server.api.json_text import require_storable
from server.auth.accounts.service import Accounts
from server.auth.accounts.users import email_login
from server.cli.archive_files import find_world, world_infos
from server.cli.progress import progress, size_text
from server.cli.wiring import open_node
from server.features.hosting.removals import Removal, carry_out, pending_removals, request_removal, worlds_of
from server.node import POLL_SECONDS
from server.settings import Settings, StartupError
from server.storage import usage
from server.storage.database import Database
from server.storage.migrating import open_database
from server.storage.schema import users, worlds
from worlds.core.paging import from_microseconds
from worlds.table.entities.members import MEMBER
from worlds.table.entities.world import WorldInfo

PATIENCE_SECONDS = 300


async def table_of_worlds(settings: Settings) -> str:
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        sized = await _sized_worlds(database)
        async with database.read() as connection:
            emails = {
                row.id: row.email for row in await connection.execute(select(users.c.id, users.c.email))
            }
            played = {row.id: row.at for row in await connection.execute(select(worlds.c.id, worlds.c.at))}
    rows = [
        (
            info.id,
            size_text(size),
            _day(played[info.id]),
            emails.get(info.owner_user_id) or info.owner_user_id,
            info.name,
        )
        for info, size in sized
    ]
    return _table(("ID", "SIZE", "PLAYED", "OWNER", "NAME"), rows)


async def table_of_users(settings: Settings) -> str:
    sizes, counts = Counter[str](), Counter[str]()
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        for info, size in await _sized_worlds(database):
            sizes[info.owner_user_id] += size
            counts[info.owner_user_id] += 1
        async with database.read() as connection:
            found = (await connection.execute(select(users).order_by(users.c.created_at))).all()
    rows = [
        (
            *(user.id, size_text(sizes[user.id]), str(counts[user.id]), _day(user.created_at)),
            *("active" if user.disabled_at is None else "disabled", user.email or "-", user.display_name),
        )
        for user in sorted(found, key=lambda user: -sizes[user.id])
    ]
    return _table(("ID", "SIZE", "WORLDS", "JOINED", "STATE", "EMAIL", "NAME"), rows)


async def _sized_worlds(database: Database) -> list[tuple[WorldInfo, int]]:
    infos, sized = await world_infos(database), []
    with progress("Measuring") as report:
        for done, info in enumerate(infos):
            report(done, len(infos))
            if measurement := await usage.measure(database, info.id):
                sized.append((info, measurement.total))
    return sorted(sized, key=lambda each: -each[1])


def _day(microseconds: int) -> str:
    return str(from_microseconds(microseconds).date())


def _plain(text: str) -> str:
    """A stranger's name must not give orders to the operator's terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [list(map(_plain, row)) for row in (header, *rows)]
    widths = [min(40, max(map(len, column))) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


async def _find_user(database: Database, wanted: str) -> Row[Any]:
    require_storable({"user": wanted}, "", 1)
    # An id or an email that signs in comes first: a provider may report the same email for someone else.
    async with database.read() as connection:
        for which in (users.c.id == wanted, email_login(wanted).matches(), users.c.email == wanted.lower()):
            found = (await connection.execute(select(users).where(which).limit(2))).all()
            if len(found) == 1:
                return found[0]
    problem = "Several accounts have the email" if found else "No account has the email or id"
    raise StartupError(f"{problem} {_plain(wanted)}. `worldkeep users list` shows the ids.")


def _named(user: Row[Any]) -> str:
    return _plain(f"{user.display_name} ({user.email or user.id})")


async def set_disabled(settings: Settings, wanted: str, disabled: bool) -> str:
    """Returns the account's name."""
    async with open_database(settings.database_url, create=False) as database:
        user = await _find_user(database, wanted)
        await (await Accounts.open(database, settings)).set_disabled(user.id, disabled)
    return _named(user)


async def plan_removing_user(settings: Settings, wanted: str) -> tuple[Removal, str]:
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        user = await _find_user(database, wanted)
        owned = [info for info in await world_infos(database) if info.owner_user_id == user.id]
        others = len(await worlds_of(database, user.id, MEMBER)) - len(owned)
    lines = [
        f"This deletes the account of {_named(user)}.",
        f"Worlds that it owns, which are deleted for all their members: {len(owned)}.",
        *(f"  {info.id}  {_plain(info.name)}" for info in owned),
        f"Other worlds that it leaves, where its characters, messages and history stay: {others}.",
    ]
    return Removal("user", user.id), "\n".join(lines)


async def plan_removing_world(settings: Settings, wanted: str) -> tuple[Removal, str]:
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        info = await find_world(database, wanted)
    consequences = f"This deletes {_plain(info.name)} ({info.id}) with its history, chat and pictures."
    return Removal("world", info.id), consequences


async def remove(settings: Settings, removal: Removal) -> None:
    """A running SQLite server is the only writer of its worlds, so the work is left to it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    with progress("Deleting"), ExitStack() as held:
        async with open_database(settings.database_url, create=False) as database:
            if removal.kind == "user":
                await (await Accounts.open(database, settings)).set_disabled(removal.subject, True)
                # So that every node has stopped taking its commands before its worlds are counted.
                await asyncio.sleep(2 * POLL_SECONDS)
            await request_removal(database, removal)
            while not _may_write(database, held):
                await asyncio.sleep(0.1)
                if removal not in await pending_removals(database):
                    return
                if time.monotonic() > deadline:
                    raise StartupError("The server has not finished yet, and will go on trying. See its log.")
        async with open_node(settings, create=False) as node:
            await carry_out(node, removal)


def _may_write(database: Database, held: ExitStack) -> bool:
    try:
        held.enter_context(database.sole_server())
    except StartupError:
        return False
    return True
