"""One item as another tool describes it, in the terms that all of those tools share."""

import re
from typing import Any

from msgspec import Struct

from server.features.imports.amounts import is_number
from server.features.imports.model import Number


class Gear(Struct, kw_only=True):
    """Its texts are plain. `price` and `weight` are cells, which are checked when they are read."""

    name: str
    price: Any = None
    weight: Any = None
    bundle: Any = 1
    category: str = ""
    description: str = ""
    gm_notes: str = ""
    properties: dict[str, Any] = {}
    """What a player may read, by label. Empty ones are left out of the item."""
    container: dict[str, Any] | None = None
    contents: list[tuple[str, int]] = []
    """For a pack that names what it holds: each name, and how many."""
    remarks: list[str] = []
    """What was not understood of it."""

    # The rest describes the one that somebody has, not its kind.
    id: str | None = None
    container_id: str | None = None
    quantity: int = 1
    is_equipped: bool = False
    disguise: tuple[str, str] | None = None
    """The name and description, either perhaps empty, of one that is not yet identified."""


def dig(value: Any, *path: str) -> Any:
    """What lies at the end of a path of keys, or `None`."""
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def text_at(value: Any, *path: str) -> str:
    found = dig(value, *path)
    return found.strip() if isinstance(found, str) else str(found) if is_number(found) else ""


def list_at(value: Any, *path: str) -> list[Any]:
    found = dig(value, *path)
    return found if isinstance(found, list) else []


def count(value: Any) -> int:
    return int(value) if is_number(value) and value >= 0 else 1


def amount(value: Any, unit: str) -> Any:
    """A cell for a number in a unit. Forms in other tools often store the number as text."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]{0,15}\.?[0-9]{1,15}", value.strip()):
        value = float(value)
    return Number.of(value, unit) if is_number(value) else value


def label(code: str) -> str:
    """Reads "veryRare" and "very-rare" as "Very rare"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[-_]", " ", code).strip().capitalize()


def joined(*parts: str, between: str = " ") -> str:
    return between.join(filter(None, parts))
