"""What would work instead, for each refusal. Hints are fixed text, so none can give a secret away."""

import re

_NPC_TOOL = re.compile("`(look|take|put|drop|give|open|withdraw|sell)`")
_LATER = "Nothing is wrong with the call. Send it again in a moment, with the same request_id."
_HINTS = {
    "ambiguous_name": "Call again with the id of one of details.choices.",
    "not_found": "Use a name or an id that `look` shows. details.choices, if given, lists some.",
    "unknown_tool": "Use one of details.choices.",
    "validation_error": "Correct the argument that details.field names.",
    "request_id_reused": "Use a new request_id for a new action.",
    "insufficient_scope": "Only the GM can give your token that scope. Keep to the tools that are listed.",
    "no_npc": "The GM can give you one. With the scopes read and write, `survey` shows the world.",
    "token_revoked": "Stop: the GM has ended your access.",
    "world_locked": "The GM has paused this. You can still speak; wait for the event world.unlocked.",
    "no_free_hand": "Free a hand with `put` (into the bag) or `drop`, or take the item into the bag.",
    "bag_full": "Make room with `drop`, `give`, or `put` into a container.",
    "slot_occupied": "First take off what is worn there, with `put` into the bag.",
    "wrong_slot": "Leave out `slot`.",
    "not_a_container": "Only an item whose `lid` `look` shows can hold things, open or close.",
    "container_closed": "`open` it first.",
    "container_locked": "Carry its key, or `open` it with `force`, which stops play until the GM rules.",
    "container_full": "`take` something out of it first, or choose another container.",
    "container_cycle": "Choose a container that is not inside this item.",
    "too_deep": "Choose a container that is inside fewer others.",
    "not_empty": "`take` everything out of it first.",
    "item_fixed": "It stays where it is. Only the GM can move it.",
    "item_locked": "It is for sale or reserved. `withdraw` takes it off the market.",
    "insufficient_quantity": "Ask for fewer. `look` shows how many there are.",
    "insufficient_balance": "`look` shows your purse. Spend less, or `sell` something first.",
    "listing_unavailable": "`look` shows what is still for sale.",
    "own_listing": "`withdraw` takes it back.",
    "trade_in_progress": "Wait for the event trade.completed or trade.failed.",
    "unknown_item_key": "Add it to the catalogue with `define_item`, or make one with `create_item`.",
    "allowance_exceeded": "The GM bounds what you may lose in an hour. Refuse in character, or offer less.",
    "discount_too_large": "Offer at most details.max_discount percent.",
    "offer_changed": "`look` shows the offer as it is now, with its revision.",
    "offer_closed": "Make a new one with `offer`.",
    "shop_closed": "Come back when it is open.",
    "price_changed": "Call again with details.total, if you agree to it.",
    "not_wanted": "The shop's `bids` show what it buys. Try `offer` or `sell`.",
    "not_a_heap": "Use `take` for anything but coins.",
    "no_exit": "Go to one of the `places` that `look` shows.",
    "arena_closed": "Ask the GM to open it.",
    "match_not_active": "`join_match`, then wait for a match.state event with the status ACTIVE.",
    "blocked": "Move another way. `see_match` draws the walls and fighters.",
    "target_out_of_range": "Move until x and y each differ from the target's by at most 1.",
    "nothing_to_collect": "Move onto a $ first.",
    "insufficient_stamps": "Leave out `use_stamp`.",
    "too_fast": "Act again in a moment, with a new request_id.",
    "rate_limited": _LATER,
    "overloaded": _LATER,
    "storage_unavailable": _LATER,
}
_HINTS_BY_TOOL = {
    ("give", "no_free_hand"): "Ask them to free a hand, or `drop` the item for them to take.",
}
# A builder has none of an NPC's tools.
_HINTS_FOR_BUILDERS = {
    "not_found": "Use a name or an id that `survey` shows, or make it first. Goods come from `define_item`.",
    "not_empty": "Call again with `contents`.",
    "definition_in_use": "First `delete` or change what uses it, which the details name.",
}


def hint_for(error: str, tool_name: str, *, builds: bool = False) -> str:
    if builds:
        hint = _HINTS_FOR_BUILDERS.get(error) or _HINTS.get(error, "")
        fits = hint and (error in _HINTS_FOR_BUILDERS or not _NPC_TOOL.search(hint))
        return hint if fits else "Nothing changed. `survey` shows how things stand."
    general = _HINTS.get(error, "Nothing changed. `look` shows how things stand.")
    return _HINTS_BY_TOOL.get((tool_name, error), general)
