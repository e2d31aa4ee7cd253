"""What a character has, counted the way the ledger counts it."""

from collections import Counter
from collections.abc import Mapping
from typing import Literal, NamedTuple

from msgspec import Struct

from worlds.core.pacing import counted, paced, paced_sorted
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.economy.wallet import Wallet, wallet_of
from worlds.table.entities.characters import Character
from worlds.table.entities.items import Item, inside, notices, outermost

Asset = Literal["item", "money", "stamps"]
Section = Literal["main", "factory", "trade"]


class Account(NamedTuple):
    """One thing that is counted. Items that are not in the catalogue count together, without a key."""

    asset: Asset
    section: Section
    item_key: str | None = None
    collection: str | None = None
    quality_level: str | None = None


PURSE, HELD, STAMPS = Account("money", "main"), Account("money", "trade"), Account("stamps", "main")


def ownership(state: State, item: Item) -> tuple[str, Section, bool] | None:
    """The character that has an item, the section it is in, and whether that character notices it."""
    holder = outermost(state, item.holder)
    if holder.character_id is None:
        return None
    noticed = notices(state, Sight(character_ids=frozenset((holder.id,))), item)
    return holder.id, holder.section or "main", noticed


def funds_of(state: State, character_id: str) -> dict[Account, int]:
    """Empty for a character that does not exist: money on a sheet that serves nobody is nobody's."""
    character = state.find(Character, character_id)
    if character is None:
        return {}
    wallet = wallet_of(state, character)
    return {PURSE: wallet.balance, HELD: wallet.held_amount, STAMPS: wallet.stamp_balance}


def holdings_of(state: State, character_id: str, *, unnoticed_too: bool) -> dict[Account, int]:
    totals = Counter(funds_of(state, character_id))
    for item in counted(inside(state, character_id)):
        owned = ownership(state, item)
        if owned and (unnoticed_too or owned[2]):
            account = Account("item", owned[1], item.item_key, item.collection, item.quality_level)
            totals[account] += item.quantity
    return +totals


class Balance(Struct):
    """All of one variant in one section. Things that are not in the catalogue have a null `item_key`."""

    item_key: str | None
    collection: str | None
    quality_level: str | None
    section: Section
    quantity: int


class Balances(Struct):
    balances: list[Balance]
    wallet: Wallet


def as_balances(totals: Mapping[Account, int], section: Section | None = None) -> Balances:
    balances = [
        Balance(account.item_key, account.collection, account.quality_level, account.section, totals[account])
        for account in paced(paced_sorted(totals, key=lambda account: [part or "" for part in account]))
        if account.asset == "item" and totals[account] and section in (None, account.section)
    ]
    return Balances(balances, Wallet(totals.get(PURSE, 0), totals.get(HELD, 0), totals.get(STAMPS, 0)))
