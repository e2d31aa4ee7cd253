"""Filling the world, for an agent with the `write` scope: the catalogue, coins, loot and shops."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from server.mcp.toolbox import Json, named, run, tool, without_nulls
from server.mcp.tools.authoring import IconName, Target, holder_named, key_finder, table_named
from server.mcp.tools.editing import npc_named
from server.mcp.viewers import Viewer, brief, item_label, listed, person_label
from worlds.core.draft import Draft
from worlds.core.inputs import (
    Count,
    Description,
    FreeForm,
    Input,
    InWorld,
    Money,
    Name,
    Quantity,
    Sum,
    Weight,
    sent,
)
from worlds.core.search import fold, words_of
from worlds.economy.catalogue.inputs import DefinitionFields
from worlds.economy.loot.tables import MOST_ROWS
from worlds.economy.shops.browsing import Visit, get_shop
from worlds.economy.shops.keeping import MOST_LINES, Discount, Percent, ShopPlan

Entry = Annotated[Name, named("An entry of the catalogue")]
Dice = Annotated[Name, Meta(description='A number, or dice such as "2d6".')] | Count


class Definition(InWorld, kw_only=True):
    name: Name
    price: Money | None = None
    description: Description | None = None
    category: Name | None = None
    weight: Weight | None = None
    max_stack_size: Annotated[Quantity, Meta(description="Above 1, it stacks.")] | None = None
    equip_slot: Name | None = None
    icon: IconName | None = None
    metadata: FreeForm | None = None


class Heap(InWorld, kw_only=True):
    amount: Sum
    to: Target


class LootRow(Input, kw_only=True):
    item: Entry | None = None
    money: Dice | None = None
    table: Name | None = None
    text: Description | None = None
    quantity: Dice | None = None
    weight: Quantity | None = None
    chance: Annotated[float, Meta(ge=0, le=100)] | None = None


class LootPlan(InWorld, kw_only=True):
    name: Name
    rows: Annotated[
        list[LootRow], Meta(max_length=MOST_ROWS, description="Each has one of item, money, table and text.")
    ]
    mode: Literal["pick", "each"] = "pick"
    rolls: Dice = "1"


class LootRoll(InWorld, kw_only=True):
    table: Name
    to: Target


class ShopLine(Input, kw_only=True):
    item: Entry
    quantity: Annotated[Count, Meta(description="Without it, it never runs out.")] | None = None
    price: Annotated[Money, Meta(description="Without it, the catalogue's.")] | None = None
    service: bool = False
    hidden: Annotated[bool, Meta(description="Customers do not see it.")] = False


class Stocking(InWorld, kw_only=True):
    keeper: Annotated[Name, named("An NPC")]
    lines: Annotated[list[ShopLine], Meta(max_length=MOST_LINES, description="Replaces them all.")] | None = (
        None
    )
    open: bool | None = None
    sell_percent: Percent | None = None
    buy_percent: Percent | None = None
    buys: Literal["anything", "stocked", "nothing"] | None = None
    max_discount: (
        Annotated[Discount, Meta(description="The percent that the keeper may take off.")] | None
    ) = None


@tool("write")
def define_item(draft: Draft, request: Definition) -> Json:
    """Adds a kind of item to the catalogue, or changes the entry of that name. `grant` then makes some."""
    viewer, name = Viewer(draft), fold(request.name)
    fields = without_nulls(sent(request, "world_id", "name"))
    if request.max_stack_size is not None:
        fields["stackable"] = request.max_stack_size > 1
    old = viewer.definition(request.name) or next(
        (e for e in viewer.catalogue() if fold(e.display_name) == name), None
    )
    if old is None:
        key = "-".join(words_of(name)) or "item"
        made = run(draft, "create_item_definition", item_key=key, display_name=request.name, **fields)
    else:
        kept = {
            k: value
            for k, value in msgspec.to_builtins(old).items()
            if k in DefinitionFields.__struct_fields__
        }
        made = run(draft, "replace_item_definition", item_key=old.item_key, **kept | fields)
    return {
        "seq": draft.world.seq,
        "entry": brief(id=made.item_key, name=made.display_name),
        "is_new": old is None,
    }


@tool("write")
def place_coins(draft: Draft, request: Heap) -> Json:
    """Makes a heap of coins."""
    heap = run(draft, "create_item", money=request.amount, holder=holder_named(Viewer(draft), request.to))
    return {"seq": draft.world.seq, "item": item_label(heap)}


@tool("write")
def write_loot_table(draft: Draft, request: LootPlan) -> Json:
    """Makes a loot table, or replaces the one of that name. The mode `pick` draws `rolls` rows by `weight`;
    `each` gives every row, with its `chance` in percent.
    """
    viewer = Viewer(draft)
    key_of = key_finder(viewer)
    rows = [
        without_nulls(
            sent(row, "item", "table")
            | {"item_key": row.item and key_of(row.item, f"rows[{at}].item")}
            | {"table_id": row.table and table_named(viewer, row.table, f"rows[{at}].table")}
            | {"money": _number(row.money), "quantity": _number(row.quantity)}
        )
        for at, row in enumerate(request.rows)
    ]
    fields = {"name": request.name, "mode": request.mode, "rolls": _number(request.rolls), "rows": rows}
    if old := next((each for each in viewer.loot_tables() if fold(each.name) == fold(request.name)), None):
        table = run(draft, "update_loot_table", table_id=old.id, **fields)
    else:
        table = run(draft, "create_loot_table", **fields)
    return {"seq": draft.world.seq, "table": {"id": table.id, "name": table.name}}


@tool("write")
def roll_loot(draft: Draft, request: LootRoll) -> Json:
    """Rolls a loot table, and puts what comes up somewhere."""
    viewer = Viewer(draft)
    table_id, to = table_named(viewer, request.table, "table"), holder_named(viewer, request.to)
    rolled = run(draft, "roll_loot_table", table_id=table_id, to=to)
    return {"seq": draft.world.seq, **listed("items", rolled.made, item_label), **brief(texts=rolled.texts)}


@tool("write")
def stock_shop(draft: Draft, request: Stocking) -> Json:
    """Gives an NPC a shop, or changes it. What is left out stays as it is."""
    viewer, plan = Viewer(draft), Json()
    keeper = npc_named(viewer, request.keeper, "keeper")
    if any(shop.character_id == keeper.id for shop in viewer.shops()):
        old = msgspec.to_builtins(get_shop(draft, Visit(character_id=keeper.id)))
        plan = {name: value for name, value in old.items() if name in ShopPlan.__struct_fields__}
    plan |= without_nulls(sent(request, "world_id", "keeper", "lines")) | {"character_id": keeper.id}
    if request.lines is not None:
        key_of = key_finder(viewer)
        plan["lines"] = [
            sent(line, "item") | {"item_key": key_of(line.item, f"lines[{at}].item")}
            for at, line in enumerate(request.lines)
        ]
    wares = run(draft, "put_shop", **plan).wares
    return {
        "seq": draft.world.seq,
        "keeper": person_label(keeper),
        **listed(
            "wares", wares, lambda ware: {"name": ware.name, "price": ware.price, "in_stock": ware.quantity}
        ),
    }


def _number(dice: int | str | None) -> int | str | None:
    return int(dice) if isinstance(dice, str) and dice.isascii() and dice.isdigit() else dice
