"""Ledgers sum to what their characters have."""

from collections import Counter
from collections.abc import AsyncIterator

import msgspec
from sqlalchemy import select, union

from server.features.economy.books import Book, Totals, read_totals
from server.ops.audit.checks import StoredWorld, check
from server.storage.schema import daily_totals, ledger
from worlds.admin.invariants.registry import structural_faults
from worlds.economy.ledger.holdings import Account, holdings_of
from worlds.economy.ledger.posting import GM, PLAYER
from worlds.table.entities.characters import CHARACTER

READINGS = {GM: "ledger", PLAYER: "ledger as its player reads it"}
END_OF_TIME = 2**62


@check
async def ledgers_balance(world: StoredWorld) -> AsyncIterator[str]:
    state = world.state
    if any(structural_faults(state, world.entities)):
        return  # Belongings cannot be counted through broken references, which are reported by themselves.
    kept = (select(table.c.character_id).filter_by(world_id=state.id) for table in (ledger, daily_totals))
    character_ids = {
        *await world.connection.scalars(union(*kept)),
        *(each.id for each in state.all(CHARACTER)),
    }
    for character_id in sorted(character_ids):
        for reader, reading in READINGS.items():
            has = holdings_of(state, character_id, unnoticed_too=reader == GM)
            faults = [fault async for fault in _faults_of(world, Book(character_id, reader), has)]
            for fault in faults:
                yield f"character {character_id}'s {reading} {fault}"
            if faults:
                break


async def _faults_of(world: StoredWorld, book: Book, has: Totals) -> AsyncIterator[str]:
    stored = select(daily_totals.c.through, daily_totals.c.body).filter_by(**book.key)
    sums: Counter[Account] = Counter()
    after = -1
    for through, body in [*sorted(await world.connection.execute(stored)), (END_OF_TIME, None)]:
        for _, day in await book.days(world.connection, after, through):
            sums.update(day)
        after = through
        if body is not None and not _says(body, sums):
            yield f"has a daily total at {through} that is not the sum of its rows"
    for account in sorted(sums.keys() | has.keys(), key=str):
        if sums[account] != has.get(account, 0):
            what = "of an item" if account.asset == "item" else account.asset
            yield f"sums to {sums[account]} {what} in {account.section}, where it has {has.get(account, 0)}"


def _says(body: bytes, sums: Counter[Account]) -> bool:
    try:
        return Counter(read_totals(body)) == sums
    except msgspec.DecodeError:
        return False
