"""Offers as they are stored and shown. Only those that have not ended are kept in memory."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from datetime import datetime, timedelta
from operator import attrgetter
from typing import Any, Literal

from msgspec import Struct, structs

from worlds.core.entities import E, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.pacing import BYTES_PER_STEP, encode, paced, paced_sorted, spend
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import ITEM, PLAIN_SIGHT, Item, held_by, view_item

OfferStatus = Literal["open", "pending", "completed", "declined", "cancelled", "rejected"]
Lapse = Literal["item_changed", "party_left", "timeout"]
OFFER_TIME = timedelta(hours=1)
# How much of what is inside its containers one side lists. An offer is always sent whole.
CONTENTS_BYTES = 1024 * 1024


class OfferedItem(Struct, frozen=True):
    item_id: str
    name: str
    quantity: int


class OfferSide(Struct, frozen=True):
    """What one character gives."""

    character_id: str
    name: str
    items: tuple[OfferedItem, ...] = ()
    money: int = 0


class Offer(Entity, frozen=True, kw_only=True):
    """Until it ends, both parties stand in its place, and each offered item is as it was when offered."""

    place_id: str
    sides: tuple[OfferSide, ...]
    """Two, the maker's first."""
    acceptor_ids: tuple[str, ...] = ()
    """The parties who have accepted the latest revision."""
    revision: int = 1
    status: OfferStatus = "open"
    reason: Lapse | None = None
    expires_at: datetime | None = None
    closed_at: datetime | None = None

    @property
    def has_ended(self) -> bool:
        return self.status not in ("open", "pending")


class OfferedItemView(Struct, omit_defaults=True):
    """An item as it would look on the floor. Of an ended offer, only the first three fields are kept.

    `more_contents` counts the things in sight, directly inside it, that `contents` had no room for.
    """

    item_id: str
    name: str
    quantity: int
    type: str | None = None
    description: str | None = None
    avatar_url: str | None = None
    icon: str | None = None
    item_key: str | None = None
    collection: str | None = None
    quality_level: str | None = None
    metadata: dict[str, Any] = {}
    capacities: list[dict[str, Any]] = []
    money: int | None = None
    is_closed: bool = False
    contents: "list[OfferedItemView]" = []
    more_contents: int = 0


class OfferSideView(Struct):
    character_id: str
    name: str
    items: list[OfferedItemView]
    money: int
    accepted: bool


class OfferView(Struct):
    """`sides` has the maker's first. It is `pending` while it awaits the GM. `reason` says why it lapsed."""

    id: str
    world_id: str
    status: OfferStatus
    revision: int
    sides: list[OfferSideView]
    reason: Lapse | None
    created_at: datetime
    expires_at: datetime | None
    closed_at: datetime | None


class _WithItemDropped(State):
    """A world in which one item lies on a floor, so that the one rule of sight says what shows of it."""

    __slots__ = ("_state", "id", "item")

    def __init__(self, state: State, offered: OfferedItem, place_id: str) -> None:
        self.id, self._state = state.id, state
        self.item = structs.replace(
            state.follow(Item, offered.item_id),
            holder=Holder("place", place_id),
            visibility=PLAIN_SIGHT,
            quantity=offered.quantity,
        )

    def get(self, entity_id: str) -> Entity | None:
        return self.item if entity_id == self.item.id else self._state.get(entity_id)

    def all(self, kind: Kind[E]) -> Collection[E]:
        return self._state.all(kind)

    def lookup(self, index: Index[E], key: Hashable) -> Collection[E]:
        return self._state.lookup(index, key)


_SHOWN_AS_THEY_ARE = set(OfferedItemView.__struct_fields__).difference(
    ("item_id", "icon", "is_closed", "contents", "more_contents")
)


class _ItemViewer:
    """Shows one offered item, with no more of its contents than about `room` bytes."""

    def __init__(self, state: State, sight: Sight, offer: Offer, room: int) -> None:
        self._state, self._sight, self._offer = state, sight, offer
        self._room = room

    def view(self, offered: OfferedItem) -> OfferedItemView:
        if not self._offer.has_ended:
            floor = _WithItemDropped(self._state, offered, self._offer.place_id)
            if view := self._without_contents(floor, floor.item):
                return self._filled(floor, view)
        return OfferedItemView(offered.item_id, offered.name, offered.quantity)

    def _without_contents(self, floor: State, item: Item) -> OfferedItemView | None:
        if (seen := view_item(floor, self._sight, item)) is None:
            return None
        return OfferedItemView(
            seen.id,
            **{name: getattr(seen, name) for name in _SHOWN_AS_THEY_ARE},
            icon=seen.icon or None,
            is_closed=bool(seen.container and not seen.container.is_open),
        )

    def _filled(self, floor: State, view: OfferedItemView) -> OfferedItemView:
        for item in paced(paced_sorted(held_by(floor, view.item_id), key=attrgetter("id"))):
            if self._room <= 0:
                view.more_contents += 1 if ITEM.sees(floor, self._sight, item) else 0
            elif inner := self._without_contents(floor, item):
                size = len(encode(inner))
                spend(size // BYTES_PER_STEP)
                self._room -= size
                view.contents.append(self._filled(floor, inner) if item.container else inner)
        return view


def _item_views(state: State, sight: Sight, offer: Offer, side: OfferSide) -> list[OfferedItemView]:
    """Each container gets an equal share, so that a full sack cannot hide what is in a purse."""
    items = (state.find(Item, offered.item_id) for offered in side.items)
    room = CONTENTS_BYTES // max(1, sum(1 for item in items if item and item.container))
    return [_ItemViewer(state, sight, offer, room).view(offered) for offered in side.items]


def sees_offer(state: State, sight: Sight, offer: Offer) -> bool:
    return sight.sees_all or any(sight.controls(side.character_id) for side in offer.sides)


def view_offer(state: State, sight: Sight, offer: Offer) -> OfferView | None:
    if not sees_offer(state, sight, offer):
        return None
    sides = [
        OfferSideView(
            side.character_id,
            side.name,
            _item_views(state, sight, offer, side),
            side.money,
            side.character_id in offer.acceptor_ids,
        )
        for side in offer.sides
    ]
    return present(OfferView, offer, sight, sides=sides)


def offers_of(state: State, character_id: str) -> list[Offer]:
    """Those that a character made or was made, and that have not ended."""
    return [*state.lookup(MADE_BY, character_id), *state.lookup(MADE_TO, character_id)]


def _offers_nearby(state: State, sight: Sight) -> Iterable[Offer]:
    return {offer.id: offer for own in sight.character_ids for offer in offers_of(state, own)}.values()


OFFER: Kind[Offer] = Kind(
    "offer",
    Offer,
    view_offer,
    listed_as="offers",
    nearby=_offers_nearby,
    sees=sees_offer,
    resident=lambda offer: not offer.has_ended,
    due=lambda offer: offer.expires_at,
)
MADE_BY: Index[Offer] = Index(OFFER, lambda offer: offer.sides[0].character_id if offer.sides else None)
MADE_TO: Index[Offer] = Index(OFFER, lambda offer: offer.sides[-1].character_id if offer.sides else None)


@hook
def offered_items(state: State, sight: Sight) -> Iterator[Item]:
    for offer in _offers_nearby(state, sight):
        yield from (state.follow(Item, each.item_id) for side in offer.sides for each in side.items)
