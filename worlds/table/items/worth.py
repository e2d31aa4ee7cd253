"""What things weigh and cost. A disguised item has its weight, and no price."""

from collections.abc import Callable
from fractions import Fraction

from worlds.core.pacing import counted
from worlds.core.state import State
from worlds.table.entities.definitions import ItemDefinition, find_definition
from worlds.table.entities.items import Item, held_by


def defined_weight(definition: ItemDefinition | None) -> float | None:
    """Of one, where the definition gives that of a bundle."""
    return None if definition is None or definition.weight is None else definition.weight / definition.bundle


def defined_price(definition: ItemDefinition | None) -> Fraction | None:
    """Of one, exactly. Multiply by the quantity first, and round once."""
    if definition is None or definition.price is None:
        return None
    return Fraction(definition.price, definition.bundle)


def unit_weight(state: State, item: Item) -> float | None:
    return defined_weight(find_definition(state, item.item_key)) if item.weight is None else item.weight


def load_of(state: State, holder_id: str, counts: Callable[[Item], bool]) -> float:
    """The weight of those of a holder's things that count, through containers that are not weightless."""
    total, waiting = 0.0, [holder_id]
    while waiting:
        for item in filter(counts, counted(held_by(state, waiting.pop()))):
            total += (unit_weight(state, item) or 0) * item.quantity
            if item.container and not item.container.weightless:
                waiting.append(item.id)
    return round(total, 6)
