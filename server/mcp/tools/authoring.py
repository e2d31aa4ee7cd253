"""Building the world, for an agent with the `write` scope. Here names resolve in the whole game."""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from server.mcp.naming import choose
from server.mcp.toolbox import Json, Offset, named, run, tool
from server.mcp.viewers import Viewer, brief, clipped, item_label, listed, person_label, place_label
from worlds.core import search
from worlds.core.draft import Draft
from worlds.core.inputs import Description, FreeForm, Icon, InWorld, Money, Name, Quantity, sent
from worlds.core.reader import Reader
from worlds.economy.shops.browsing import Visit, get_shop
from worlds.table.entities.characters import CharacterView, SheetView
from worlds.table.entities.items import ItemView
from worlds.table.entities.loot_tables import LootTableView
from worlds.table.entities.places import PlaceView

Target = Annotated[Name, named("A place, a character (its bag) or a container")]
IconName = Annotated[Icon, Meta(description='From game-icons.net, such as "broadsword". Usually left out.')]
GmNotes = Annotated[Description, Meta(description="Players and NPCs never see this.")]

_SHOP_TERMS = ("open", "sell_percent", "buy_percent", "buys", "max_discount")


class Survey(InWorld, kw_only=True):
    at: Target | None = None
    catalogue: Annotated[str, Meta(max_length=200, description="Text to find in the catalogue.")] = ""
    loot_table: Annotated[Name, named("Shows its rows")] | None = None
    offset: Offset = 0


class NewPlace(InWorld, kw_only=True):
    name: Name
    description: Description | None = None
    hidden: Annotated[bool, Meta(description="Players know of it only from within or at an exit.")] = False
    gm_notes: GmNotes | None = None


class NewItem(InWorld, kw_only=True):
    name: Name
    to: Target | None = None
    type: Name = "misc"
    description: Description | None = None
    visibility: Annotated[
        int, Meta(ge=0, le=10, description="Noticed by those whose vision (usually 5) is lower.")
    ] = 10
    fixed: Annotated[bool, Meta(description="Players cannot move it.")] = False
    lid: Annotated[Literal["open", "closed", "locked"], Meta(description="Makes a container.")] | None = None
    key: Annotated[Name, named("The item that unlocks it")] | None = None
    icon: IconName | None = None
    metadata: FreeForm | None = None
    gm_notes: GmNotes | None = None


class NewNpc(InWorld, kw_only=True):
    name: Name
    place: Annotated[Name, named("Where it stands")]
    attributes: FreeForm | None = None
    purse: Annotated[Money, Meta(description="In the smallest coin.")] = 0
    vision: Annotated[int, Meta(ge=0, le=9, description="Lower is sharper.")] = 5
    gm_notes: GmNotes | None = None


class Gift(InWorld, kw_only=True):
    item: Annotated[Name, Meta(description="An entry of the catalogue, by item_key or name.")]
    to: Target
    quantity: Quantity = 1
    quality_level: Name | None = None
    collection: Name | None = None
    comment: Description | None = None


@tool("read", "write", style="query")
def survey(reader: Reader, request: Survey) -> Json:
    """Shows the game as a GM sees it: places, characters and catalogue, or with `at` all that is there."""
    viewer = Viewer(reader)
    if request.at is not None:
        return _survey_of(reader, holder_named(viewer, request.at, "at")["id"], request.offset)
    if request.loot_table is not None:
        table = viewer.view(LootTableView, table_named(viewer, request.loot_table, "loot_table"))
        terms = {"id": table.id, "name": table.name, "mode": table.mode, "rolls": table.rolls}
        return {"loot_table": terms, **listed("rows", table.rows, _as_argument, request.offset)}
    entries = search.found(
        viewer.catalogue(), request.catalogue, lambda each: (each.display_name, each.item_key)
    )
    keepers = {shop.character_id for shop in viewer.shops()}
    return {
        "cursor": reader.world.seq,
        **listed(
            "places",
            viewer.places(),
            lambda place: (
                place_label(place)
                | brief(
                    hidden=place.hidden,
                    gm_notes=clipped(place.gm_notes),
                    exits=list(viewer.names(place.exits or ()).values()),
                )
            ),
            request.offset,
        ),
        **listed(
            "characters",
            viewer.characters(),
            lambda character: (
                person_label(character)
                | {"place_id": character.current_place_id}
                | brief(shop=character.id in keepers)
            ),
            request.offset,
        ),
        **listed(
            "catalogue",
            entries,
            lambda each: brief(id=each.item_key, name=each.display_name, price=each.price),
            request.offset,
        ),
        **listed(
            "loot_tables",
            viewer.loot_tables(),
            lambda table: {"id": table.id, "name": table.name},
            request.offset,
        ),
    }


def _survey_of(reader: Reader, holder_id: str, offset: int) -> Json:
    """All that the editing tools would replace, so that a builder can keep the rest."""
    viewer, about = Viewer(reader), Json()
    if place := viewer.find(PlaceView, holder_id):
        notes = brief(description=place.description, hidden=place.hidden, gm_notes=place.gm_notes)
        people = [each for each in viewer.characters() if each.current_place_id == place.id]
        about["place"] = place_label(place) | notes | {"exits": exits_of(viewer, place)}
        about |= listed("people", people, person_label, offset)
    elif character := viewer.find(CharacterView, holder_id):
        assert isinstance(character.sheet_id, str), "a builder sees every sheet"
        sheet = viewer.view(SheetView, character.sheet_id)
        about["character"] = person_label(character) | brief(
            purse=sheet.purse, attributes=sheet.attributes, gm_notes=sheet.gm_notes
        )
        if any(shop.character_id == character.id for shop in viewer.shops()):
            shop = get_shop(reader, Visit(character_id=character.id))
            terms = {name: getattr(shop, name) for name in _SHOP_TERMS}
            about["shop"] = terms | listed("lines", shop.lines or [], _as_argument, offset)
    elif box := viewer.find(ItemView, holder_id):
        about["container"] = _with_secrets(viewer, box)
    items = viewer.items_inside(holder_id)
    return about | listed("items", items, lambda item: _with_secrets(viewer, item), offset)


def exits_of(viewer: Viewer, place: PlaceView) -> list[str] | str:
    return "everywhere" if place.exits is None else list(viewer.names(place.exits).values())


def _as_argument(row: msgspec.Struct) -> Json:
    """A loot table's row or a shop's line, in the words that the tools take."""
    renamed = {"item_key": "item", "table_id": "table"}
    return brief(**{renamed.get(name, name): value for name, value in msgspec.to_builtins(row).items()})


@tool("write")
def create_place(draft: Draft, request: NewPlace) -> Json:
    """Makes a place."""
    return {"place": place_label(run(draft, "create_place", **sent(request))), "seq": draft.world.seq}


@tool("write")
def create_item(draft: Draft, request: NewItem) -> Json:
    """Makes one item. Without `to` it waits in the GM's vault."""
    viewer, fields = Viewer(draft), sent(request, "to", "lid", "key")
    if request.lid or request.key:
        key_id = viewer.item(request.key, field="key").id if request.key else None
        lid = {
            "is_open": request.lid == "open",
            "locked": request.lid in ("locked", None),
            "key_item_id": key_id,
        }
        fields |= {"type": "container", "container": lid}
    made = run(
        draft, "create_item", holder=holder_named(viewer, request.to) if request.to else None, **fields
    )
    return {"item": item_label(made), "seq": draft.world.seq}


@tool("write")
def create_npc(draft: Draft, request: NewNpc) -> Json:
    """Makes an NPC with a sheet of its own. Only the GM can let an agent play it."""
    place = Viewer(draft).place(request.place)
    sheet = run(draft, "create_sheet", **sent(request, "place"))
    npc = run(draft, "create_character", sheet_id=sheet.id, type="NPC", current_place_id=place.id)
    return {"npc": {"id": npc.id, "name": npc.name}, "place": place_label(place), "seq": draft.world.seq}


@tool("write")
def grant(draft: Draft, request: Gift) -> Json:
    """Makes items from the world's catalogue, topping up stacks first."""
    viewer = Viewer(draft)
    lot = {
        "item_key": key_of(viewer, request.item, "item"),
        **sent(request, "world_id", "item", "to", "comment"),
    }
    made = run(draft, "grant", to=holder_named(viewer, request.to), items=[lot], comment=request.comment)
    return {**listed("items", made.items, item_label), "seq": made.seq}


def key_of(viewer: Viewer, wanted: str, field: str) -> str:
    """The key of an entry of the catalogue."""
    return key_finder(viewer)(wanted, field)


def key_finder(viewer: Viewer) -> Callable[[str, str], str]:
    """`key_of` for many names. It reads the catalogue at most once, and looks a whole name up."""

    @cache
    def catalogue() -> tuple[list[Json], dict[str, list[Json]]]:
        entries = [{"id": each.item_key, "name": each.display_name} for each in viewer.catalogue()]
        by_name: dict[str, list[Json]] = {}
        for entry in entries:
            by_name.setdefault(entry["name"].casefold(), []).append(entry)
        return entries, by_name

    def find(wanted: str, field: str) -> str:
        if viewer.definition(wanted):
            return wanted
        entries, by_name = catalogue()
        return str(choose(field, wanted, by_name.get(wanted.strip().casefold(), entries), dict)["id"])

    return find


def table_named(viewer: Viewer, wanted: str, field: str) -> str:
    return choose(field, wanted, viewer.loot_tables(), lambda each: {"id": each.id, "name": each.name}).id


def _with_secrets(viewer: Viewer, item: ItemView) -> Json:
    truth = item.identity.name if item.identity else None
    key = viewer.find(ItemView, (item.container and item.container.key_item_id) or None)
    return item_label(item) | brief(
        visibility=item.visibility, true_name=truth, key=key and key.name, gm_notes=clipped(item.gm_notes)
    )


def holder_named(viewer: Viewer, wanted: str, field: str = "to") -> Json:
    holders = [
        *(place_label(place) | {"type": "place"} for place in viewer.places()),
        *(person_label(each) | {"type": "character_bag"} for each in viewer.characters()),
        *({"id": group.id, "name": group.name, "type": "group"} for group in viewer.stashes()),
        *({"id": item.id, "name": item.name, "type": "item"} for item in viewer.containers()),
    ]
    chosen = choose(field, wanted, holders, dict)
    return {"type": chosen["type"], "id": chosen["id"]}
