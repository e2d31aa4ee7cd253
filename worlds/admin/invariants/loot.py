"""Heaps, disguises, stashes, exits, packs and loot tables are as the rules leave them."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from worlds.core.entities import Entity
from worlds.core.errors import Refusal
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.economy.loot.tables import MOST_ROWS, require_sound_nesting, require_well_formed
from worlds.table.entities.definitions import ITEM_DEFINITION, find_definition
from worlds.table.entities.groups import GROUP
from worlds.table.entities.items import ITEM, held_by
from worlds.table.entities.loot_tables import LOOT_TABLE, LootTable
from worlds.table.entities.places import PLACE


@invariant
def a_heap_is_only_money(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for item in state.all(ITEM):
        if item.money is not None and item.money < 1:
            yield f"heap {item.id} holds {item.money}"
        if item.money and (item.container or item.item_key or item.identity or item.holder.type == "escrow"):
            yield f"heap {item.id} is a container, is from the catalogue, is disguised or is in escrow"


@invariant
def a_disguise_shows_nothing_true(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for item in state.all(ITEM):
        if item.identity is None:
            continue
        if item.item_key or item.collection or item.quality_level or item.metadata or item.capacities:
            yield f"item {item.id} is disguised, but shows a key, a variant, metadata or capacities"
        if (item.identity.type == "container") != (item.container is not None):
            yield f"item {item.id} is a container only in its disguise, or only in truth"


@invariant
def only_a_stash_holds_things(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for group in state.all(GROUP):
        if group.stash == "none" and held_by(state, group.id):
            yield f"group {group.id} holds items, but has no stash"


@invariant
def every_exit_has_its_entrance(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    exits = {(place.id, goal) for place in state.all(PLACE) for goal in place.exit_ids or ()}
    entrances = {(origin, place.id) for place in state.all(PLACE) for origin in place.entrance_ids}
    for origin, goal in sorted(exits ^ entrances):
        yield f"the exit from place {origin} to place {goal} is known at only one end"
    for origin, goal in sorted(exits):
        if origin == goal:
            yield f"place {origin} has an exit to itself"


@invariant
def every_pack_can_be_filled(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    packed = {}
    for each in state.all(ITEM_DEFINITION):
        inner = [find_definition(state, line.item_key) for line in each.contents]
        packed[each.id] = [definition.id for definition in inner if definition]
        if None in inner:
            yield f"definition {each.id} packs a key that the catalogue lacks"
        if each.bundle < 1:
            yield f"definition {each.id} has a bundle of {each.bundle}"
    try:
        TopologicalSorter(packed).prepare()
    except CycleError as cycle:
        yield f"definition {cycle.args[1][0]} is packed inside itself"


@invariant
def every_loot_table_can_be_rolled(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    tables = state.all(LOOT_TABLE)
    for table in tables:
        if any(row.item_key and find_definition(state, row.item_key) is None for row in table.rows):
            yield f"loot table {table.id} names a key that the catalogue lacks"
        if len(table.rows) > MOST_ROWS or any(row.weight < 1 for row in table.rows):
            yield f"loot table {table.id} has too many rows, or one with no weight"
        try:
            require_well_formed(table)
        except Refusal as refusal:
            yield f"loot table {table.id} is malformed at {refusal.details['field']}"
    # A table that is missing is reported with the other references.
    if all(state.find(LootTable, row.table_id) for table in tables for row in table.rows if row.table_id):
        try:
            require_sound_nesting(state, tables)
        except Refusal as refusal:
            yield f"loot table {refusal.details['table_id']} is within itself, or nested too deep"
