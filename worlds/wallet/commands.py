"""Reading a wallet, and paying from it."""

from typing import Annotated

from msgspec import Meta, Struct

from worlds.characters.acting import act_as, own_character
from worlds.characters.commands import AtCharacter
from worlds.characters.entities import Character, name_of
from worlds.core.draft import Draft
from worlds.core.errors import Forbidden, Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, limited
from worlds.core.operations import Who, command, query
from worlds.core.projection import Witness
from worlds.core.reader import Reader
from worlds.ledger.reasons import TRANSFER, LedgerEvent, Reason
from worlds.locks.guarding import require_unlocked
from worlds.wallet.purses import Wallet, change_funds, wallet_of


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
    amount: Annotated[int, Meta(ge=1), limited("money", "maximum")]


class Paid(Struct):
    """`wallet` is the payer's, afterwards."""

    seq: int
    from_character_id: str
    to_character_id: str
    amount: int
    wallet: Wallet


@query("/characters/{character_id}/wallet", who=Who.MEMBER, scopes=("read",))
def get_wallet(reader: Reader, order: AtCharacter) -> Wallet:
    """A character's money and stamps."""
    return wallet_of(reader.world, own_character(reader, order.character_id))


@command("POST", "/characters/{character_id}/payments", who=Who.MEMBER, scopes=("npc_control",))
def pay(draft: Draft, order: Payment) -> Paid:
    """Pays a character in the same place. A GM may have anyone pay anyone."""
    world = draft.world
    payer, payee = act_as(draft, order.character_id), draft.need(Character, order.to_character_id)
    if payee.id == payer.id:
        raise Invalid("to_character_id", "A character cannot pay itself.")
    together = payer.current_place_id is not None and payer.current_place_id == payee.current_place_id
    if not (together or draft.authoring):
        raise Forbidden(f"{name_of(world, payer)} can pay only someone in the same place.")
    require_unlocked(draft, payee.id)
    change_funds(draft, payer, money=-order.amount)
    change_funds(draft, payee, money=order.amount)
    draft.emit(PaymentMade(payer.id, name_of(world, payer), payee.id, name_of(world, payee), order.amount))
    return Paid(world.seq, payer.id, payee.id, order.amount, wallet_of(world, payer))
