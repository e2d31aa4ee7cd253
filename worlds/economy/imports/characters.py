"""Makes a character that was read from a file, with its sheet, purse and gear, as one command."""

from collections import Counter
from itertools import count
from math import isclose
from typing import Any

from msgspec import Struct, json, structs

from worlds.core.draft import Draft
from worlds.core.inputs import Id, InWorld
from worlds.core.operations import inner_command
from worlds.economy.catalogue.importing import DefinitionsImported
from worlds.economy.catalogue.lists import ListedItem, ListWarning
from worlds.economy.catalogue.revising import revised
from worlds.economy.inventory.goods import model_of, require_within_limits
from worlds.table.acting import require_may_author
from worlds.table.characters import answer_with, character_created, require_assignable
from worlds.table.entities.characters import Character, CharacterType, CharacterView, Sheet, SheetView
from worlds.table.entities.definitions import ItemDefinition, find_definition
from worlds.table.entities.holders import Holder, on_character
from worlds.table.entities.items import HEAP_NAME, HEAP_TYPE, Container, Disguise, Item, ItemView
from worlds.table.entities.places import Place
from worlds.table.items.disguises import disguised
from worlds.table.items.room import stack_size
from worlds.table.sheets import sheet_created

USUAL_BAG_SLOTS = 40
SPARE_BAG_SLOTS = 10


class Carried(Struct, kw_only=True):
    """One line of a character's gear. With `money` it is a heap of coins, and has no key."""

    key: str = ""
    quantity: int = 1
    money: int = 0
    inside: int | None = None
    """The index of its container, which comes earlier in the list."""
    is_worn: bool = False
    disguise: Disguise | None = None


class ReadCharacter(Struct, kw_only=True):
    """`kinds` describes each key in `gear`. `names` lists everyone in the file."""

    format: str
    name: str
    names: list[str]
    type: CharacterType
    attributes: dict[str, Any]
    purse: int
    kinds: list[ListedItem]
    gear: list[Carried]
    warnings: list[ListWarning]


class CharacterOptions(InWorld, kw_only=True):
    dry_run: bool = False
    type: CharacterType | None = None
    user_id: Id | None = None
    place_id: Id | None = None


class CharacterArrival(CharacterOptions, kw_only=True):
    character: ReadCharacter


class CharacterReport(Struct):
    """`items` is all of the gear, each container before its contents. `names` lists everyone in the file."""

    format: str
    character: CharacterView
    sheet: SheetView
    items: list[ItemView]
    definitions_created: int
    names: list[str]
    warnings: list[ListWarning]


@inner_command(scopes=("write",), status=201)
def add_read_character(draft: Draft, request: CharacterArrival) -> CharacterReport:
    """Adds the definitions that the catalogue lacks, and changes none that it has."""
    read = request.character
    place_id = draft.need(Place, request.place_id).id if request.place_id else None
    if request.user_id is not None:
        require_assignable(draft, request.user_id)
    require_within_limits(draft.limits, len(read.gear), 0, "file")

    kinds = {
        kind.key: revised(draft, kind.key, None, kind.fields | kind.inferred | {"metadata": kind.metadata})
        for kind in read.kinds
    }
    missing = [kind for key, kind in kinds.items() if not find_definition(draft.world, key)]
    for kind in missing:
        draft.put(kind)
    if missing:
        draft.emit(DefinitionsImported(len(missing), 0, len(kinds) - len(missing)))

    packer = _Packer(draft, draft.new_id(), kinds)
    items = packer.pack(read.gear)
    in_bag = sum(item.holder.type == "character_bag" for item in items)
    slots = max(USUAL_BAG_SLOTS, in_bag + SPARE_BAG_SLOTS)
    sheet = draft.create(Sheet, name=read.name, attributes=read.attributes, purse=read.purse, bag_slots=slots)
    draft.emit(sheet_created(sheet))
    character = draft.create(
        Character,
        id=packer.character_id,
        sheet_id=sheet.id,
        type=request.type or read.type,
        user_id=request.user_id,
        current_place_id=place_id,
    )
    require_may_author(draft, character)
    for item in items:
        draft.put(item)
    draft.emit(character_created(character, sheet.name))

    report = CharacterReport(
        read.format,
        answer_with(draft, character.id),
        draft.view(SheetView, sheet),
        [draft.view(ItemView, item) for item in items],
        len(missing),
        read.names,
        [*read.warnings, *(ListWarning(0, message) for message in packer.remarks)],
    )
    if request.dry_run:
        draft.discard()
    return report


class _Packer:
    """Turns lines of gear into items that are not stored yet, keeping to the catalogue's stacks and slots."""

    def __init__(self, draft: Draft, character_id: str, kinds: dict[str, ItemDefinition]) -> None:
        self._draft, self.character_id, self._kinds = draft, character_id, kinds
        self._bag_slots = count()
        self._worn_in: set[str] = set()
        self.remarks: dict[str, None] = {}

    def pack(self, gear: list[Carried]) -> list[Item]:
        draft, items, size_in_bytes = self._draft, list[Item](), 0
        parents = {line.inside for line in gear}
        firsts: list[str] = []
        for index, line in enumerate(gear):
            model = self._model(line, holds_things=index in parents)
            size = stack_size(draft.world, model)
            stacks = -(-line.quantity // size)
            size_in_bytes += stacks * len(json.encode(model))
            require_within_limits(draft.limits, len(items) + stacks, size_in_bytes, "file")
            if line.disguise:  # How it stacks would say what it is.
                size = 1 if model.container else line.quantity
                model = disguised(draft.world, model, line.disguise)
            for start in range(0, line.quantity, size):
                if line.inside is not None:
                    holder = Holder("item", firsts[line.inside])
                else:
                    holder = self._on_the_character(model, is_worn=line.is_worn and not start)
                quantity = min(size, line.quantity - start)
                items.append(structs.replace(model, id=draft.new_id(), holder=holder, quantity=quantity))
                if not start:
                    firsts.append(items[-1].id)
        held = Counter(item.holder.id for item in items)
        return [_with_room_for(item, held[item.id]) for item in items]

    def _model(self, line: Carried, *, holds_things: bool) -> Item:
        draft = self._draft
        if line.money:
            times: dict[str, Any] = {"created_at": draft.now, "updated_at": draft.now}
            nowhere = Holder("world", draft.world.id)
            return Item(id="", holder=nowhere, name=HEAP_NAME, type=HEAP_TYPE, money=line.money, **times)
        own = self._kinds[line.key]
        listed = find_definition(draft.world, line.key) or own
        model = model_of(draft, listed)
        if listed is not own:
            model = self._reconciled(model, own, listed, is_single=line.quantity == 1)
        if holds_things and not model.container:
            lid = Container(is_open=True, weightless=bool(own.container and own.container.weightless))
            model = structs.replace(model, type="container", container=lid)
        return model

    def _reconciled(
        self, model: Item, own: ItemDefinition, listed: ItemDefinition, *, is_single: bool
    ) -> Item:
        """A single thing keeps the file's words. Several take the catalogue's, so that they stack."""
        differing = [
            field
            for field in ("price", "weight")
            if (stated := getattr(own, field)) is not None
            and not isclose(stated * listed.bundle, (getattr(listed, field) or 0) * own.bundle)
        ]
        words = {
            "name": own.display_name,
            "description": own.description or model.description,
            "metadata": own.metadata or model.metadata,
        }
        if is_single:
            model = structs.replace(model, **words)
        else:
            differing += (field for field, text in words.items() if text != getattr(model, field))
        if differing:
            said = f'"{own.display_name}": The catalogue has it already, and its own values count for: '
            self.remarks[said + ", ".join(differing) + "."] = None
        return structs.replace(model, gm_notes=own.gm_notes or model.gm_notes)

    def _on_the_character(self, item: Item, *, is_worn: bool) -> Holder:
        if is_worn:
            definition = find_definition(self._draft.world, item.item_key)
            slot = definition.equip_slot if definition else None
            if slot is None or slot.casefold() not in self._worn_in:
                self._worn_in.add((slot or "").casefold())
                return on_character("character_outfit", self.character_id, slot=slot)
            self.remarks[f'"{item.name}": It went into the bag, as the slot {slot} is taken.'] = None
        return on_character("character_bag", self.character_id, slot=next(self._bag_slots))


def _with_room_for(item: Item, held: int) -> Item:
    lid = item.container
    if lid is None or lid.capacity is None or lid.capacity >= held:
        return item
    return structs.replace(item, container=structs.replace(lid, capacity=held))
