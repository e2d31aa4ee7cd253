"""What a list leaves unsaid: which items are containers, what packs hold, and that the rest stacks."""

import re
from collections import Counter

from server.features.imports.keys import slug
from server.features.imports.model import Warnings
from server.features.imports.records import Record
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import ListedItem
from worlds.economy.catalogue.revising import USUAL_STACK_SIZE

_BUNDLES_IN_A_STACK = 5
_WEIGHTLESS = re.compile(r"bag of holding|handy haversack|portable hole")
# The noun is the last word before any comma or bracket: a "Sack of flour" and a "Chest plate" hold nothing.
_CONTAINER = re.compile(
    r"\b(?:backpack|knapsack|haversack|satchel|sack|bag|saddlebags?|pouch|purse|chest|coffer|crate|barrel|"
    r"basket|bucket|case|quiver|rucksack|beutel|truhe|köcher|gürteltasche|"
    r"sac à dos|sac|sacoche|coffre|carquois|mochila|saco|bolsa|cofre|carcaj|aljava|zaino)$"
)


def infer(read: list[tuple[Record, ListedItem]], limits: Limits, warnings: Warnings) -> None:
    """Fills each item's `inferred`, for the fields that the file says nothing of. Keys must be final."""
    known = {item.fields["display_name"].lower(): item for _, item in reversed(read)}
    known |= {item.key: item for _, item in read} | {record.id: item for record, item in read if record.id}
    for record, item in read:
        fields = item.fields
        if "container" in fields or "contents" in fields:  # A definition from a catalogue says it all.
            continue
        noun = re.split(r"[,(]", fields["display_name"].lower())[0].strip()
        is_weightless = _WEIGHTLESS.search(noun) is not None
        stacks = fields.get("stackable") or (fields.get("max_stack_size") or 1) > 1 or fields.get("bundle")
        is_named_so = (
            is_weightless or _CONTAINER.search(noun) or (fields.get("category") or "").lower() == "container"
        )
        if not stacks and (record.container is not None or record.contents or is_named_so):
            item.inferred["container"] = record.container or {"weightless": is_weightless}
            if record.contents:
                _fill(record, item, known, limits, warnings)
        elif fields.get("stackable") is None and fields.get("max_stack_size") is None:
            size = min(_BUNDLES_IN_A_STACK * (fields.get("bundle") or 1), limits.quantity)
            item.inferred |= {"stackable": True, "max_stack_size": max(USUAL_STACK_SIZE, size)}


def _fill(
    record: Record, pack: ListedItem, known: dict[str, ListedItem], limits: Limits, warnings: Warnings
) -> None:
    """What the file does not list may be in the catalogue, which the import looks in by key."""
    quantities: Counter[str] = Counter()
    weight = 0.0
    for reference, quantity in record.contents:
        name = reference.split("|")[0]
        part = known.get(reference) or known.get(name.lower())
        quantities[part.key if part else slug(name, limits.name_length)] += quantity
        if part and quantity <= limits.quantity:
            weight += (part.fields.get("weight") or 0) * quantity / (part.fields.get("bundle") or 1)
    if max(quantities.values()) > limits.quantity:
        warnings.add(
            pack.position, f"Its contents were left out, as they count more than {limits.quantity:,}."
        )
        return
    pack.inferred["contents"] = [
        {"item_key": key, "quantity": number} for key, number in quantities.items() if number
    ]
    if record.weighs_contents and weight and (whole := pack.fields.get("weight")):
        pack.inferred["weight"] = own = max(round(whole - weight, 6), 0)
        warnings.add(
            pack.position,
            f"Its weight of {whole:g} includes its contents, which weigh for themselves, "
            f"so the empty pack weighs {own:g}.",
        )
