"""Every subject of the game, and every hook that one subject runs on the events of another.

Importing this module is what makes the rules whole. Hooks run in the order written here.
`tests/test_registries.py` fails if a module declares something that is not listed.
"""

from types import ModuleType

from worlds.admin import agents, allowances, autoplay, history, pictures, reverting, webhooks
from worlds.admin.archives import restoring
from worlds.admin.world import commands as world_commands
from worlds.admin.world import locking
from worlds.admin.world import view as world_view
from worlds.arena import clock, lobby, standings
from worlds.arena import commands as arena_commands
from worlds.arena import entities as matches
from worlds.arena import events as match_events
from worlds.chat import channels, chats, messages, posting
from worlds.core import decide
from worlds.core.entities import KINDS
from worlds.core.events import EVENT_TYPES
from worlds.core.hooks import HOOKS
from worlds.core.operations import operations_of
from worlds.economy import crafting, listings, wallet
from worlds.economy.catalogue import classifiers, details, importing, revising
from worlds.economy.catalogue import commands as catalogue_commands
from worlds.economy.imports import characters as character_imports
from worlds.economy.imports import tables as table_imports
from worlds.economy.inventory import adjustments, carrying, grants
from worlds.economy.ledger import posting as ledger
from worlds.economy.loot import bodies, copies, heaps, identifying, tables, taking
from worlds.economy.market import buying, selling
from worlds.economy.market import events as market_events
from worlds.economy.offers import bargaining, lapsing
from worlds.economy.offers import entities as offers
from worlds.economy.offers import events as offer_events
from worlds.economy.shops import browsing, deals, keeping
from worlds.economy.starter import adding as starter
from worlds.table import characters as character_commands
from worlds.table import groups as group_commands
from worlds.table import invitations, memories, sheets, sounds
from worlds.table import locks as lock_rules
from worlds.table import members as member_commands
from worlds.table import places as place_commands
from worlds.table.entities import (
    characters,
    definitions,
    groups,
    items,
    locks,
    loot_tables,
    members,
    places,
    shops,
    stash_log,
)
from worlds.table.items import commands as item_commands
from worlds.table.items import emptying, lids, noticing, transfers

__all__ = ["EVENT_TYPES", "KINDS", "OPERATIONS", "SUBJECTS"]

# The modules that declare kinds, indexes, events and operations. A key is their tag in the OpenAPI document.
SUBJECTS: dict[str, tuple[ModuleType, ...]] = {
    "world": (decide, world_view, world_commands),
    "members": (members, member_commands, invitations),
    "places": (places, place_commands),
    "characters": (characters, character_commands, sheets),
    "groups": (groups, group_commands, stash_log),
    "items": (items, item_commands, lids, noticing, transfers),
    "locks": (locks, lock_rules, locking),
    "sounds": (sounds,),
    "catalogue": (definitions, catalogue_commands, classifiers, details, importing, revising),
    "inventory": (adjustments, carrying, grants),
    "crafting": (crafting,),
    "wallet": (wallet,),
    "market": (listings, market_events, selling, buying),
    "loot": (heaps, taking, bodies, copies, identifying, loot_tables, tables),
    "shops": (shops, keeping, browsing, deals),
    "offers": (offers, offer_events, bargaining),
    "imports": (character_imports, table_imports, starter),
    "chat": (chats, messages, channels, posting),
    "arena": (matches, match_events, arena_commands, standings),
    "agents": (agents, allowances, autoplay),
    "memories": (memories,),
    "webhooks": (webhooks,),
    "history": (history, reverting),
    "pictures": (pictures,),
    "archives": (restoring,),
}
OPERATIONS = operations_of(SUBJECTS)

# What `Draft.emit` runs on every event. First, the reactions to each change, which add changes of their own.
world_view.WORLD.reactions = (
    classifiers.a_new_world_has_the_built_in_classifiers,
    clock.keep_time_in_every_match,
    chats.every_world_has_its_chat,
    keeping.shops_restock_as_days_pass,
)
members.MEMBER.reactions = (
    members.the_removed_leave_their_characters,
    invitations.no_invitation_restores_what_was_taken,
    agents.a_former_gms_agents_expire,
    webhooks.a_former_gm_stops_listening,
)
places.PLACE.reactions = (lock_rules.locks_forget_the_deleted,)
characters.SHEET.reactions = (sheets.copies_forget_a_deleted_source,)
characters.CHARACTER.reactions = (
    members.only_members_play,
    groups.the_deleted_leave_their_groups,
    clock.keep_time_in_every_match,
    lock_rules.locks_forget_the_deleted,
    standings.the_deleted_leave_the_leaderboard,
    keeping.shops_forget_the_deleted,
    lapsing.offers_end_when_a_party_leaves,
    memories.memories_go_with_the_deleted,
)
groups.GROUP.reactions = (clock.keep_time_in_every_match, lock_rules.locks_forget_the_deleted)
items.ITEM.reactions = (
    emptying.locks_forget_a_deleted_key,
    lock_rules.locks_forget_the_deleted,
    lapsing.offers_end_when_an_item_changes,
)
definitions.ITEM_DEFINITION.reactions = (keeping.shops_follow_the_catalogue,)
locks.LOCKS.reactions = (clock.keep_time_in_every_match,)
listings.TRADE.reactions = (buying.a_trade_brought_back_waits_anew,)
offers.OFFER.reactions = (lapsing.an_offer_brought_back_waits_anew,)
matches.MATCH.reactions = (clock.a_match_brought_back_keeps_time,)
agents.AGENT.reactions = (allowances.spending_goes_with_the_allowance,)

# Second, the tallies and the guards, any of which may refuse the command.
HOOKS.tallies = (allowances.keep_within_allowances,)
HOOKS.guards = (lock_rules.respect_locks,)
characters.SHEET.guards = (wallet.no_purse_overflows,)

# Third, the derivations, which write rows of other tables in the same commit.
world_view.WORLD.derivations = (standings.post_whether_scores_are_public,)
standings.STANDING.derivations = (standings.post_scores_for_the_public,)
webhooks.WEBHOOK.derivations = (webhooks.delivery_starts_with_the_next_event,)
HOOKS.derivations = (ledger.post_to_the_ledger,)

# The other entities whose views a change may alter, so that patches include them.
places.PLACE.ripples = (chats.a_chat_names_its_place_while_that_is_seen, places.exits_lead_to_what_is_known)
characters.SHEET.ripples = (
    characters.a_character_shows_its_sheets_name,
    items.vision_decides_what_is_found_in_own_containers,
    listings.a_listing_shows_its_sellers_name,
)
characters.CHARACTER.ripples = (
    groups.members_come_into_sight,
    chats.a_dm_lists_the_living,
    shops.a_shop_goes_with_its_keeper,
    autoplay.a_turn_goes_with_its_npc,
)
groups.GROUP.ripples = (locks.the_world_shows_locks, items.members_see_the_stash)
items.ITEM.ripples = (items.contents_are_seen_through_their_container,)
locks.LOCKS.ripples = (locks.the_world_shows_locks,)

# How a caller belongs to a world, and the callers whose rights or sight a change may alter.
HOOKS.seat_finders = (agents.seat_of_agent, members.seat_of_member)
members.MEMBER.reseats = (members.membership_changed,)
characters.SHEET.reseats = (agents.npc_vision_changed, members.vision_changed)
characters.CHARACTER.reseats = (agents.npc_changed, members.character_changed)
agents.AGENT.reseats = (agents.agent_changed,)

# What happens when a deadline falls due.
listings.TRADE.on_due = (buying.time_out_trade,)
offers.OFFER.on_due = (lapsing.time_out_offer,)
matches.MATCH.on_due = (lobby.meet_the_next_deadline,)
agents.AGENT.on_due = (agents.expire_agent,)
autoplay.TURN.on_due = (autoplay.abandon_turn,)

# What a character that is made from a template starts with.
HOOKS.outfitters = (tables.a_template_rolls_its_loot,)

# The business that a character must finish before it is deleted or defeated.
characters.CHARACTER.before_deletion = (
    lobby.leave_the_arena,
    crafting.return_what_is_reserved,
    buying.leave_the_market,
    lapsing.end_its_offers,
    keeping.a_keeper_takes_back_what_was_bought,
)

# The items that a player may look up in the catalogue without having them in sight.
HOOKS.shown_items = (selling.listed_items, shops.wares_on_show, offers.offered_items)
