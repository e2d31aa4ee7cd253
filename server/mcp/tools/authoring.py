"""Building the world, for an agent with the `write` scope. Here names resolve in the whole game."""

from typing import Annotated, Literal

from msgspec import Meta

from server.mcp.naming import choose
from server.mcp.toolbox import Json, Offset, named, run, tool
from server.mcp.viewers import Viewer, brief, clipped, item_label, listed, person_label, place_label
from worlds.core import search
from worlds.core.draft import Draft
from worlds.core.inputs import Description, FreeForm, Icon, InWorld, Money, Name, Quantity, sent
from worlds.core.reader import Reader
from worlds.table.entities.items import ItemView

Target = Annotated[Name, named("A place, a character (its bag) or a container")]
IconName = Annotated[Icon, Meta(description='From game-icons.net, such as "broadsword". Usually left out.')]
GmNotes = Annotated[Description, Meta(description="Players and NPCs never see this.")]


class Survey(InWorld, kw_only=True):
    at: Target | None = None
    catalogue: Annotated[str, Meta(max_length=200, description="Text to find in the catalogue.")] = ""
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
        items = viewer.items_inside(holder_named(viewer, request.at, "at")["id"])
        return listed("items", items, _with_secrets, request.offset)
    entries = search.found(_catalogue(viewer), request.catalogue, lambda each: (each["name"], each["id"]))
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
        **listed("catalogue", entries, dict, request.offset),
        **listed(
            "loot_tables",
            viewer.loot_tables(),
            lambda table: {"id": table.id, "name": table.name},
            request.offset,
        ),
    }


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
    return wanted if viewer.definition(wanted) else str(choose(field, wanted, _catalogue(viewer), dict)["id"])


def _catalogue(viewer: Viewer) -> list[Json]:
    return [{"id": each.item_key, "name": each.display_name} for each in viewer.catalogue()]


def _with_secrets(item: ItemView) -> Json:
    truth = item.identity.name if item.identity else None
    return item_label(item) | brief(
        visibility=item.visibility, true_name=truth, gm_notes=clipped(item.gm_notes)
    )


def holder_named(viewer: Viewer, wanted: str, field: str = "to") -> Json:
    holders = [
        *(place_label(place) | {"type": "place"} for place in viewer.places()),
        *(person_label(each) | {"type": "character_bag"} for each in viewer.characters()),
        *({"id": group.id, "name": group.name, "type": "group"} for group in viewer.stashes()),
        *({"id": item.id, "name": item.name, "type": "item"} for item in viewer.items() if item.container),
    ]
    chosen = choose(field, wanted, holders, dict)
    return {"type": chosen["type"], "id": chosen["id"]}
