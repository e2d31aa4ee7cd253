"""Foundry VTT's items: those of dnd5e and pf2e in full, and the common part of other systems'."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from server.features.imports.amounts import is_number
from server.features.imports.formats.gear import Gear, amount, count, dig, joined, label, list_at, text_at
from server.features.imports.markup import plain_text

DND5E, PF2E, OTHER = "foundry-dnd5e", "foundry-pf2e", "foundry"

_NOT_GEAR = frozenset(
    [
        "feat",
        "class",
        "subclass",
        "race",
        "background",
        "spell",
        "facility",
        "action",
        "ancestry",
        "heritage",
        "deity",
        "effect",
        "condition",
        "lore",
        "melee",
        "spellcastingEntry",
        "affliction",
        "campaignFeature",
    ]
)
_GEAR = frozenset(
    [
        "weapon",
        "equipment",
        "consumable",
        "tool",
        "loot",
        "container",
        "backpack",
        "armor",
        "shield",
        "treasure",
        "item",
        "gear",
    ]
)
_PRICES = ("price", "cost", "value", "prix", "preis", "precio")
_WEIGHTS = ("weight", "poids", "gewicht", "peso")
_PROPERTIES = {
    "ada": "Adamantine",
    "amm": "Ammunition",
    "fin": "Finesse",
    "fir": "Firearm",
    "foc": "Focus",
    "hvy": "Heavy",
    "lgt": "Light",
    "lod": "Loading",
    "mgc": "Magical",
    "rch": "Reach",
    "rel": "Reload",
    "ret": "Returning",
    "sil": "Silvered",
    "spc": "Special",
    "thr": "Thrown",
    "two": "Two-Handed",
    "ver": "Versatile",
    "stealthDisadvantage": "Stealth disadvantage",
}
_TONS = {"tn": (2000, "lb"), "Mg": (1000, "kg")}
_BULK = {"0.1": "L", "0": "", "-": ""}


def system_of(entry: Any) -> dict[str, Any] | None:
    """The game system's part of a document: `system`, or `data` before Foundry 10."""
    if not isinstance(entry, dict) or "name" not in entry or not isinstance(entry.get("type"), str):
        return None
    if isinstance(system := entry.get("system"), dict):
        return system
    data = entry.get("data")
    is_foundry = (
        entry.keys() & {"_id", "img", "flags", "items"} or dig(data, "description", "value") is not None
    )
    return data if isinstance(data, dict) and is_foundry else None


def is_actor(entry: Any) -> bool:
    return system_of(entry) is not None and isinstance(entry.get("items"), list)


def is_item(entry: Any) -> bool:
    return system_of(entry) is not None and not is_actor(entry)


def is_table(entry: Any) -> bool:
    """A page of an API has `results` too, and a weapon there has a `range`, but not of two numbers."""
    ranges = [list_at(result, "range") for result in list_at(entry, "results")]
    fits = [len(each) == 2 for each in ranges]
    return any(fits) and ("formula" in entry or ("name" in entry and all(fits)))


def is_gear(entry: dict[str, Any]) -> bool:
    """Tells things that can be carried from feats, spells and the like."""
    system = system_of(entry) or {}
    has_substance = not system.keys().isdisjoint({"price", "quantity", "prix", "preis", *_WEIGHTS})
    return entry["type"] not in _NOT_GEAR and (entry["type"] in _GEAR or has_substance)


def format_of(entries: Iterable[Any]) -> str:
    found = Counter(_format(entry) for entry in entries if is_item(entry))
    del found[OTHER]
    return found.most_common(1)[0][0] if found else OTHER


def _format(entry: dict[str, Any]) -> str:
    system = system_of(entry) or {}
    made_by = text_at(entry, "_stats", "systemId") or text_at(entry, "flags", "exportSource", "system")
    if (
        made_by == "pf2e"
        or isinstance(dig(system, "price", "value"), dict)
        or {"traits", "rules"} <= system.keys()
    ):
        return PF2E
    if (
        made_by == "dnd5e"
        or dig(system, "price", "denomination")
        or system.keys() & {"attunement", "attuned"}
    ):
        return DND5E
    return OTHER


def read_gear(entry: dict[str, Any], format_name: str) -> Gear:
    """Reads one item for which `is_gear` holds, in the format that `format_of` gave for its file."""
    system = system_of(entry) or {}
    written = (
        text_at(system, "description", "value") or text_at(system, "description") or text_at(system, "desc")
    )
    description, secret = plain_text(written)
    gear = Gear(
        name=text_at(entry, "name"),
        category=label(entry["type"]),
        description=description,
        gm_notes=joined(secret, *plain_text(text_at(system, "description", "gm")), between="\n\n"),
        id=text_at(entry, "_id") or None,
        quantity=count(_value(system.get("quantity"))),
    )
    if entry["type"] in ("container", "backpack"):
        gear.category, gear.container = "Container", {}
    {DND5E: _read_dnd5e, PF2E: _read_pf2e, OTHER: _read_other}[format_name](system, gear)
    return gear


def _value(field: Any) -> Any:
    """Systems wrap a value as `{"value": …}` in some versions and not in others."""
    return field["value"] if isinstance(field, dict) and "value" in field else field


def _codes(field: Any) -> list[str]:
    """A set of codes is a list, or in older versions a map to true and false."""
    codes = [code for code, is_set in field.items() if is_set is True] if isinstance(field, dict) else field
    return [code for code in codes if isinstance(code, str)] if isinstance(codes, list) else []


def _unidentified(gear: Gear, name: str, description: str, *, is_identified: bool) -> None:
    description, secret = plain_text(description)
    if not is_identified:
        gear.disguise = (name, description)
    if description or not is_identified:
        looks = joined("Unidentified", joined(name, description, between=". "), between=": ")
        gear.gm_notes = joined(gear.gm_notes, looks, secret, between="\n\n")


def _read_dnd5e(system: dict[str, Any], gear: Gear) -> None:
    gear.price = amount(_value(system.get("price")), text_at(system, "price", "denomination") or "gp")
    weight, unit = _value(system.get("weight")), text_at(system, "weight", "units") or "lb"
    if unit in _TONS and is_number(weight):
        weight, unit = weight * _TONS[unit][0], _TONS[unit][1]
    gear.weight = amount(weight, unit)
    gear.container_id = text_at(system, "container") or None
    gear.is_equipped = _value(system.get("equipped")) is True
    codes = _codes(system.get("properties")) + ["stealthDisadvantage"] * (system.get("stealth") is True)
    if gear.container is not None:
        gear.container["weightless"] = (
            "weightlessContents" in codes or dig(system, "capacity", "weightless") is True
        )
    kind = (
        text_at(system, "type", "value")
        or text_at(system, "armor", "type")
        or text_at(system, "consumableType")
    )
    is_armor = kind in ("light", "medium", "heavy", "shield")
    if is_armor or kind in ("potion", "scroll", "ammo"):
        gear.category = "Armor" if is_armor else "Ammunition" if kind == "ammo" else label(kind)
    reach = joined(
        *(
            text_at(system, "range", end).strip("0") and text_at(system, "range", end)
            for end in ("value", "long")
        ),
        between="/",
    )
    gear.properties = {
        "Damage": _damage(system.get("damage")),
        "Range": reach and gear.category == "Weapon" and joined(reach, text_at(system, "range", "units")),
        "Armor class": is_armor and text_at(system, "armor", "value"),
        "Strength": is_armor and _value(system.get("strength")),
        "Properties": ", ".join(_PROPERTIES[code] for code in codes if code in _PROPERTIES),
        "Magical bonus": text_at(system, "magicalBonus") or text_at(system, "armor", "magicalBonus"),
        "Rarity": label(text_at(system, "rarity")),
        "Attunement": system.get("attunement") in (1, 2, "required") and "Required",
    }
    _unidentified(
        gear,
        text_at(system, "unidentified", "name"),
        text_at(system, "unidentified", "description") or text_at(system, "description", "unidentified"),
        is_identified=system.get("identified") is not False,
    )


def _damage(damage: Any) -> str:
    base = dig(damage, "base")
    dice = text_at(base, "custom", "formula") if dig(base, "custom", "enabled") else ""
    if not dice and dig(base, "number") and dig(base, "denomination"):
        dice = joined(f"{base['number']}d{base['denomination']}", text_at(base, "bonus"), between=" + ")
    parts = [[dice, " or ".join(_codes(dig(base, "types")))], *list_at(damage, "parts")]
    # "@mod" is the wielder's modifier, which Foundry fills in.
    return ", ".join(
        joined(re.sub(r" ?\+ ?@[\w.]+|\[\w*\]", "", str(part[0])).strip(), str(part[1] or ""))
        for part in parts
        if isinstance(part, list) and len(part) == 2 and part[0]
    )


def _read_pf2e(system: dict[str, Any], gear: Gear) -> None:
    price = _value(system.get("price"))
    if isinstance(price, dict):
        price = " ".join(f"{number} {coin}" for coin, number in price.items() if number) or (
            0 if price else None
        )
    gear.price = price
    if (coin := text_at(system, "denomination", "value")) and not price:  # Treasure, in early versions.
        gear.price = amount(_value(system.get("value")), coin)
    gear.bundle = dig(system, "price", "per") or 1
    gear.container_id = text_at(system, "containerId") or text_at(system, "containerId", "value") or None
    gear.is_equipped = dig(system, "equipped", "carryType") == "held" or any(
        dig(system, "equipped", flag) is True for flag in ("inSlot", "value")
    )
    traits = _codes(dig(system, "traits", "value"))
    if gear.container is not None:
        gear.container["weightless"] = "extradimensional" in traits
    if "cursed" in traits:
        gear.gm_notes = joined(gear.gm_notes, "It is cursed.", between="\n\n")
    bulk = text_at(system, "bulk", "value") or text_at(system, "weight", "value")
    dice = text_at(system, "damage", "dice") + text_at(system, "damage", "die") or text_at(
        system, "damage", "formula"
    )
    rarity = text_at(system, "traits", "rarity") or text_at(system, "traits", "rarity", "value")
    gear.properties = {
        "Level": _value(system.get("level")),
        "Bulk": _BULK.get(bulk, bulk),
        "Damage": dice
        and joined(dice, text_at(system, "damage", "damageType") or text_at(system, "damage", "type")),
        "Armor class bonus": system.get("acBonus") or dig(system, "armor", "value"),
        "Traits": ", ".join(label(trait) for trait in traits if trait != "cursed"),
        "Rarity": rarity != "common" and label(rarity),
    }
    looks = dig(system, "identification", "unidentified")
    if dig(system, "identification", "status") == "unidentified":
        _unidentified(
            gear, text_at(looks, "name"), text_at(looks, "data", "description", "value"), is_identified=False
        )


def _read_other(system: dict[str, Any], gear: Gear) -> None:
    price, weight = (
        next((system[key] for key in keys if key in system), None) for keys in (_PRICES, _WEIGHTS)
    )
    coin = (
        text_at(price, "currency")
        or text_at(price, "unit")
        or text_at(system, "currency")
        or text_at(system, "denomination")
    )
    if isinstance(price, dict) and "value" not in price and all(map(is_number, price.values())):
        price = " ".join(f"{number} {name}" for name, number in price.items() if number)
    gear.price = amount(_value(price), coin)
    gear.weight = amount(_value(weight), text_at(weight, "units") or text_at(weight, "unit"))
    gear.is_equipped = _value(system.get("equipped")) is True
