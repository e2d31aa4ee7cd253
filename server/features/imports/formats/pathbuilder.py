"""Pathbuilder 2e's export of a character. It names the gear, and gives no prices or weights."""

from collections import Counter
from typing import Any

from server.features.imports.formats.gear import Gear, count, dig, joined, label, list_at, text_at

FORMAT = "pathbuilder"

_DAMAGE = {"B": "bludgeoning", "P": "piercing", "S": "slashing"}
_DICE = {"striking": 2, "greaterStriking": 3, "majorStriking": 4}


def character_in(document: Any) -> dict[str, Any] | None:
    build = dig(document, "build") or document
    is_build = isinstance(build, dict) and {"name", "ancestry"} <= build.keys()
    return dict(build) if is_build and build.keys() & {"equipment", "abilities", "money"} else None


def gear_of(build: dict[str, Any]) -> list[Gear]:
    """All that a character has, containers first."""
    found = build.get("equipmentContainers")
    containers = found if isinstance(found, dict) else {}
    holders = [_container(key, each) for key, each in containers.items()]
    equipment = [_equipment(each, containers) for each in list_at(build, "equipment")]
    # A backpack that was bought is in the equipment as well, and is the same one.
    unmatched = Counter(each.name for each in holders)
    for each in equipment:
        if not each.container_id and (same := min(unmatched[each.name], each.quantity)):
            unmatched[each.name] -= same
            each.quantity -= same
    names = {each.name for each in holders}
    return [
        *holders,
        *(_arm(each, "Weapon") for each in list_at(build, "weapons")),
        *(_arm(each, "Armor") for each in list_at(build, "armor")),
        *(each for each in equipment if each.quantity or each.name not in names),
    ]


def _counted(stated: Any) -> dict[str, Any]:
    if isinstance(stated, str) and stated.strip().isdecimal() and len(stated) < 18:
        stated = int(stated)
    is_read = stated is None or count(stated) == stated
    remark = f"Its quantity, {str(stated)[:20]}, was read as {count(stated)}."
    return {"quantity": count(stated), "remarks": [] if is_read else [remark]}


def _container(key: str, entry: Any) -> Gear:
    container = {"weightless": dig(entry, "bagOfHolding") is True}
    return Gear(name=text_at(entry, "containerName"), category="Container", container=container, id=key)


def _arm(entry: Any, category: str) -> Gear:
    die, kind = text_at(entry, "die"), text_at(entry, "damageType")
    return Gear(
        name=text_at(entry, "display") or text_at(entry, "name"),
        category=category,
        properties={
            "Damage": die and joined(f"{_DICE.get(text_at(entry, 'str'), 1)}{die}", _DAMAGE.get(kind, kind)),
            "Proficiency": label(text_at(entry, "prof")),
            "Runes": ", ".join(map(str, list_at(entry, "runes"))),
        },
        **_counted(dig(entry, "qty")),
        is_equipped=dig(entry, "worn") is True,
    )


def _equipment(row: Any, containers: dict[str, Any]) -> Gear:
    """A row is the name and the quantity, then perhaps a container's id, then perhaps "Invested"."""
    name, quantity, *rest = [*row, None, None] if isinstance(row, list) else [row, None]
    holder = next((each for each in rest if isinstance(each, str) and each in containers), None)
    return Gear(name=name if isinstance(name, str) else "", container_id=holder, **_counted(quantity))
