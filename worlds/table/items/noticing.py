"""The GM's preview of who would notice a hidden item. It tries imaginary items against `notices`."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Annotated

from msgspec import Meta, Struct, structs

from worlds.core.inputs import Id, InWorld
from worlds.core.operations import query
from worlds.core.pacing import paced, paced_sorted, spend
from worlds.core.paging import EPOCH, position
from worlds.core.reader import Reader
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.table.entities.characters import CHARACTER, STANDING_IN, Character, sheet_of, sight_through
from worlds.table.entities.groups import Group
from worlds.table.entities.holders import Holder, on_character, vault
from worlds.table.entities.items import PLAIN_SIGHT, Item, exposure, notices, outermost
from worlds.table.entities.places import Place

_ANY_PLACE = Holder("place", "anywhere")


class NoticersRequest(InWorld, kw_only=True):
    holder_ids: Annotated[list[Id], Meta(max_length=200)] = []
    """Places, characters, containers and groups with a stash. The world's id stands for the vault."""
    every_pc: bool = False


class Noticer(Struct):
    """`least_visibility` is null if none would do. For one who is not `near`, it is as if they were."""

    character_id: str
    near: bool
    least_visibility: int | None


class HolderNoticers(Struct):
    """`shut_in` means that a closed lid hides what is there. The figures then hold once it is open."""

    holder_id: str
    shut_in: bool
    characters: list[Noticer]


class Noticers(Struct):
    holders: list[HolderNoticers]


@query("/worlds/{world_id}/noticers", "POST")
def list_noticers(reader: Reader, request: NoticersRequest) -> Noticers:
    """Who is near each holder, and the least visibility at which each would notice an item there.

    `every_pc` adds the PCs who are elsewhere. An id that names no holder is left out.
    """
    world = reader.world
    pcs = [each for each in paced(world.all(CHARACTER)) if each.type == "PC"] if request.every_pc else []
    holders = (_holder(world, holder_id) for holder_id in dict.fromkeys(request.holder_ids))
    return Noticers([_noticers_at(world, holder, pcs) for holder in holders if holder])


def _holder(state: State, holder_id: str) -> Holder | None:
    match state.get(holder_id):
        case Place():
            return Holder("place", holder_id)
        case Group(stash=stash) if stash != "none":
            return Holder("group", holder_id)
        case Character():
            return on_character("character_bag", holder_id)
        case Item(container=container) if container:
            return Holder("item", holder_id)
    return vault(state) if holder_id == state.id else None


def _noticers_at(state: State, holder: Holder, others: list[Character]) -> HolderNoticers:
    plain = Item(id="", created_at=EPOCH, updated_at=EPOCH, name="", type="", holder=holder)
    trials = [structs.replace(plain, visibility=visibility) for visibility in range(PLAIN_SIGHT + 1)]
    root = outermost(state, holder)
    carrier = state.find(Character, root.id)
    near = {each.id: each for each in ([carrier] if carrier else state.lookup(STANDING_IN, root.id))}
    if group := state.find(Group, root.id):
        near = {each: state.follow(Character, each) for each in group.character_ids}

    def noticer(character: Character) -> Noticer:
        spend(2)
        if character.id in near:
            sight = sight_through(state, None, [character])
            least = _least(trials, lambda item: notices(state, sight, item, through_lids=True))
        else:
            sight = Sight(thresholds={_ANY_PLACE.id: sheet_of(state, character).vision})
            least = _least(trials, lambda item: notices(state, sight, _laid_out(state, item)))
        return Noticer(character.id, character.id in near, least)

    everyone = paced_sorted(({each.id: each for each in others} | near).values(), key=position)
    shut_in = exposure(state, plain) != exposure(state, plain, through_lids=True)
    return HolderNoticers(holder.id, shut_in, [*map(noticer, everyone)])


def _laid_out(state: State, item: Item) -> Item:
    """The item in an imaginary place, as faint as its containers make it."""
    is_contained = item.holder.type == "item"
    visibility = exposure(state, item, through_lids=True)[1] if is_contained else item.visibility
    return structs.replace(item, holder=_ANY_PLACE, visibility=visibility)


def _least(trials: list[Item], is_noticed: Callable[[Item], bool]) -> int | None:
    first = bisect_left(trials, True, key=is_noticed)
    return trials[first].visibility if first < len(trials) else None
