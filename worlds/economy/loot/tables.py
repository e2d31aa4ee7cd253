"""Making, reading, changing, deleting and rolling loot tables."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import msgspec
from msgspec import UNSET, Meta, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.inputs import Count, Id, Input, InWorld, Money, Name, Quantity, limited, sent
from worlds.core.operations import Deleted, command, query
from worlds.core.pacing import counted, paced
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.state import State
from worlds.economy.catalogue.checks import as_listed, need_variant
from worlds.economy.catalogue.inputs import Code, ItemKey, Variant
from worlds.economy.inventory.goods import bag_of
from worlds.economy.inventory.grants import hand_out
from worlds.economy.loot.rolling import Loot, roll_table
from worlds.economy.reasons import Reason
from worlds.table import dice
from worlds.table.entities.characters import SHEET, Character, Sheet
from worlds.table.entities.holders import HolderInput
from worlds.table.entities.items import ItemView
from worlds.table.entities.loot_tables import LOOT_TABLE, LootRow, LootTable, LootTableView, Mode
from worlds.table.entities.shops import SHOP
from worlds.table.items.disguises import DisguiseInput
from worlds.table.items.moving import require_seen

DEEPEST = 8
MOST_ROWS = 1_000
ROW_KINDS = ("item_key", "money", "table_id", "text")
Dice = Annotated[str, Meta(min_length=1, max_length=100, examples=["1d4", "(2d6)*100"])]
RowWeight = Annotated[int, Meta(ge=1, le=10**9)]
Chance = Annotated[float, Meta(ge=0, le=100)]
Text = Annotated[str, Meta(min_length=1), limited("message_length", "maxLength")]

table_created = mention("loot_table.created", "table_id")
table_updated = mention("loot_table.updated", "table_id")
table_deleted = mention("loot_table.deleted", "table_id")


class LootRowInput(Input, kw_only=True):
    """Exactly one of `item_key`, `money`, `table_id` and `text`. Each is given or rolled `quantity` times."""

    weight: RowWeight = 1
    chance: Chance = 100.0
    quantity: Quantity | Dice = 1
    item_key: ItemKey | None = None
    collection: Code | None = None
    quality_level: Code | None = None
    disguise: DisguiseInput | None = None
    money: Money | Dice | None = None
    table_id: Id | None = None
    text: Text | None = None


Rows = Annotated[list[LootRowInput], Meta(max_length=MOST_ROWS)]


class NewLootTable(InWorld, kw_only=True):
    name: Name
    mode: Mode = "pick"
    rolls: Count | Dice = 1
    unique: bool = False
    rows: Rows


class AtLootTable(Input, kw_only=True):
    table_id: Id


class LootTablePatch(AtLootTable, kw_only=True):
    name: Name | UnsetType = UNSET
    mode: Mode | UnsetType = UNSET
    rolls: Count | Dice | UnsetType = UNSET
    unique: bool | UnsetType = UNSET
    rows: Rows | UnsetType = UNSET


class TableRoll(AtLootTable, kw_only=True):
    to: HolderInput | None = None


class RolledLoot(Loot):
    """`made` has the stacks and the heap at `to`, and comes only with it."""

    made: list[ItemView] | UnsetType = UNSET


def add_table(draft: Draft, request: NewLootTable) -> LootTable:
    """Checks and stores a new table. The caller emits the event."""
    table = draft.create(LootTable, **_stored_form(draft, sent(request, "world_id")))
    require_well_formed(table)
    require_sound_nesting(draft.world, [table])
    return table


@command("POST", "/worlds/{world_id}/loot-tables", scopes=("write",), status=201)
def create_loot_table(draft: Draft, request: NewLootTable) -> LootTableView:
    """Makes a table. `pick` draws `rolls` rows by weight; `each` gives every row, with its chance."""
    table = add_table(draft, request)
    draft.emit(table_created(table))
    return draft.view(LootTableView, table)


@query("/worlds/{world_id}/loot-tables", scopes=("write",))
def list_loot_tables(reader: Reader, request: WorldPaging) -> Page[LootTableView]:
    """The world's loot tables."""
    return reader.page(reader.candidates(LOOT_TABLE), request)


@query("/loot-tables/{table_id}", scopes=("write",))
def get_loot_table(reader: Reader, request: AtLootTable) -> LootTableView:
    """One loot table."""
    return reader.view(LootTableView, reader.need(LootTable, request.table_id))


@command("PATCH", "/loot-tables/{table_id}", scopes=("write",))
def update_loot_table(draft: Draft, patch: LootTablePatch) -> LootTableView:
    """Changes a table. `rows` replaces all its rows."""
    table = draft.need(LootTable, patch.table_id)
    table = draft.update(table, **_stored_form(draft, sent(patch, "table_id")))
    require_well_formed(table)
    if patch.rows and any(row.table_id for row in table.rows):
        # Those that name this one have grown deeper with it.
        require_sound_nesting(draft.world, [table, *draft.world.all(LOOT_TABLE)])
    draft.emit(table_updated(table))
    return draft.view(LootTableView, table)


@command("DELETE", "/loot-tables/{table_id}", scopes=("write",))
def delete_loot_table(draft: Draft, request: AtLootTable) -> Deleted:
    """Deletes a table that no other table, no sheet and no shop names."""
    world, table = draft.world, draft.need(LootTable, request.table_id)
    users: list[LootTable | Sheet] = [
        *(
            other
            for other in paced(world.all(LOOT_TABLE))
            if any(row.table_id == table.id for row in paced(other.rows))
        ),
        *(sheet for sheet in paced(world.all(SHEET)) if sheet.loot_table_id == table.id),
    ]
    if users:
        raise Conflict(
            "table_in_use", f"{table.name} is in use: {users[0].name} names it.", used_by=users[0].id
        )
    for shop in world.all(SHOP):
        if shop.restock and shop.restock.loot_table_id == table.id:
            raise Conflict(
                "table_in_use", f"{table.name} is in use: a shop restocks from it.", used_by=shop.id
            )
    draft.delete(table)
    draft.emit(table_deleted(table))
    return Deleted(table.id)


@command("POST", "/loot-tables/{table_id}/roll", scopes=("write",))
def roll_loot_table(draft: Draft, request: TableRoll) -> RolledLoot:
    """Rolls a table. With `to` it makes the result there, as a grant does; without, it changes nothing."""
    table = draft.need(LootTable, request.table_id)
    to = request.to.read_destination(draft.world, "to") if request.to else None
    if to:
        require_seen(draft, to)
    loot = roll_table(draft, table)
    answer = RolledLoot(loot.items, loot.money, loot.texts)
    if to:
        made = hand_out(draft, to, loot.items, loot.money, _why(table)) if loot.items or loot.money else []
        answer.made = [draft.view(ItemView, each) for each in made]
    return answer


@hook
def a_template_rolls_its_loot(draft: Draft, character: Character, template: Sheet) -> None:
    if table := draft.world.find(LootTable, template.loot_table_id):
        loot = roll_table(draft, table)
        if loot.items or loot.money:
            hand_out(draft, bag_of(character.id), loot.items, loot.money, _why(table), overflow=True)


def _why(table: LootTable) -> Reason:
    # The name goes in the comment, which only GMs read.
    return Reason("system_reward", None, f"Rolled on {table.name}")


def _stored_form(draft: Draft, fields: dict[str, Any]) -> dict[str, Any]:
    if "rows" not in fields:
        return fields
    rows = msgspec.convert(msgspec.to_builtins(fields["rows"]), list[LootRow])
    for index, row in enumerate(paced(rows)):
        if row.item_key is not None:
            given = Variant(item_key=row.item_key, collection=row.collection, quality_level=row.quality_level)
            (variant,) = as_listed(draft.world, [given])
            need_variant(draft.world, variant, f"rows[{index}]")
            rows[index] = structs.replace(row, **structs.asdict(variant))
        if row.table_id is not None:
            draft.need(LootTable, row.table_id)
    return fields | {"rows": tuple(rows)}


def require_well_formed(table: LootTable) -> None:
    """Refuses rows whose parts do not go together, and dice that cannot be rolled."""
    amounts: dict[str, int | str | None] = {"rolls": table.rolls}
    for index, row in enumerate(paced(table.rows)):
        field = f"rows[{index}]"
        if sum(getattr(row, kind) is not None for kind in ROW_KINDS) != 1:
            raise Invalid(field, f"{field} needs exactly one of {', '.join(ROW_KINDS)}.")
        if row.item_key is None and (row.disguise or row.collection or row.quality_level):
            raise Invalid(field, f"{field} has a disguise or a variant, which only go with an item_key.")
        amounts |= {f"{field}.quantity": row.quantity, f"{field}.money": row.money}
    for field, amount in amounts.items():
        if isinstance(amount, str):
            dice.parse(amount, field=field)


def require_sound_nesting(state: State, tables: Iterable[LootTable]) -> None:
    """Refuses a cycle below any of these tables, or a chain of more than `DEEPEST`. Each is visited once."""
    heights: dict[str, int] = {}

    def height(table: LootTable, above: Sequence[str]) -> int:
        if table.id in above:
            raise Conflict("table_cycle", f"{table.name} would be rolled within itself.", table_id=table.id)
        if len(above) + heights.get(table.id, 1) > DEEPEST:
            raise Conflict("too_deep", f"Loot tables nest at most {DEEPEST} deep.", table_id=table.id)
        if table.id not in heights:
            nested = (state.follow(LootTable, row.table_id) for row in paced(table.rows) if row.table_id)
            heights[table.id] = 1 + max((height(each, [*above, table.id]) for each in nested), default=0)
        return heights[table.id]

    for table in counted(tables):
        height(table, ())
