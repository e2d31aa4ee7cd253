"""What happens to an offer. Only its parties and GMs hear of it."""

from worlds.core.draft import Draft
from worlds.core.events import Event, event
from worlds.core.projection import Witness
from worlds.economy.offers.entities import Lapse, Offer, OfferSide
from worlds.economy.reasons import TRANSFER, ExchangeEvent, Reason


class OfferEvent(ExchangeEvent, frozen=True):
    offer_id: str
    revision: int
    sides: tuple[OfferSide, ...]
    actor_id: str | None
    """The party who did it, if one did."""
    reason: Lapse | None
    acceptor_ids: tuple[str, ...]
    """The parties who have accepted this revision."""

    def addressed_to(self, witness: Witness) -> bool:
        return witness.saw_after(self.offer_id)

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw_after(self.offer_id) else None

    def reason_to(self, *, buy: bool) -> Reason:
        if all(side.items or side.money for side in self.sides):
            return Reason("trade_purchase" if buy else "trade_sale", self.offer_id)
        return TRANSFER._replace(operation_id=self.offer_id)


@event("offer.created")
class OfferCreated(OfferEvent, frozen=True):
    """One character made another an offer."""


@event("offer.updated")
class OfferUpdated(OfferEvent, frozen=True):
    """A party replaced its side, or was the first to accept a revision."""


@event("offer.accepted")
class OfferAccepted(OfferEvent, frozen=True):
    """Both parties agree, and the offer awaits the GM."""


@event("offer.completed")
class OfferCompleted(OfferEvent, frozen=True):
    """All that was offered changed hands."""


@event("offer.declined")
class OfferDeclined(OfferEvent, frozen=True):
    """A party turned the offer down, or took it back."""


@event("offer.rejected")
class OfferRejected(OfferEvent, frozen=True):
    """The GM ruled against the offer."""


@event("offer.cancelled")
class OfferCancelled(OfferEvent, frozen=True):
    """The offer ran out of time, or a party is gone. One that another event ends only leaves the snapshot."""


def announce(draft: Draft, happened: type[OfferEvent], offer: Offer, actor_id: str | None = None) -> None:
    draft.emit(happened(offer.id, offer.revision, offer.sides, actor_id, offer.reason, offer.acceptor_ids))
