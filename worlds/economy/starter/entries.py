"""Reads the starter's catalogue, which is written as text so that it can be read and changed at a glance.

A line that starts with # names the category of what follows, in English and French. An entry has two lines:

    key | price in copper | weight in pounds | icon | any of the options below
      name | description | French name | French description

The options are `stack=`, `bundle=`, `slot=`, `holds=`, `bottomless=` (which holds without weight),
`damage=`, `armor=`, and a pack's contents as `key:quantity key:quantity`.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

_FIELDS = {"stack": "max_stack_size", "bundle": "bundle"}
_LABELS = {"damage": ("Damage", "Dégâts"), "armor": ("Armor class", "Classe d'armure")}
_DAMAGE_IN_FRENCH = {
    "bludgeoning": "contondants",
    "piercing": "perforants",
    "slashing": "tranchants",
    "acid": "d'acide",
    "fire": "de feu",
    "poison": "de poison",
}


class Entry(NamedTuple):
    key: str
    copper: int
    pounds: float
    fields: dict[str, Any]
    """Those of a definition, but for its price and weight."""


def entries(text: str, *, in_french: bool) -> Iterator[Entry]:
    """Every entry has both languages. `in_french` says which is its own, and which a translation."""
    lines = iter([cell.strip() for cell in line.split("|")] for line in text.strip().split("\n"))
    category = ""
    for line in lines:
        if line[0].startswith("#"):
            category = line[in_french].lstrip("# ")
            continue
        (key, copper, pounds, icon, *options), words = line, next(lines)
        own, other = (words[2:], words[:2]) if in_french else (words[:2], words[2:])
        fields: dict[str, Any] = {
            "display_name": own[0],
            "description": own[1],
            "translations": {"en" if in_french else "fr": {"name": other[0], "description": other[1]}},
            "category": category,
            "icon": icon,
        }
        for option in options:
            fields |= _option(option, in_french)
        yield Entry(key, int(copper), float(pounds), fields)


def _option(option: str, in_french: bool) -> dict[str, Any]:
    name, _, value = option.partition("=")
    if name in _FIELDS:
        return {_FIELDS[name]: int(value)}
    if name in _LABELS:
        words = [_DAMAGE_IN_FRENCH.get(word, word) if in_french else word for word in value.split()]
        return {"metadata": {_LABELS[name][in_french]: " ".join(words)}}
    if name == "slot":
        return {"equip_slot": value}
    if name in ("holds", "bottomless"):
        return {"container": {"capacity": int(value), "weightless": name == "bottomless"}}
    lines = (line.split(":") for line in option.split())
    return {"contents": [{"item_key": key, "quantity": int(quantity)} for key, quantity in lines]}
