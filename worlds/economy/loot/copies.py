"""Copies of items with their contents, and of characters with their gear."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice

from msgspec import Struct, json, structs

from worlds.core.draft import Draft
from worlds.core.inputs import Id, Quantity
from worlds.core.operations import command
from worlds.economy.inventory.goods import bag_of, require_within_limits
from worlds.table.characters import AtCharacter, answer_with, character_created
from worlds.table.entities.characters import CHARACTER, Character, CharacterView, name_of, sheet_of
from worlds.table.entities.items import Item, ItemView, inside
from worlds.table.entities.places import Place
from worlds.table.entities.shops import open_a_branch, plan_of_shop
from worlds.table.items.commands import AtItem, item_created
from worlds.table.items.moving import bring_into_being, require_not_in_escrow
from worlds.table.sheets import copy_sheet

_NUMBERED = re.compile(r"(.*\S) ([0-9]{1,6})", re.DOTALL)


class ItemDuplication(AtItem, kw_only=True):
    count: Quantity = 1


class CharacterDuplication(AtCharacter, kw_only=True):
    count: Quantity = 1
    place_id: Id | None = None


class ItemCopies(Struct):
    seq: int
    items: list[ItemView]


class CharacterCopies(Struct):
    seq: int
    items: list[CharacterView]


@command("POST", "/items/{item_id}/duplicate", scopes=("write",), status=201)
def duplicate_item(draft: Draft, request: ItemDuplication) -> ItemCopies:
    """Copies an item with its contents to where it is, or into its carrier's bag. Copied heaps merge."""
    world, item = draft.world, draft.need(Item, request.item_id)
    require_not_in_escrow(world, item)
    originals = [item, *inside(world, item.id)]
    _require_few_enough(draft, originals, request.count)
    holder = bag_of(item.holder.id) if item.holder.character_id else item.holder
    made: dict[str, Item] = {}
    for _ in range(request.count):
        outer, *contents = _copies(draft, originals, {})
        (outer,) = bring_into_being(draft, structs.replace(outer, holder=holder), top_up=bool(item.money))
        for inner in contents:
            draft.put(inner)
        made[outer.id] = outer
        draft.emit(item_created(outer))
    return ItemCopies(world.seq, [draft.view(ItemView, each) for each in made.values()])


@command("POST", "/characters/{character_id}/duplicate", scopes=("write",), status=201)
def duplicate_character(draft: Draft, request: CharacterDuplication) -> CharacterCopies:
    """Makes numbered NPCs with copies of a character's sheet, purse, gear and shop. Escrow is not copied."""
    world, source = draft.world, draft.need(Character, request.character_id)
    place_id = draft.need(Place, request.place_id).id if request.place_id else source.current_place_id
    sheet = sheet_of(world, source)
    gear = [item for item in inside(world, source.id) if item.holder.type != "escrow"]
    shop = plan_of_shop(world, source.id)
    _require_few_enough(draft, [sheet, *gear, *shop], request.count, source.brief)
    made = []
    for name in islice(_numbered_names(draft, sheet.name), request.count):
        own_sheet = copy_sheet(draft, sheet, name)
        npc = draft.create(
            Character, sheet_id=own_sheet.id, type="NPC", current_place_id=place_id, brief=source.brief
        )
        for item in _copies(draft, gear, {source.id: npc.id}):
            draft.put(item)
        open_a_branch(draft, shop, npc)
        draft.emit(character_created(npc, name))
        made.append(npc.id)
    return CharacterCopies(world.seq, [answer_with(draft, each) for each in made])


def _require_few_enough(
    draft: Draft, originals: Sequence[Struct], times: int, brief: str | None = None
) -> None:
    # The count comes first, so that too many are refused without being measured.
    require_within_limits(draft.limits, times * len(originals), 0, "count")
    require_within_limits(draft.limits, 0, times * len(json.encode((originals, brief))), "count")


def _copies(draft: Draft, originals: list[Item], new_ids: dict[str, str]) -> Iterator[Item]:
    """A lock that is copied together with its key opens to the key's copy. No copy opens an original."""
    new_ids = new_ids | {item.id: draft.new_id() for item in originals}
    cuts = {item.key_cut: draft.environment.random_text(12) for item in originals if item.key_cut}
    for item in originals:
        holder, lid = item.holder, item.container
        if new_id := new_ids.get(holder.id):
            holder = structs.replace(holder, id=new_id, character_id=holder.character_id and new_id)
        if lid and lid.key_item_id in new_ids:
            lid = structs.replace(lid, key_item_id=new_ids[lid.key_item_id])
        yield structs.replace(
            item,
            id=new_ids[item.id],
            holder=holder,
            container=lid,
            key_cut=item.key_cut and cuts[item.key_cut],
            created_at=draft.now,
            updated_at=draft.now,
            secrets_updated_at=None,
        )


def _numbered_names(draft: Draft, name: str) -> Iterator[str]:
    """Copies of Goblin and of Goblin 2 both go on from the highest number that any goblin has."""
    stem = numbered[1] if (numbered := _NUMBERED.fullmatch(name)) else name
    stem = stem[: max(1, draft.limits.name_length - len(" 1000000"))]
    others = (_NUMBERED.fullmatch(name_of(draft.world, each)) for each in draft.world.all(CHARACTER))
    highest = max((int(other[2]) for other in others if other and other[1] == stem), default=1)
    return (f"{stem} {number}" for number in count(max(highest, 1) + 1))
