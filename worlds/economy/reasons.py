"""What the ledger says about why something changed hands."""

from typing import NamedTuple

from worlds.core.events import Event
from worlds.table.items.lids import LidEvent
from worlds.table.items.transfers import ItemTransferred


class Reason(NamedTuple):
    operation_type: str
    operation_id: str | None = None
    comment: str | None = None
    """Only GMs get it."""


class LedgerEvent(Event, frozen=True):
    """An event that gives its own reason. Any other is posted all the same, as a GM's adjustment."""

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        raise NotImplementedError


class ExchangeEvent(Event, frozen=True):
    """An event in which a character may both buy and sell. Goods in, or money out, is a purchase."""

    def reason_to(self, *, buy: bool) -> Reason:
        raise NotImplementedError


TRANSFER = Reason("transfer")
ADJUSTMENT = Reason("admin_adjustment")


def reason_of(event: Event, character_id: str, quantity_change: int, asset: str = "item") -> Reason:
    if type(event) is ItemTransferred or isinstance(event, LidEvent):
        return TRANSFER
    if isinstance(event, LedgerEvent):
        return event.reason_for(character_id, quantity_change)
    if isinstance(event, ExchangeEvent):
        return event.reason_to(buy=(quantity_change > 0) == (asset == "item"))
    return ADJUSTMENT
