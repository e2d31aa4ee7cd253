"""Making, reading, changing and deleting items."""

from typing import Annotated, Any

from msgspec import UNSET, Meta, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import mention
from worlds.core.inputs import (
    Count,
    Description,
    FreeForm,
    FreeFormList,
    Icon,
    Id,
    Input,
    Name,
    Sum,
    Url,
    Weight,
    require_fields_allowed,
    revisions,
)
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import Page, WorldPaging, position
from worlds.core.reader import Reader
from worlds.table.acting import act_as, own_character
from worlds.table.entities.groups import Group
from worlds.table.entities.holders import Holder, HolderInput, on_character, vault
from worlds.table.entities.items import (
    CONTAINER_SECRETS,
    HEAP_NAME,
    HEAP_TYPE,
    ITEM,
    Container,
    Identity,
    Item,
    ItemView,
    Trap,
    held_by,
    outermost,
    revise_secrets,
    stored_type,
)
from worlds.table.entities.places import Place
from worlds.table.entities.stash_log import log_if_stashed
from worlds.table.items.disguises import DisguiseInput, IdentityPatch, disguised, revealed
from worlds.table.items.emptying import Contents, empty
from worlds.table.items.moving import bring_into_being, require_not_in_escrow, require_seen
from worlds.table.items.worth import unit_weight

LISTABLE = ("world", "place", "character", "item", "group")
PLAYER_FIELDS = {"name", "description", "avatar_url", "icon"}

item_created = mention("item.created")
item_updated = mention("item.updated")
item_deleted = mention("item.deleted")
Visibility = Annotated[int, Meta(ge=0, le=10)]


class ContainerInput(Input, kw_only=True):
    is_open: bool | UnsetType = UNSET
    locked: bool | UnsetType = UNSET
    key_item_id: Id | UnsetType | None = UNSET
    capacity: Count | UnsetType | None = UNSET
    freeze_on_open: Trap | UnsetType | None = UNSET
    weightless: bool | UnsetType = UNSET


class ItemFields(Input, kw_only=True):
    description: Description | UnsetType | None = UNSET
    metadata: FreeForm | UnsetType | None = UNSET
    capacities: FreeFormList | UnsetType | None = UNSET
    visibility: Visibility | UnsetType = UNSET
    avatar_url: Url | UnsetType | None = UNSET
    icon: Icon | UnsetType | None = UNSET
    fixed: bool | UnsetType = UNSET
    gm_notes: Description | UnsetType | None = UNSET
    container: ContainerInput | UnsetType | None = UNSET
    weight: Weight | UnsetType | None = UNSET
    money: Sum | UnsetType = UNSET


class NewItem(ItemFields, kw_only=True):
    """`name` and `type` are required, except with `money`."""

    world_id: Id
    name: Name | UnsetType = UNSET
    type: Name | UnsetType = UNSET
    holder: HolderInput | None = None
    disguise: DisguiseInput | None = None


class ItemPatch(ItemFields, kw_only=True):
    item_id: Id
    name: Name | UnsetType = UNSET
    type: Name | UnsetType = UNSET
    identity: IdentityPatch | UnsetType = UNSET


class AtItem(Input, kw_only=True):
    item_id: Id


class ItemDeletion(AtItem, kw_only=True):
    contents: Contents | None = None


class ItemListing(WorldPaging, kw_only=True):
    holder: Annotated[str, Meta(examples=["world", "place:ID"])] | None = None


def with_contents(reader: Reader, item: Item) -> ItemView:
    view = reader.view(ItemView, item)
    if item.container is not None:
        view.contents = None
        if item.container.is_open or reader.sight.sees_all:
            views = map(reader.show, paced(paced_sorted(held_by(reader.world, item.id), key=position)))
            view.contents = [inner for inner in views if inner is not None]
    return view


def _container_fields(
    draft: Draft, item_type: str, given: ContainerInput | UnsetType | None
) -> dict[str, Any]:
    if given is UNSET:
        return {}
    if given is None:
        return structs.asdict(Container()) if item_type == "container" else {}
    if item_type != "container":
        raise Invalid("container", 'Only an item of type "container" has a lid and a lock.')
    if isinstance(given.key_item_id, str):
        draft.need(Item, given.key_item_id)
    return revisions(given, Container)


@command("POST", "/worlds/{world_id}/items", scopes=("write",), status=201)
def create_item(draft: Draft, request: NewItem) -> ItemView:
    """Makes one item, in the vault unless a holder is given. It keeps the visibility that it is given.

    With `money` it is a heap of coins, which joins an equal heap there.
    """
    fields = revisions(request, Item, "world_id", "holder", "container", "disguise")
    if request.money:
        fields = {"name": HEAP_NAME, "type": HEAP_TYPE} | fields
    for name in ("name", "type"):
        if name not in fields:
            raise Invalid(name, f"{name} is required.")
    holder = request.holder.read_destination(draft.world, "holder") if request.holder else vault(draft.world)
    require_seen(draft, holder)
    fields["type"] = stored_type(fields["type"])
    lid = _container_fields(draft, fields["type"], request.container)
    new = Item(
        id=draft.new_id(),
        created_at=draft.now,
        updated_at=draft.now,
        holder=holder,
        container=Container(**lid) if fields["type"] == "container" else None,
        **fields,
    )
    _require_sound(draft, new, new.container)
    if request.disguise:
        new = disguised(draft.world, new, request.disguise.read())
    (item,) = bring_into_being(draft, new)
    draft.emit(item_created(item))
    return draft.view(ItemView, item)


@query("/worlds/{world_id}/items", who=Who.MEMBER, scopes=("read",))
def list_items(reader: Reader, request: ItemListing) -> Page[ItemView]:
    """All items in sight, or those at `place:ID`, `character:ID`, `item:ID`, `group:ID` or `world`."""
    if request.holder is None:
        return reader.page(reader.candidates(ITEM), request)
    holder_type, _, holder_id = request.holder.partition(":")
    if request.holder != "world" and not (holder_id and holder_type in LISTABLE):
        raise Invalid("holder", "holder is world, or one of place:ID, character:ID, item:ID and group:ID.")
    if holder_type == "character":
        own_character(reader, holder_id)
    elif holder_type != "world":
        reader.need(Place if holder_type == "place" else Item if holder_type == "item" else Group, holder_id)
    elif reader.sight.sees_all:
        require_seen(reader, Holder("world", holder_id := holder_id or reader.world.id))
    else:
        raise Forbidden("Only a GM may look in the vault.")
    return reader.page(held_by(reader.world, holder_id), request)


@query("/items/{item_id}", who=Who.MEMBER, scopes=("read",))
def get_item(reader: Reader, request: AtItem) -> ItemView:
    """One item. A container comes with the `contents` that the caller sees."""
    return with_contents(reader, reader.need(Item, request.item_id))


@command("PATCH", "/items/{item_id}", who=Who.MEMBER, scopes=("npc_control", "write"))
def update_item(draft: Draft, patch: ItemPatch) -> ItemView:
    """Changes an item. A player may change the name, description and picture of what they carry."""
    item = draft.need(Item, patch.item_id)
    fields = revisions(patch, Item, "item_id")
    if not draft.authoring:
        carrier_id = outermost(draft.world, item.holder).character_id
        if carrier_id is None:
            raise Forbidden("You may change only what your characters carry.")
        require_fields_allowed(fields, PLAYER_FIELDS)
        act_as(draft, carrier_id)
    require_not_in_escrow(draft.world, item)
    if "type" in fields:
        fields["type"] = stored_type(fields["type"])
    item_type = fields.get("type", item.type)
    lid = _container_fields(draft, item_type, patch.container)
    secrets = {name: lid.pop(name) for name in CONTAINER_SECRETS if name in lid}
    if "gm_notes" in fields:
        secrets["gm_notes"] = fields.pop("gm_notes")
    if "money" in fields and not item.money:
        raise Invalid("money", "Only a heap of coins has money.")
    if item.identity:
        secrets["identity"] = _revised_identity(draft, item, item.identity, fields)
    elif "identity" in fields:
        raise Conflict("not_disguised", f"{item.name} is not disguised.", item_id=item.id)
    fields["container"] = (
        structs.replace(item.container or Container(), **lid) if item_type == "container" else None
    )
    _require_sound(draft, item, fields["container"])
    item = revise_secrets(draft, draft.update(item, **fields), **secrets)
    draft.emit(item_updated(item))
    return draft.view(ItemView, item)


def _revised_identity(draft: Draft, item: Item, identity: Identity, fields: dict[str, Any]) -> Identity:
    """Takes out of `fields` what belongs to the truth. The rest changes the disguise."""
    # A disguise has neither, so a form that sends back the empty ones that it was shown must wipe nothing.
    truth = {name: value for name in ("metadata", "capacities") if (value := fields.pop(name, None))}
    if "identity" in fields:
        truth |= revisions(fields.pop("identity"), Identity)
    if "weight" in fields:
        truth["weight"] = fields["weight"]
        fields["weight"] = unit_weight(draft.world, structs.replace(revealed(item), weight=fields["weight"]))
    if "type" in fields and (fields["type"] == "container") != (item.type == "container"):
        truth["type"] = fields["type"]
    return structs.replace(identity, **truth)


def _require_sound(draft: Draft, item: Item, container: Container | None) -> None:
    held = len(held_by(draft.world, item.id))
    if container is None:
        if held:
            raise Conflict("not_empty", f"{item.name} must be emptied before it stops being a container.")
    elif item.money:
        raise Invalid("type", "A heap of coins cannot be a container.")
    elif item.quantity > 1:
        raise Invalid("type", "A stack cannot become a container. Split one off first.")
    elif container.capacity is not None and container.capacity < held:
        raise Conflict("container_full", f"{item.name} already holds {held} things.", item_id=item.id)


@command("DELETE", "/items/{item_id}", scopes=("write",))
def delete_item(draft: Draft, request: ItemDeletion) -> Deleted:
    """Deletes an item. A container's contents spill to where it stood, or into its carrier's bag."""
    item = draft.need(Item, request.item_id)
    require_not_in_escrow(draft.world, item)
    log_if_stashed(draft, "out", item)
    stood = item.holder
    # Out of the way first, so that its own slot counts as room.
    item = draft.update(item, holder=vault(draft.world))
    spill_to = on_character("character_bag", stood.id) if stood.character_id else stood
    empty(draft, item.id, item.name, request.contents, spill_to=spill_to)
    draft.delete(item)
    draft.emit(item_deleted(item))
    return Deleted(item.id)
