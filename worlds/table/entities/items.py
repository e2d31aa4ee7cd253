"""Items, the tree of containers they form, and who notices them."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from operator import attrgetter
from typing import Any, Literal

from msgspec import UNSET, Struct, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind, identical
from worlds.core.hooks import hook
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.table.entities.characters import Character, Sheet, character_with_new_vision, sheet_of
from worlds.table.entities.groups import Group, stashes_of
from worlds.table.entities.holders import Hand, Holder

PLAIN_SIGHT = 10
HEAP_NAME, HEAP_TYPE = "Coins", "money"
CONTAINER_SECRETS = ("key_item_id", "freeze_on_open")
Trap = Literal["none", "place", "world"]


def stored_type(typed: str) -> str:
    """A type is free text, but the one that has rules is known in any case."""
    return "container" if typed.strip().casefold() == "container" else typed


class Container(Struct, frozen=True, omit_defaults=True, gc=False):
    is_open: bool = False
    locked: bool = False
    key_item_id: str | None = None
    capacity: int | None = None
    """How many items or stacks fit."""
    freeze_on_open: Trap = "none"
    weightless: bool = False
    """What is inside weighs nothing."""
    is_body: bool = False


class Disguise(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """All that a disguised item shows of itself."""

    name: str
    description: str | None = None
    avatar_url: str | None = None


class Identity(Struct, frozen=True, kw_only=True):
    """The true values of a disguised item's fields. Only those who see all are sent it."""

    name: str
    type: str
    description: str | None = None
    avatar_url: str | None = None
    icon: str | None = None
    metadata: dict[str, Any] = {}
    capacities: list[dict[str, Any]] = []
    item_key: str | None = None
    collection: str | None = None
    quality_level: str | None = None
    weight: float | None = None


class Item(Entity, frozen=True, kw_only=True):
    name: str
    type: str
    holder: Holder
    updated_at: datetime
    secrets_updated_at: datetime | None = None
    """Kept apart from `updated_at`, which would tell players that the GM changed a secret."""
    description: str | None = None
    metadata: dict[str, Any] = {}
    capacities: list[dict[str, Any]] = []
    visibility: int = PLAIN_SIGHT
    avatar_url: str | None = None
    icon: str | None = None
    fixed: bool = False
    gm_notes: str | None = None
    container: Container | None = None
    item_key: str | None = None
    quantity: int = 1
    collection: str | None = None
    quality_level: str | None = None
    key_cut: str | None = None
    """A secret mark on the parts of a stack of keys that was split. They all fit the same locks."""
    weight: float | None = None
    """Of one. Without it, the definition's counts."""
    money: int | None = None
    """Makes it a heap of coins."""
    identity: Identity | None = None
    """Makes it disguised. The other fields then hold the disguise, so no rule can give the truth away."""


class ContainerView(Struct, gc=False, omit_defaults=True):
    is_open: bool
    locked: bool
    capacity: int | None
    key_item_id: str | UnsetType | None = UNSET
    freeze_on_open: Trap | UnsetType = UNSET
    weightless: bool = False
    is_body: bool = False


class ItemView(Struct, gc=False, omit_defaults=True):
    """`contents` comes only with a container asked for by itself; it is null while closed to a player."""

    id: str
    world_id: str
    name: str
    type: str
    holder: Holder
    description: str | None
    metadata: dict[str, Any]
    capacities: list[dict[str, Any]]
    visibility: int
    avatar_url: str | None
    fixed: bool
    container: ContainerView | None
    item_key: str | None
    quantity: int
    collection: str | None
    quality_level: str | None
    created_at: datetime
    updated_at: datetime
    weight: float | None = None
    money: int | None = None
    identity: Identity | UnsetType = UNSET
    gm_notes: str | UnsetType | None = UNSET
    contents: "list[ItemView] | UnsetType | None" = UNSET
    icon: str | UnsetType = UNSET


def true_key(item: Item) -> str | None:
    """The definition that an item is made from, behind any disguise. No player may learn it from here."""
    return item.identity.item_key if item.identity else item.item_key


def held_by(state: State, holder_id: str) -> Collection[Item]:
    """What is directly in a place, container or vault, or on a character, its escrow included."""
    return state.lookup(HELD_BY, holder_id)


def in_hand(state: State, character_id: str, hand: Hand) -> Item | None:
    for item in held_by(state, character_id):
        if item.holder.hand == hand:
            return item
    return None


def inside(state: State, holder_id: str, *, through_lids: bool = True) -> Iterator[Item]:
    """Everything that a holder has, at any depth, each container before its contents."""
    waiting = [holder_id]
    while waiting:
        for item in held_by(state, waiting.pop()):
            yield item
            if item.container and (through_lids or item.container.is_open):
                waiting.append(item.id)


def outermost(state: State, holder: Holder) -> Holder:
    """The place, character, escrow, stash or vault that has a holder, through any containers."""
    while holder.type == "item":
        holder = state.follow(Item, holder.id).holder
    return holder


def keys_like(state: State, key: Item) -> Collection[Item]:
    """The items that open whatever `key` opens: the parts of its stack, or else itself alone."""
    return state.lookup(CUT_ALIKE, key.key_cut) if key.key_cut else (key,)


def exposure(state: State, item: Item, *, through_lids: bool = False) -> tuple[Holder, int]:
    """The outermost holder of an item, and the item's visibility to someone who is there.

    It is as faint as the faintest of itself and the containers around it, and 0 behind a closed lid. What
    a character carries directly counts as plain, as it always knows what it carries.
    """
    faintest = PLAIN_SIGHT
    while item.holder.type == "item":
        faintest = min(faintest, item.visibility)
        item = state.follow(Item, item.holder.id)
        if not (through_lids or (item.container and item.container.is_open)):
            faintest = 0
    holder = item.holder
    return holder, faintest if holder.character_id or faintest < item.visibility else item.visibility


def notices(state: State, sight: Sight, item: Item, through_lids: bool = False) -> bool:
    """The one rule for whether an item is noticed: its exposure is above the vision of someone there."""
    if sight.sees_all:
        return True
    holder, visibility = item.holder, item.visibility
    if holder.character_id:
        return sight.controls(holder.id)
    if holder.type == "item":
        holder, visibility = exposure(state, item, through_lids=through_lids)
    if not visibility:
        return False
    if holder.type == "place":
        vision = sight.vision_in(holder.id)
        return vision is not None and visibility > vision
    if holder.type == "group":
        return sight.controls_any(members_noticing(state, holder.id, visibility))
    if holder.type == "world" or not sight.controls(holder.id):
        return False
    return (
        visibility == PLAIN_SIGHT or visibility > sheet_of(state, state.follow(Character, holder.id)).vision
    )


def members_noticing(state: State, group_id: str, visibility: int) -> Iterator[str]:
    """Every member is "there" at a group's stash, wherever it stands."""
    for member_id in state.follow(Group, group_id).character_ids:
        if (
            visibility == PLAIN_SIGHT
            or visibility > sheet_of(state, state.follow(Character, member_id)).vision
        ):
            yield member_id


def view_item(state: State, sight: Sight, item: Item) -> ItemView | None:
    if not notices(state, sight, item):
        return None
    box = item.container
    # Spelled out, as this runs several times for every transfer.
    view = ItemView(
        item.id,
        state.id,
        item.name,
        item.type,
        item.holder,
        item.description,
        item.metadata,
        item.capacities,
        item.visibility,
        item.avatar_url,
        item.fixed,
        ContainerView(box.is_open, box.locked, box.capacity) if box else None,
        item.item_key,
        item.quantity,
        item.collection,
        item.quality_level,
        item.created_at,
        item.updated_at,
        item.weight,
        item.money,
    )
    if box and view.container:
        view.container.is_body = box.is_body
        view.container.weightless = box.weightless and (sight.sees_all or item.identity is None)
    if item.icon:
        view.icon = item.icon
    if sight.sees_all:
        view.gm_notes = item.gm_notes
        view.identity = item.identity or UNSET
        if item.secrets_updated_at:
            view.updated_at = max(item.updated_at, item.secrets_updated_at)
        if box and view.container:
            view.container.key_item_id = box.key_item_id
            view.container.freeze_on_open = box.freeze_on_open
    return view


def _items_nearby(state: State, sight: Sight) -> Iterable[Item]:
    stashes = (group.id for group in stashes_of(state, sight.character_ids))
    for holder_id in (*sight.character_ids, *sight.thresholds, *stashes):
        yield from inside(state, holder_id, through_lids=False)


def _is_special(item: Item) -> bool:
    never_stacks = item.item_key is None and item.money is None
    return not (never_stacks and item.container is None and item.key_cut is None)


ITEM: Kind[Item] = Kind(
    "item",
    Item,
    view_item,
    listed_as="items",
    nearby=_items_nearby,
    sees=notices,
    concerns=lambda state, item: (outermost(state, item.holder).id,),
    shows_change=lambda before, after: before.holder != after.holder,
    is_special=_is_special,
)
HELD_BY: Index[Item] = Index(ITEM, attrgetter("holder.id"))
OPENED_BY: Index[Item] = Index(
    ITEM, lambda item: item.container and item.container.key_item_id, only_special=True
)
CUT_ALIKE: Index[Item] = Index(ITEM, attrgetter("key_cut"), only_special=True)
# Heaps are under the key None.
STACKS_AT: Index[Item] = Index(
    ITEM,
    lambda item: (item.item_key or item.money) and (item.holder.id, item.item_key),
    only_special=True,
)


@hook
def contents_are_seen_through_their_container(state: State, change: Change[Item]) -> Iterable[str]:
    if change.after is None or change.after.container is None:
        return ()
    return [item.id for item in inside(state, change.id, through_lids=False)]


@hook
def vision_decides_what_is_found_in_own_containers(state: State, change: Change[Sheet]) -> Iterable[str]:
    character = character_with_new_vision(state, change)
    if character is None:
        return ()
    holders = (character, *stashes_of(state, {character.id}))
    return [item.id for holder in holders for item in inside(state, holder.id, through_lids=False)]


@hook
def members_see_the_stash(state: State, change: Change[Group]) -> Iterable[str]:
    return [item.id for item in inside(state, change.id, through_lids=False)]


def new_heap(draft: Draft, holder: Holder, money: int) -> Item:
    """A heap that is not yet in the world."""
    return Item(
        id=draft.new_id(),
        created_at=draft.now,
        updated_at=draft.now,
        name=HEAP_NAME,
        type=HEAP_TYPE,
        holder=holder,
        money=money,
    )


def revise_secrets(draft: Draft, item: Item, **secrets: Any) -> Item:
    """Sets `gm_notes`, `identity` or a container's secrets, and leaves the players' view as it was."""
    own = {name: secrets.pop(name) for name in ("gm_notes", "identity") if name in secrets}
    revised = structs.replace(item, **own)
    if secrets:
        assert item.container is not None
        revised = structs.replace(revised, container=structs.replace(item.container, **secrets))
    return (
        item
        if identical(revised, item)
        else draft.put(structs.replace(revised, secrets_updated_at=draft.now))
    )
