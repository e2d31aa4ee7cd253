"""Changing, moving and deleting what a builder may make. What a call leaves out stays as it is."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from server.mcp.naming import choose
from server.mcp.toolbox import NULL, Json, named, run, run_as_author, tool, without_nulls
from server.mcp.tools.authoring import GmNotes, IconName, Target, exits_of, holder_named, key_of, table_named
from server.mcp.viewers import Viewer, brief, item_label, person_label, place_label
from worlds.core.draft import Draft
from worlds.core.errors import Forbidden, Invalid
from worlds.core.inputs import Description, FreeForm, InWorld, Money, Name, Quantity, sent
from worlds.table.entities.characters import CharacterView
from worlds.table.entities.items import ItemView
from worlds.table.entities.places import PlaceView


class PlaceEdit(InWorld, kw_only=True):
    place: Name
    name: Name | None = None
    description: Description | None = None
    hidden: bool | None = None
    gm_notes: GmNotes | None = None


class Exits(InWorld, kw_only=True):
    place: Name
    to: Annotated[list[Name], Meta(max_length=200, description="Without it, one can go anywhere.")] | None = (
        None
    )
    both_ways: Annotated[bool, Meta(description="Also adds the way back to each of them.")] = False
    add: Annotated[bool, Meta(description="Keeps the exits that the place has already.")] = False


class ItemEdit(InWorld, kw_only=True):
    item: Name
    name: Name | None = None
    description: Description | None = None
    visibility: Annotated[int, Meta(ge=0, le=10)] | None = None
    fixed: bool | None = None
    lid: Literal["open", "closed", "locked"] | None = None
    key: Annotated[Name, named("The item that unlocks it")] | None = None
    icon: IconName | None = None
    metadata: FreeForm | None = None
    gm_notes: GmNotes | None = None


class NpcEdit(InWorld, kw_only=True):
    character: Name
    name: Name | None = None
    place: Annotated[Name, named("Moves it there")] | None = None
    attributes: Annotated[FreeForm, Meta(description="Replaces them all.")] | None = None
    purse: Money | None = None
    vision: Annotated[int, Meta(ge=0, le=9)] | None = None
    gm_notes: GmNotes | None = None


class ItemMove(InWorld, kw_only=True):
    item: Name
    to: Target
    quantity: Quantity | None = None


class Deletion(InWorld, kw_only=True):
    kind: Literal["place", "item", "npc", "shop", "loot_table", "catalogue_entry"]
    name: Annotated[Name, named("For a shop, its keeper")]
    contents: Annotated[Literal["spill", "delete"], Meta(description="For what it holds.")] | None = None


@tool("write")
def edit_place(draft: Draft, request: PlaceEdit) -> Json:
    """Changes a place."""
    place_id = Viewer(draft).place(request.place).id
    place = run(draft, "update_place", place_id=place_id, **sent(request, "world_id", "place"))
    return {"seq": draft.world.seq, "place": place_label(place)}


@tool("write")
def set_exits(draft: Draft, request: Exits) -> Json:
    """Replaces the list of places to which one can walk from a place, or with `add` extends it. A place
    leads everywhere until it is given an exit, also by `both_ways`, and then only to its exits.
    """
    if request.add and request.to is None:
        raise Invalid("to", "Say with to which exits to add.")
    viewer = Viewer(draft)
    places = viewer.places()
    place = choose("place", request.place, places, place_label)
    goals = [choose(f"to[{at}]", each, places, place_label) for at, each in enumerate(request.to or ())]
    kept = (place.exits or ()) if request.add else ()
    exits = NULL if request.to is None else [*kept, *(goal.id for goal in goals)]
    run(draft, "update_place", place_id=place.id, exits=exits)
    for goal in goals if request.both_ways else ():
        run(draft, "update_place", place_id=goal.id, exits=[*(goal.exits or ()), place.id])
    now = viewer.view(PlaceView, place.id)
    lost = set(place.exits or ()).difference(now.exits) if now.exits is not None else ()
    narrowed = [goal.name for goal in goals if request.both_ways and goal.exits is None]
    return {"seq": draft.world.seq, "place": place_label(place), "exits": exits_of(viewer, now)} | brief(
        no_longer_leads_to=[each.name for each in places if each.id in lost], now_lead_only_here=narrowed
    )


@tool("write")
def edit_item(draft: Draft, request: ItemEdit) -> Json:
    """Changes an item. `lid` or `key` makes it a container."""
    viewer, fields, lid = Viewer(draft), sent(request, "world_id", "item", "lid", "key"), Json()
    item = _item(viewer, request.item)
    if request.lid:
        lid |= {"is_open": request.lid == "open", "locked": request.lid == "locked"}
    if request.key:
        lid["key_item_id"] = viewer.item(request.key, field="key").id
    if lid:
        fields |= {"type": None if item.container else "container", "container": lid}
    changed = run(draft, "update_item", item_id=item.id, **fields)
    return {"seq": draft.world.seq, "item": item_label(changed)}


@tool("write")
def edit_npc(draft: Draft, request: NpcEdit) -> Json:
    """Changes an NPC, or moves it."""
    viewer = Viewer(draft)
    npc = npc_named(viewer, request.character, "character")
    if fields := without_nulls(sent(request, "world_id", "character", "place")):
        run(draft, "update_sheet", sheet_id=npc.sheet_id, **fields)
    if request.place is not None:
        run(draft, "update_character", character_id=npc.id, current_place_id=viewer.place(request.place).id)
    return {"seq": draft.world.seq, "npc": person_label(viewer.view(CharacterView, npc.id))}


@tool("write")
def move_item(draft: Draft, request: ItemMove) -> Json:
    """Moves an item with its contents. What is hidden stays hidden."""
    viewer = Viewer(draft)
    item = _item(viewer, request.item)
    ends = {"from": msgspec.to_builtins(item.holder), "to": holder_named(viewer, request.to)}
    moved = run_as_author(
        draft, "transfer", item_id=item.id, quantity=request.quantity, keep_visibility=True, **ends
    )
    return {"seq": moved.seq, "item": item_label(viewer.view(ItemView, moved.moved_item_id))}


@tool("write")
def delete(draft: Draft, request: Deletion) -> Json:
    """Deletes something. If it holds anything, say with `contents` what becomes of that."""
    viewer, wanted, contents = Viewer(draft), request.name, request.contents
    match request.kind:
        case "place":
            gone = run(draft, "delete_place", place_id=viewer.place(wanted, "name").id, contents=contents)
        case "item":
            gone = run(draft, "delete_item", item_id=_item(viewer, wanted, "name").id, contents=contents)
        case "npc":
            npc = npc_named(viewer, wanted, "name")
            gone = run(draft, "delete_character", character_id=npc.id, contents=contents)
        case "shop":
            gone = run(draft, "delete_shop", character_id=npc_named(viewer, wanted, "name").id)
        case "loot_table":
            gone = run(draft, "delete_loot_table", table_id=table_named(viewer, wanted, "name"))
        case "catalogue_entry":
            gone = run(draft, "delete_item_definition", item_key=key_of(viewer, wanted, "name"))
    return {"seq": draft.world.seq, "deleted": gone.id}


def npc_named(viewer: Viewer, wanted: str, field: str) -> CharacterView:
    return choose(field, wanted, [each for each in viewer.characters() if each.type == "NPC"], person_label)


def _item(viewer: Viewer, wanted: str, field: str = "item") -> ItemView:
    def is_a_players(item: ItemView) -> bool:
        carrier = viewer.carrier(item)
        return carrier is not None and carrier.type == "PC"

    item = viewer.item(wanted, lambda each: not is_a_players(each), field=field)
    if is_a_players(item):
        raise Forbidden("No tool changes what a player character carries.")
    return item
