"""Every invariant, in the order in which its faults are reported."""

from collections.abc import Iterator, Mapping

from worlds.admin.invariants import arena, catalogue, chat, economy, loot, table, trade
from worlds.core.entities import Entity
from worlds.core.hooks import Invariant
from worlds.core.state import World

INVARIANTS: tuple[Invariant, ...] = (
    table.every_item_has_one_valid_holder,
    table.no_reference_dangles,
    arena.every_match_could_have_been_played,
    arena.every_fighter_stands_in_one_match,
    arena.every_standing_sums_its_matches,
    chat.every_chat_has_an_audience_of_its_own,
    chat.every_message_is_in_a_chat,
    economy.nothing_is_negative,
    economy.escrow_holds_what_is_reserved_or_listed,
    economy.held_money_has_a_purchase,
    catalogue.items_fit_the_catalogue,
    table.everyone_is_there_once,
    table.every_holder_is_well_formed,
    table.locks_are_in_order,
    loot.a_heap_is_only_money,
    loot.a_disguise_shows_nothing_true,
    loot.only_a_stash_holds_things,
    loot.every_exit_has_its_entrance,
    loot.every_pack_can_be_filled,
    loot.every_loot_table_can_be_rolled,
    trade.every_shop_has_a_keeper_and_sound_terms,
    trade.every_ware_is_on_a_shelf,
    trade.every_open_offer_could_be_met,
)


def structural_faults(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for run in INVARIANTS:
        yield from run(state, entities)
