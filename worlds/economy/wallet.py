"""A character's money and stamps: reading them, changing them, and paying someone."""

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.entities import Change
from worlds.core.errors import Conflict, Forbidden, Invalid, Refusal
from worlds.core.events import Event, event
from worlds.core.hooks import hook
from worlds.core.inputs import Id, Sum
from worlds.core.operations import Who, command, query
from worlds.core.projection import Scene, Witness
from worlds.core.reader import Reader
from worlds.core.state import State
from worlds.economy.listings import AWAITED_BY
from worlds.economy.reasons import TRANSFER, LedgerEvent, Reason
from worlds.table.acting import act_as, own_character
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import Character, Sheet, are_together, name_of, served_by, sheet_of
from worlds.table.locks import require_unlocked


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
    money = max(0, min(money, room_in_purse(draft, character)))
    stamps = max(0, min(stamps, draft.limits.quantity - sheet_of(draft.world, character).stamps))
    change_funds(draft, character, money=money, stamps=stamps)
    return money, stamps


def room_in_purse(draft: Draft, character: Character) -> int:
    return draft.limits.money - _wealth(draft.world, character)


def _wealth(state: State, character: Character) -> int:
    wallet = wallet_of(state, character)
    return wallet.balance + wallet.held_amount


@hook
def no_purse_overflows(draft: Draft, scene: Scene, change: Change[Sheet]) -> None:
    """Held money counts toward the limit, so that it always has room to come back."""
    if change.before and draft.rewound_to is None and (character := served_by(scene.world, change.id)):
        wealth = _wealth(scene.world, character)
        if wealth > draft.limits.money and wealth > _wealth(scene.past, character):
            message = f"A purse holds at most {draft.limits.money:,}, with what is held for purchases."
            raise Conflict("purse_full", message, limit="money")


@event("payment.made")
class PaymentMade(LedgerEvent, frozen=True):
    """One character paid another. Onlookers are not told, and a party out of sight is null."""

    from_character_id: str | None
    from_name: str | None
    to_character_id: str | None
    to_name: str | None
    amount: int

    def shown_to(self, witness: Witness) -> Event:
        payer, payee = witness.if_seen(self.from_character_id), witness.if_seen(self.to_character_id)
        return PaymentMade(payer, payer and self.from_name, payee, payee and self.to_name, self.amount)

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        other = f"To {self.to_name}" if quantity_change < 0 else f"From {self.from_name}"
        return TRANSFER._replace(comment=other)


class Payment(AtCharacter, kw_only=True):
    to_character_id: Id
    amount: Sum


class Paid(Struct):
    """`wallet` is the payer's, afterwards."""

    seq: int
    from_character_id: str
    to_character_id: str
    amount: int
    wallet: Wallet


@query("/characters/{character_id}/wallet", who=Who.MEMBER, scopes=("read",))
def get_wallet(reader: Reader, request: AtCharacter) -> Wallet:
    """A character's money and stamps."""
    return wallet_of(reader.world, own_character(reader, request.character_id))


@command("POST", "/characters/{character_id}/payments", who=Who.MEMBER, scopes=("npc_control",))
def pay(draft: Draft, request: Payment) -> Paid:
    """Pays a character in the same place. A GM may have anyone pay anyone."""
    world = draft.world
    payer, payee = act_as(draft, request.character_id), draft.need(Character, request.to_character_id)
    if payee.id == payer.id:
        raise Invalid("to_character_id", "A character cannot pay itself.")
    if not (are_together(payer, payee) or draft.authoring):
        raise Forbidden(f"{name_of(world, payer)} can pay only someone in the same place.")
    require_unlocked(draft, payee.id)
    change_funds(draft, payer, money=-request.amount)
    change_funds(draft, payee, money=request.amount)
    draft.emit(PaymentMade(payer.id, name_of(world, payer), payee.id, name_of(world, payee), request.amount))
    return Paid(world.seq, payer.id, payee.id, request.amount, wallet_of(world, payer))
