"""Operations on sheets and templates."""

from typing import Annotated, Any

from msgspec import UNSET, Meta, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, Index
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.inputs import (
    Description,
    FreeForm,
    FreeFormList,
    Id,
    Input,
    Money,
    Name,
    Url,
    Weight,
    require_fields_allowed,
    revisions,
)
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.table.acting import require_may_author
from worlds.table.entities.characters import SHEET, Sheet, SheetView, coins_of, served_by
from worlds.table.entities.items import held_by
from worlds.table.entities.loot_tables import LootTable
from worlds.table.locks import require_unlocked

COIN_FIELDS = {"purse_gold": 100, "purse_silver": 10, "purse_copper": 1}
PLAYER_FIELDS = {"name", "attributes", "capacities", "avatar_url"}
COPIED_FROM = Index(SHEET, lambda sheet: sheet.template_source_id)

sheet_created = mention("sheet.created")
sheet_updated = mention("sheet.updated")
sheet_deleted = mention("sheet.deleted")


class SheetFields(Input, kw_only=True):
    is_template: bool | UnsetType = UNSET
    attributes: FreeForm | UnsetType | None = UNSET
    capacities: FreeFormList | UnsetType | None = UNSET
    vision: Annotated[int, Meta(ge=0, le=9)] | UnsetType = UNSET
    bag_slots: Annotated[int, Meta(ge=0, le=10_000)] | UnsetType = UNSET
    purse: Money | UnsetType = UNSET
    purse_gold: Money | UnsetType = UNSET
    purse_silver: Money | UnsetType = UNSET
    purse_copper: Money | UnsetType = UNSET
    avatar_url: Url | UnsetType | None = UNSET
    gm_notes: Description | UnsetType | None = UNSET
    carry_limit: Weight | UnsetType | None = UNSET
    loot_table_id: Id | UnsetType | None = UNSET


class NewSheet(SheetFields, kw_only=True):
    world_id: Id
    name: Name


class SheetPatch(SheetFields, kw_only=True):
    sheet_id: Id
    name: Name | UnsetType = UNSET


class AtSheet(Input, kw_only=True):
    sheet_id: Id


class Duplication(AtSheet, kw_only=True):
    name: Name | None = None


class SheetListing(WorldPaging, kw_only=True):
    is_template: bool | None = None


def _fields(draft: Draft, request: SheetFields, purse: int = 0) -> dict[str, Any]:
    """Coins that the request does not name stay as they are in `purse`."""
    fields = revisions(request, Sheet, "world_id", "sheet_id")
    if fields.get("loot_table_id") and draft.authoring:
        draft.need(LootTable, fields["loot_table_id"])
    if named := {name: fields.pop(name) for name in COIN_FIELDS if name in fields}:
        total = sum(count * COIN_FIELDS[name] for name, count in (coins_of(purse) | named).items())
        # A copy of a sheet's answer has both, and they agree.
        if fields.setdefault("purse", total) != total:
            raise Invalid("purse", "Give either purse, or purse_gold, purse_silver and purse_copper.")
        if total > draft.limits.money:
            raise Invalid("purse", f"A purse holds at most {draft.limits.money:,}.", limit="money")
    return fields


def copy_sheet(draft: Draft, source: Sheet, name: str | None = None) -> Sheet:
    return draft.put(
        structs.replace(
            source,
            id=draft.new_id(),
            created_at=draft.now,
            name=name or source.name,
            is_template=False,
            template_source_id=source.id,
            loot_table_id=None,
        )
    )


def require_unused(draft: Draft, sheet: Sheet) -> None:
    if (character := served_by(draft.world, sheet.id)) is not None:
        raise Conflict(
            "sheet_in_use", f"The sheet of {sheet.name} serves a character.", character_id=character.id
        )


@command("POST", "/worlds/{world_id}/sheets", scopes=("write",), status=201)
def create_sheet(draft: Draft, request: NewSheet) -> SheetView:
    """Makes a sheet for one character, or a template for many."""
    sheet = draft.create(Sheet, **_fields(draft, request))
    draft.emit(sheet_created(sheet))
    return draft.view(SheetView, sheet)


@query("/worlds/{world_id}/sheets", who=Who.MEMBER, scopes=("read",))
def list_sheets(reader: Reader, request: SheetListing) -> Page[SheetView]:
    """Every sheet for a GM; a player's own for a player."""
    sheets = reader.candidates(SHEET)
    return reader.page(
        (sheet for sheet in sheets if request.is_template in (None, sheet.is_template)), request
    )


@query("/sheets/{sheet_id}", who=Who.MEMBER, scopes=("read",))
def get_sheet(reader: Reader, request: AtSheet) -> SheetView:
    """One sheet."""
    return reader.view(SheetView, reader.need(Sheet, request.sheet_id))


@command("PATCH", "/sheets/{sheet_id}", who=Who.MEMBER, scopes=("npc_control", "write"))
def update_sheet(draft: Draft, patch: SheetPatch) -> SheetView:
    """Changes a sheet. A player may change the name, picture, attributes and capacities of their own."""
    sheet = draft.need(Sheet, patch.sheet_id)
    fields = _fields(draft, patch, sheet.purse)
    character = served_by(draft.world, sheet.id)
    require_may_author(draft, character)
    if not draft.authoring:
        if character is None or character.id not in draft.sight.character_ids:
            raise Forbidden("That sheet is not yours.")
        require_fields_allowed(fields, PLAYER_FIELDS)
        require_unlocked(draft, character.id)
    if fields.get("is_template"):
        require_unused(draft, sheet)
    if character and fields.get("bag_slots", sheet.bag_slots) < sheet.bag_slots:
        _require_slots_empty(draft, character.id, fields["bag_slots"])
    sheet = draft.update(sheet, **fields)
    draft.emit(sheet_updated(sheet))
    return draft.view(SheetView, sheet)


def _require_slots_empty(draft: Draft, character_id: str, first_slot: int) -> None:
    for item in held_by(draft.world, character_id):
        if isinstance(item.holder.slot, int) and item.holder.slot >= first_slot:
            message = f"Slot {item.holder.slot} of the bag holds {item.name}. Move it first."
            raise Conflict("bag_full", message, character_id=character_id)


@command("POST", "/sheets/{sheet_id}/duplicate", scopes=("write",), status=201)
def duplicate_sheet(draft: Draft, request: Duplication) -> SheetView:
    """Copies a sheet or template into a new sheet."""
    sheet = copy_sheet(draft, draft.need(Sheet, request.sheet_id), request.name)
    draft.emit(sheet_created(sheet))
    return draft.view(SheetView, sheet)


@command("DELETE", "/sheets/{sheet_id}", scopes=("write",))
def delete_sheet(draft: Draft, request: AtSheet) -> Deleted:
    """Deletes a sheet that serves no character."""
    sheet = draft.need(Sheet, request.sheet_id)
    require_unused(draft, sheet)
    draft.delete(sheet)
    draft.emit(sheet_deleted(sheet))
    return Deleted(sheet.id)


@hook
def copies_forget_a_deleted_source(draft: Draft, change: Change[Sheet]) -> None:
    if change.after is None:
        for copy in list(draft.world.lookup(COPIED_FROM, change.id)):
            draft.update(copy, template_source_id=None)
