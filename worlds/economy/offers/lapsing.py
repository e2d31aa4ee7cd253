"""Nothing is held for an offer. Instead it ends, in the same step as whatever makes it untrue."""

from collections.abc import Container

from msgspec import structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, identical
from worlds.core.hooks import hook
from worlds.core.pacing import spend
from worlds.core.paging import position
from worlds.core.state import State, World
from worlds.economy.market.buying import APPROVAL_TIME
from worlds.economy.offers.entities import OFFER, OFFER_TIME, Lapse, Offer, OfferSide, OfferStatus, offers_of
from worlds.economy.offers.events import OfferCancelled, announce
from worlds.table.entities.characters import Character
from worlds.table.entities.items import Item, outermost
from worlds.table.items.moving import can_take


def end(draft: Draft, offer: Offer, status: OfferStatus, reason: Lapse | None = None) -> Offer:
    return draft.update(offer, status=status, reason=reason, expires_at=None, closed_at=draft.now)


@hook
def offers_end_when_an_item_changes(draft: Draft, change: Change[Item]) -> None:
    """Every transfer comes here, so a world without offers is let go first."""
    world = draft.world
    # A rollback and an archive bring offers that already agree with their items.
    if not world.tables[OFFER] or draft.rewound_to or world.seq == 0:
        return
    end_offers_altered_by(draft, change)


def end_offers_altered_by(draft: Draft, change: Change[Item], spared_ids: Container[str] = ()) -> None:
    world, before, after = draft.world, change.before, change.after
    if before and after and identical(_as_offered(before), _as_offered(after)):
        return
    for item in filter(None, (before, after)):
        around, carrier_id = _with_its_containers(world, item)
        for offer in offers_of(world, carrier_id) if carrier_id else ():
            side = next(side for side in offer.sides if side.character_id == carrier_id)
            spend(1 + len(side.items))
            touched = any(each.item_id in around for each in side.items)
            if (touched and offer.id not in spared_ids) or (item.container and not _is_at_hand(world, side)):
                end(draft, offer, "cancelled", "item_changed")


def _as_offered(item: Item) -> tuple[object, ...]:
    """Without its secrets, which no player may see change, and without where on its owner it is."""
    holder, lid = item.holder, item.container
    open_to_view = structs.replace(
        item,
        holder=None,
        updated_at=None,
        secrets_updated_at=None,
        gm_notes=None,
        identity=None,
        key_cut=None,
        container=lid and structs.replace(lid, key_item_id=None, freeze_on_open="none"),
    )
    return open_to_view, holder.id, holder.section


def _with_its_containers(state: State, item: Item) -> tuple[set[str], str | None]:
    """Their ids, and the character that carries them. A container that is gone has a change of its own."""
    ids, holder = {item.id}, item.holder
    while holder.id not in ids and (container := state.find(Item, holder.id)):
        ids.add(container.id)
        holder = container.holder
    return ids, holder.character_id


def _is_at_hand(world: World, side: OfferSide) -> bool:
    owner = world.follow(Character, side.character_id)
    items = (world.find(Item, each.item_id) for each in side.items)
    return all(
        item and outermost(world, item.holder).id == owner.id and can_take(world, owner, item)
        for item in items
    )


@hook
def offers_end_when_a_party_leaves(draft: Draft, change: Change[Character]) -> None:
    for offer in offers_of(draft.world, change.id):
        if change.after is None or change.after.current_place_id != offer.place_id:
            end(draft, offer, "cancelled", "party_left")


@hook
def end_its_offers(draft: Draft, character: Character) -> None:
    for offer in sorted(offers_of(draft.world, character.id), key=position):
        announce(draft, OfferCancelled, end(draft, offer, "cancelled", "party_left"))


@hook
def time_out_offer(draft: Draft, offer: Offer) -> None:
    announce(draft, OfferCancelled, end(draft, offer, "cancelled", "timeout"))


@hook
def an_offer_brought_back_waits_anew(draft: Draft, change: Change[Offer]) -> None:
    """Its old deadline may have passed, and would undo the rollback at once."""
    offer = change.after
    if draft.rewound_to and offer and not offer.has_ended:
        deadline = draft.now + (APPROVAL_TIME if offer.status == "pending" else OFFER_TIME)
        if offer.expires_at != deadline:
            draft.update(offer, expires_at=deadline)
