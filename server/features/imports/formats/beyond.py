"""D&D Beyond's items: entries of an inventory, bare definitions, and the custom items of a character."""

from typing import Any

from server.features.imports.formats.gear import Gear, amount, count, dig, joined, list_at, text_at
from server.features.imports.markup import plain_text

FORMAT = "dnd-beyond"
NAME, COST, WEIGHT = 8, 19, 22  # The `typeId` of what a player typed over the definition's.


def character_in(document: Any) -> dict[str, Any] | None:
    for found in (document, dig(document, "data"), dig(document, "character")):
        if isinstance(dig(found, "inventory"), list) and (
            found.keys() & {"currencies", "characterValues"} or any(map(is_item, found["inventory"]))
        ):
            return dict(found)
    return None


def is_item(entry: Any) -> bool:
    definition = dig(entry, "definition") or entry
    marks = {"filterType", "bundleSize"} if definition is not entry else {"filterType"}
    return isinstance(definition, dict) and "name" in definition and not marks.isdisjoint(definition)


def overrides_of(character: dict[str, Any]) -> dict[str, dict[int, Any]]:
    """By the id of an entry in the inventory, what `read_gear` takes as its `overrides`."""
    found: dict[str, dict[int, Any]] = {}
    for each in list_at(character, "characterValues"):
        if dig(each, "typeId") in (NAME, COST, WEIGHT) and each.get("value") not in (None, ""):
            found.setdefault(text_at(each, "valueId"), {})[each["typeId"]] = each["value"]
    return found


def read_gear(entry: dict[str, Any], overrides: dict[int, Any] | None = None) -> Gear:
    """Cost is in gp, and both cost and weight are for the bundle."""
    definition, overrides = dig(entry, "definition") or entry, overrides or {}
    description, secret = plain_text(text_at(definition, "description"))
    dice, rarity = text_at(definition, "damage", "diceString"), text_at(definition, "rarity")
    reach = joined(text_at(definition, "range"), text_at(definition, "longRange"), between="/")
    is_container = dig(definition, "isContainer") is True
    return Gear(
        name=str(overrides.get(NAME) or text_at(definition, "name")).strip(),
        price=amount(overrides.get(COST, dig(definition, "cost")), "gp"),
        weight=amount(overrides.get(WEIGHT, dig(definition, "weight")), "lb"),
        bundle=dig(definition, "bundleSize") or 1,
        category=text_at(definition, "filterType") or text_at(definition, "type"),
        description=description,
        gm_notes=secret,
        properties={
            "Damage": dice and joined(dice, text_at(definition, "damageType").lower()),
            "Range": reach not in ("", "5/5") and f"{reach} ft",
            "Armor class": dig(definition, "armorClass"),
            "Strength": dig(definition, "strengthRequirement"),
            "Properties": joined(
                *(text_at(each, "name") for each in list_at(definition, "properties")), between=", "
            ),
            "Rarity": rarity != "Common" and rarity,
            "Attunement": dig(definition, "canAttune") is True and "Required",
            "Notes": text_at(definition, "notes"),
        },
        container={"weightless": dig(definition, "weightMultiplier") == 0} if is_container else None,
        id=text_at(entry, "id") or None,
        container_id=text_at(entry, "containerEntityId") or None,
        quantity=count(entry.get("quantity")),
        is_equipped=entry.get("equipped") is True,
    )
