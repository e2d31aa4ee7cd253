"""Reading and changing a character's money and stamps. The caller emits the event."""

from msgspec import Struct

from worlds.characters.entities import SHEET, Character, served_by, sheet_of
from worlds.core.draft import Draft, guard
from worlds.core.errors import Conflict, Refusal
from worlds.core.projection import Scene
from worlds.core.state import State
from worlds.market.entities import AWAITED_BY


class Wallet(Struct):
    """`balance` can be spent; `held_amount` is set aside for purchases that await the GM."""

    balance: int
    held_amount: int
    stamp_balance: int


def wallet_of(state: State, character: Character) -> Wallet:
    sheet = sheet_of(state, character)
    held = sum(trade.price for trade in state.lookup(AWAITED_BY, character.id))
    return Wallet(sheet.purse, held, sheet.stamps)


def require_funds(state: State, character: Character, *, money: int = 0, stamps: int = 0) -> None:
    sheet = sheet_of(state, character)
    if (missing := money - sheet.purse) > 0:
        raise Refusal(402, "insufficient_balance", f"{sheet.name} has too little money.", missing=missing)
    if (missing := stamps - sheet.stamps) > 0:
        raise Refusal(402, "insufficient_stamps", f"{sheet.name} has too few stamps.", missing=missing)


def change_funds(draft: Draft, character: Character, *, money: int = 0, stamps: int = 0) -> None:
    """Adds or takes. Too little is 402, and more than a wallet holds is 409 `purse_full`."""
    require_funds(draft.world, character, money=-money, stamps=-stamps)
    sheet = sheet_of(draft.world, character)
    if stamps > 0 and sheet.stamps + stamps > draft.limits.quantity:
        message = f"A wallet holds at most {draft.limits.quantity:,} stamps."
        raise Conflict("purse_full", message, limit="quantity")
    draft.update(sheet, purse=sheet.purse + money, stamps=sheet.stamps + stamps)


def reward(draft: Draft, character: Character, *, money: int = 0, stamps: int = 0) -> tuple[int, int]:
    """Pays as much as the wallet takes, for a command that must not fail. Returns what was paid."""
    money = max(0, min(money, draft.limits.money - _wealth(draft.world, character)))
    stamps = max(0, min(stamps, draft.limits.quantity - sheet_of(draft.world, character).stamps))
    change_funds(draft, character, money=money, stamps=stamps)
    return money, stamps


def _wealth(state: State, character: Character) -> int:
    wallet = wallet_of(state, character)
    return wallet.balance + wallet.held_amount


@guard
def _no_purse_overflows(draft: Draft, scene: Scene) -> None:
    """Held money counts toward the limit, so that it always has room to come back."""
    for change in scene.entry.changes:
        if change.kind is SHEET and change.before and draft.rewound_to is None:
            character = served_by(scene.world, change.id)
            wealth = _wealth(scene.world, character) if character else 0
            if character and wealth > draft.limits.money and wealth > _wealth(scene.past, character):
                message = f"A purse holds at most {draft.limits.money:,}, with what is held for purchases."
                raise Conflict("purse_full", message, limit="money")
