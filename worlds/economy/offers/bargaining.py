"""Making an offer, answering it, and the swap itself. Nobody is bound to terms that they have not seen."""

from typing import Annotated

from msgspec import Meta, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid, Refusal
from worlds.core.inputs import Id, Input, InWorld, Money, Seq
from worlds.core.operations import Answer, Options, Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.economy.inventory.carrying import Portion, need_to_part_with
from worlds.economy.inventory.goods import bag_of
from worlds.economy.listings import TRADES_NEED_APPROVAL
from worlds.economy.market.buying import APPROVAL_TIME
from worlds.economy.offers import events
from worlds.economy.offers.entities import (
    MADE_BY,
    OFFER,
    OFFER_TIME,
    Offer,
    OfferedItem,
    OfferSide,
    OfferStatus,
    OfferView,
)
from worlds.economy.offers.events import announce
from worlds.economy.offers.lapsing import end
from worlds.economy.wallet import change_funds
from worlds.table.acting import choose_actor, controlled_character
from worlds.table.entities.characters import Character, are_together, name_of
from worlds.table.entities.holders import escrow
from worlds.table.entities.items import Item, outermost
from worlds.table.items.moving import move, require_quantity
from worlds.table.locks import require_unlocked

MOST_OPEN = 10
MOST_ITEMS = 100
Portions = Annotated[list[Portion], Meta(max_length=MOST_ITEMS)]
RULING: Options = {"recalls": lambda request: [request.offer_id]}
ANSWERING: Options = {**RULING, "who": Who.MEMBER, "scopes": ("npc_control",)}
ACCEPTING: Options = {**ANSWERING, "other_statuses": (202,)}


class NewOffer(InWorld, kw_only=True):
    """With `accept` false the goods are only shown, and cannot be taken until the maker accepts."""

    to_character_id: Id
    items: Portions = []
    money: Money = 0
    ask_money: Money = 0
    accept: bool = True
    actor_id: Id | None = None


class AtOffer(Input, kw_only=True):
    offer_id: Id


class OfferAnswer(AtOffer, kw_only=True):
    """`actor_id` says which party answers, for a caller who may speak for both."""

    actor_id: Id | None = None


class NewSide(OfferAnswer, kw_only=True):
    """`accept` binds the caller to both sides. `revision` is the one that it saw, and must be the latest."""

    items: Portions = []
    money: Money = 0
    accept: bool = True
    revision: Seq | None = None


class OfferAcceptance(OfferAnswer, kw_only=True):
    revision: Seq


@command("POST", "/worlds/{world_id}/offers", who=Who.MEMBER, scopes=("npc_control",), status=201)
def make_offer(draft: Draft, request: NewOffer) -> OfferView:
    """Offers a gift, a sale or a swap to a character in the same place. Nothing is held meanwhile."""
    world, other = draft.world, draft.need(Character, request.to_character_id)
    carriers = {outermost(world, draft.need(Item, each.item_id).holder).id for each in request.items}
    maker = choose_actor(
        draft,
        request.actor_id,
        lambda character: character.id != other.id,
        lambda character: character.id in carriers,
        lambda character: character.current_place_id == other.current_place_id,
    )
    if maker.id == other.id:
        raise Invalid("to_character_id", "A character cannot make itself an offer.")
    name = name_of(world, maker)
    if not are_together(maker, other):
        raise Forbidden(f"{name} can make an offer only to someone in the same place.")
    require_unlocked(draft, maker.id, other.id)
    if len(world.lookup(MADE_BY, maker.id)) >= MOST_OPEN:
        message = f"{name} has {MOST_OPEN} offers open already. Take one back first."
        raise Conflict("limit_reached", message, limit="open_offers")
    asked = OfferSide(other.id, name_of(world, other), money=request.ask_money)
    offer = draft.create(
        Offer,
        place_id=maker.current_place_id,
        sides=(_side_of(draft, maker, request.items, request.money), asked),
        acceptor_ids=(maker.id,) if request.accept else (),
        expires_at=draft.now + OFFER_TIME,
    )
    announce(draft, events.OfferCreated, offer, maker.id)
    return draft.view(OfferView, offer)


@query("/worlds/{world_id}/offers", who=Who.MEMBER, scopes=("read",))
def list_offers(reader: Reader, request: WorldPaging) -> Page[OfferView]:
    """The caller's offers that have not ended; all of them for a GM."""
    return reader.page(reader.candidates(OFFER), request)


@command("PUT", "/offers/{offer_id}/side", **ANSWERING)
def put_offer_side(draft: Draft, request: NewSide) -> OfferView:
    """Replaces what the caller gives. That is a new revision, which the other party has yet to accept."""
    offer = _need_offer(draft, request, "open")
    party = _one_of(draft, _parties_of_caller(draft, offer, request))
    require_unlocked(draft, party.id)
    _require_latest(offer, request.revision)
    own = _side_of(draft, party, request.items, request.money)
    sides = tuple(own if side.character_id == party.id else side for side in offer.sides)
    acceptor_ids = (party.id,) if request.accept else ()
    offer = draft.update(offer, sides=sides, acceptor_ids=acceptor_ids, revision=offer.revision + 1)
    announce(draft, events.OfferUpdated, offer, party.id)
    return draft.view(OfferView, offer)


@command("POST", "/offers/{offer_id}/accept", **ACCEPTING)
def accept_offer(draft: Draft, request: OfferAcceptance) -> Answer[OfferView]:
    """The second acceptance completes the offer. Where trades need approval, it is 202 and awaits the GM.

    Whoever has accepted the latest revision already changes nothing by doing so again.
    """
    offer = _need_offer(draft, request, "open", "pending")
    parties = _parties_of_caller(draft, offer, request)
    require_unlocked(draft, *(side.character_id for side in offer.sides))
    _require_latest(offer, request.revision)
    awaited = [party for party in parties if party.id not in offer.acceptor_ids]
    if awaited and not offer.acceptor_ids:
        party = _one_of(draft, awaited)
        offer = draft.update(offer, acceptor_ids=(party.id,))
        announce(draft, events.OfferUpdated, offer, party.id)
    elif awaited:
        (party,) = awaited
        offer = structs.replace(offer, acceptor_ids=(*offer.acceptor_ids, party.id))
        completed = _swap(draft, offer, party.id)
        if TRADES_NEED_APPROVAL.of(draft.world):
            # The swap was only tried, so that the GM is not asked about one that cannot be made.
            draft.discard()
            offer = draft.update(offer, status="pending", expires_at=draft.now + APPROVAL_TIME)
            announce(draft, events.OfferAccepted, offer, party.id)
        else:
            offer = completed
    return Answer(202 if offer.status == "pending" else 200, draft.view(OfferView, offer))


@command("POST", "/offers/{offer_id}/decline", **ANSWERING)
def decline_offer(draft: Draft, request: OfferAnswer) -> OfferView:
    """Either party ends the offer, also while it awaits the GM."""
    offer = _need_offer(draft, request, "open", "pending")
    party = _parties_of_caller(draft, offer, request)[-1]
    require_unlocked(draft, party.id)
    offer = end(draft, offer, "declined")
    announce(draft, events.OfferDeclined, offer, party.id)
    return draft.view(OfferView, offer)


@command("POST", "/offers/{offer_id}/approve", **RULING)
def approve_offer(draft: Draft, request: AtOffer) -> OfferView:
    """Completes a pending offer, even if a bag has filled since. Doing it twice is harmless."""
    offer = _need_offer(draft, request, "pending", "completed")
    return draft.view(OfferView, offer if offer.has_ended else _swap(draft, offer, None, overflow=True))


@command("POST", "/offers/{offer_id}/reject", **RULING)
def reject_offer(draft: Draft, request: AtOffer) -> OfferView:
    """Ends an offer by the GM's ruling. Doing it twice is harmless."""
    offer = _need_offer(draft, request, "open", "pending", "rejected")
    if not offer.has_ended:
        offer = end(draft, offer, "rejected")
        announce(draft, events.OfferRejected, offer)
    return draft.view(OfferView, offer)


def _need_offer(draft: Draft, request: AtOffer, *statuses: OfferStatus) -> Offer:
    offer = draft.need(Offer, request.offer_id)
    if offer.status in statuses:
        return offer
    if offer.has_ended:
        raise Conflict("offer_closed", f"The offer was {offer.status}.", status=offer.status)
    if offer.status == "pending":
        raise Conflict("trade_in_progress", "The offer awaits the GM.")
    raise Conflict("not_accepted", "The offer has not been accepted yet.")


def _parties_of_caller(draft: Draft, offer: Offer, request: OfferAnswer) -> list[Character]:
    named = None if request.actor_id is None else controlled_character(draft, request.actor_id).id
    parties = [
        draft.world.follow(Character, side.character_id)
        for side in offer.sides
        if named in (None, side.character_id)
        and (draft.authoring or side.character_id in draft.sight.character_ids)
    ]
    if not parties:
        raise Forbidden("Only a party to an offer may answer it.")
    return parties


def _one_of(draft: Draft, parties: list[Character]) -> Character:
    """A GM who does not say speaks for the party that nobody plays."""
    if draft.authoring:
        parties = [party for party in parties if party.user_id is None] or parties
    if len(parties) > 1:
        choices = [party.id for party in parties]
        raise Invalid("actor_id", "Say whose side this is, with actor_id.", choices=choices)
    return parties[0]


def _require_latest(offer: Offer, revision: int | None) -> None:
    if revision not in (None, offer.revision):
        raise Conflict("offer_changed", "The offer has changed. Look at it again.", revision=offer.revision)


def _side_of(draft: Draft, owner: Character, portions: list[Portion], money: int) -> OfferSide:
    ids, offered = [portion.item_id for portion in portions], []
    for index, portion in enumerate(portions):
        item = around = need_to_part_with(draft, owner, portion.item_id)
        quantity = portion.quantity or item.quantity
        require_quantity(item, quantity)
        if ids.index(item.id) != index:
            raise Invalid(f"items[{index}].item_id", f"{item.name} is in the offer twice.")
        while container := draft.world.find(Item, around.holder.id):
            if container.id in ids:
                raise Invalid(f"items[{index}].item_id", f"{item.name} already goes with {container.name}.")
            around = container
        offered.append(OfferedItem(item.id, item.name, quantity))
    return OfferSide(owner.id, name_of(draft.world, owner), tuple(offered), money)


def _swap(draft: Draft, offer: Offer, actor_id: str | None, *, overflow: bool = False) -> Offer:
    world = draft.world
    pairs = (offer.sides, offer.sides[::-1])
    for giver, taker in sorted(pairs, key=lambda pair: pair[1].money - pair[0].money):
        try:
            change_funds(draft, world.follow(Character, giver.character_id), money=taker.money - giver.money)
        except Refusal as refusal:
            if not (draft.sight.sees_all or giver.character_id in draft.sight.character_ids):
                # How much is missing would tell what the other party has.
                refusal.details.pop("missing", None)
            refusal.details["character_id"] = giver.character_id
            raise
    # Everything is set aside before anything arrives, so that the room which the swap frees counts.
    set_aside = []
    for giver, taker in pairs:
        for each in giver.items:
            item, aside = world.follow(Item, each.item_id), escrow(giver.character_id, "trade")
            set_aside.append((move(draft, item, aside, quantity=each.quantity).item.id, taker.character_id))
    for item_id, taker_id in set_aside:
        move(draft, world.follow(Item, item_id), bag_of(taker_id), out_of_escrow=True, overflow=overflow)
    offer = end(draft, offer, "completed")
    announce(draft, events.OfferCompleted, offer, actor_id)
    return offer
