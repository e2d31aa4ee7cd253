"""The items of 5etools and of homebrew written for it."""

import re
from typing import Any

from server.features.imports.formats.gear import Gear, amount, count, dig, joined, label, list_at, text_at
from server.features.imports.markup import plain_text

FORMAT = "5etools"
LISTS = ("baseitem", "item")

_DEEPEST = 20
_SHARED_TEXT = re.compile(r"\{(?:#itemEntry |=)([^|{}]*+)[^{}]*+\}")
_TYPES = {
    code: name
    for name, codes in {
        "Weapon": "M R",
        "Armor": "LA MA HA S",
        "Ammunition": "A AF",
        "Adventuring gear": "G",
        "Tool": "T AT GS INS",
        "Spellcasting focus": "SCF",
        "Potion": "P",
        "Scroll": "SC",
        "Ring": "RG",
        "Rod": "RD",
        "Wand": "WD",
        "Treasure": "$ $A $C $G",
        "Trade good": "TG TB",
        "Food and drink": "FD",
        "Mount": "MNT",
        "Tack and harness": "TAH",
        "Vehicle": "VEH SHP AIR SPC",
        "Explosive": "EXP",
        "Other": "OTH",
    }.items()
    for code in codes.split()
}
_PROPERTIES = {
    "2H": "Two-Handed",
    "A": "Ammunition",
    "AF": "Ammunition",
    "BF": "Burst fire",
    "F": "Finesse",
    "H": "Heavy",
    "L": "Light",
    "LD": "Loading",
    "R": "Reach",
    "RLD": "Reload",
    "S": "Special",
    "T": "Thrown",
    "V": "Versatile",
}
_DAMAGE = dict(
    zip(
        "ABCFOLNPIYRST",
        [
            "acid",
            "bludgeoning",
            "cold",
            "fire",
            "force",
            "lightning",
            "necrotic",
            "piercing",
            "poison",
            "psychic",
            "radiant",
            "slashing",
            "thunder",
        ],
        strict=True,
    )
)


def is_item(entry: Any, *, is_listed: bool) -> bool:
    """`is_listed` says that it stands under one of `LISTS`. Elsewhere it must show more of the shape."""
    if not isinstance(entry, dict) or "name" not in entry or entry.keys() & {"cost", "price"}:
        return False
    if is_listed:
        return not entry.keys().isdisjoint({"source", "entries"})
    has_marks = "entries" in entry or "dmg1" in entry or entry.get("rarity") == "none"
    return "source" in entry and "rarity" in entry and has_marks


def read_gear(entry: dict[str, Any]) -> Gear:
    """`value` is in copper."""
    written = _lines([entry.get("entries"), entry.get("additionalEntries")], _DEEPEST)
    description, secret = plain_text("\n\n".join(written))
    kind, dice, rarity = _code(entry.get("type")), text_at(entry, "dmg1"), text_at(entry, "rarity")
    damage, attunement = text_at(entry, "dmgType"), entry.get("reqAttune")
    codes = map(_code, list_at(entry, "property"))
    gear = Gear(
        name=text_at(entry, "name"),
        price=amount(entry.get("value"), "cp"),
        weight=amount(entry.get("weight"), "lb"),
        category=_TYPES.get(kind, kind) or ("Wondrous item" if entry.get("wondrous") else ""),
        description=description,
        gm_notes=joined(secret, "It is cursed." if entry.get("curse") else "", between="\n\n"),
        properties={
            "Damage": dice and joined(plain_text(dice)[0], _DAMAGE.get(damage, damage)),
            "Two-handed damage": plain_text(text_at(entry, "dmg2"))[0],
            "Range": text_at(entry, "range") and f"{entry['range']} ft",
            "Armor class": entry.get("ac"),
            "Strength": entry.get("strength"),
            "Stealth": entry.get("stealth") is True and "Disadvantage",
            "Properties": ", ".join(_PROPERTIES.get(code, code) for code in codes),
            "Magical bonus": text_at(entry, "bonusWeapon") or text_at(entry, "bonusAc"),
            "Charges": entry.get("charges"),
            "Rarity": rarity != "none" and not rarity.startswith("unknown") and label(rarity),
            "Attunement": attunement and joined("Required", plain_text(text_at(entry, "reqAttune"))[0]),
        },
        id=joined(text_at(entry, "name"), text_at(entry, "source"), between="|").lower(),
    )
    if "containerCapacity" in entry:
        gear.container = {"weightless": dig(entry, "containerCapacity", "weightless") is True}
    for each in list_at(entry, "packContents"):
        name = each if isinstance(each, str) else text_at(each, "item") or text_at(each, "special")
        gear.contents.append((name.lower(), count(dig(each, "quantity"))))
    if "_copy" in entry:
        gear.remarks.append("It copies another item in 5etools. Only what it states itself was read.")
    if _SHARED_TEXT.search(description):
        gear.description = _SHARED_TEXT.sub(r"(see \1)", description)
        gear.remarks.append(
            "Its description refers to text that 5etools keeps elsewhere, and which is missing here."
        )
    return gear


def _code(value: Any) -> str:
    """A code may name its source, as in "M|PHB"."""
    return (text_at(value) or text_at(value, "uid")).split("|")[0]


def _lines(entry: Any, depth: int) -> list[str]:
    """Entries nest: sections with names, lists and tables."""
    if not depth or not isinstance(entry, list | dict):
        return [text_at(entry)] if text_at(entry) else []
    if isinstance(entry, list):
        return [line for each in entry for line in _lines(each, depth - 1)]
    if isinstance(roll := entry.get("roll"), dict):
        return [text_at(roll, "exact") or f"{text_at(roll, 'min')}-{text_at(roll, 'max')}"]
    rows = [entry.get("colLabels"), *list_at(entry, "rows")]
    table = joined(*(" | ".join(_lines(row, depth - 1)) for row in rows), between="\n")
    points = "\n".join(f"- {' '.join(_lines(each, depth - 1))}" for each in list_at(entry, "items"))
    lines = [
        *_lines([entry.get(key) for key in ("caption", "entry", "entries", "row")], depth - 1),
        table,
        points,
    ]
    lines = [line for line in (*lines, *_lines(entry.get("footnotes"), depth - 1)) if line]
    name = text_at(entry, "name").rstrip(".:")
    return [joined(f"{name}.", *lines[:1]), *lines[1:]] if name else lines
