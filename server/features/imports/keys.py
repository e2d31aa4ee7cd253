"""Gives every row of a list a key of its own."""

import unicodedata

import msgspec

from server.features.imports.model import Warnings, quoted
from worlds.economy.catalogue.lists import ListedItem, Position

_ROOM_FOR_SUFFIX = 7


def slug(name: str, longest: int) -> str:
    """Keeps the letters, marks and digits of any script: "Alchemist's Fire" is `alchemists-fire`."""
    text = unicodedata.normalize("NFKC", name).lower().replace("'", "").replace("\u2019", "")
    for kept in ("LMN", "LMNS"):  # Symbols count only in a name that has nothing else.
        words = "".join(letter if unicodedata.category(letter)[0] in kept else " " for letter in text).split()
        if any(unicodedata.category(word[0])[0] != "M" for word in words):
            return "-".join(words)[:longest].rstrip("-")
    return "item"


def is_usable(key: str) -> bool:
    """A key is one segment of a URL's path."""
    return "/" not in key and key not in (".", "..") and key.isprintable()


def with_distinct_keys(items: list[ListedItem], longest: int, warnings: Warnings) -> list[ListedItem]:
    """Drops rows that repeat an earlier one; others that share a key become `key-2`, `key-3` and so on."""
    taken = {item.key for item in items}
    first: dict[str, Position] = {}
    suffixes: dict[str, int] = {}
    seen: dict[bytes, ListedItem] = {}
    distinct = []
    for item in items:
        content = msgspec.json.encode((item.key, item.fields, item.metadata), order="sorted")
        if content in seen:
            warnings.add(item.position, f"It repeats {seen[content].position}, so it was skipped.")
            item.key = seen[content].key  # For the packs that hold it.
            continue
        seen[content] = item
        if first.setdefault(shared := item.key, item.position) is not item.position:
            stem = shared[: longest - _ROOM_FOR_SUFFIX]
            while item.key in taken:
                suffixes[stem] = suffixes.get(stem, 1) + 1
                item.key = f"{stem}-{suffixes[stem]}"
            taken.add(item.key)
            warnings.add(
                item.position,
                f"It differs from {first[shared]}, which also has the key {quoted(shared)}. "
                f"Both were kept, this one as {quoted(item.key)}.",
            )
        distinct.append(item)
    return distinct
