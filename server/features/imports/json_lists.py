"""JSON, or one JSON value a line, to documents; and documents to lists of entries."""

import json
import math
import re
from functools import partial
from typing import Any

from server.features.imports.model import OversizedList, UnreadableList, Warnings, mebibytes, quoted
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

_START = re.compile(r"""(?:\s|//.*)*+(?:\[\s*(?:[\[\]{"]|//|$)|\{\s*(?:["'}]|//|$))""")
# Comments and trailing commas, which editing by hand leaves behind. Strings match, to be passed over.
_LEFTOVERS = re.compile(r'("(?:[^"\\]|\\.)*+"?)|//.*|,(?=(?:\s|//.*)*+[\]}])')
_SPACE = re.compile(r"\s*")
UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")


def looks_like_json(text: str) -> bool:
    """A CSV file may begin with a title such as "[Draft] Shop", so a bracket is not enough."""
    return _START.match(text) is not None


def read_json(text: str, limits: Limits, warnings: Warnings) -> list[Any]:
    """Gives each document in the text."""
    # A list or object costs up to 60 times its two characters in memory, so their number is bounded too.
    values = 4 * (text.count("{") + text.count("[")) + text.count(",")
    if values > limits.item_list_bytes // 5:
        raise OversizedList(
            f"The JSON has too many values for the limit of {mebibytes(limits.item_list_bytes)}."
        )
    try:
        return _documents(text, warnings)
    except UnreadableList:
        return _documents(_LEFTOVERS.sub(lambda found: found[1] or " ", text), warnings)


def mapping(pairs: list[tuple[str, Any]], warnings: Warnings) -> dict[str, Any]:
    """Of two values for one key the last counts, and the loss of the other is warned of."""
    found = dict(pairs)
    for key, value in pairs if len(found) < len(pairs) else ():
        if value != found[key]:
            warnings.once(Position(1), f"An object gives {quoted(key)} twice. The last value was used.")
    return found


def lists_in(documents: list[Any]) -> dict[str | None, list[Any]]:
    """Gives each list of entries by its name, or by `None` if there is one only."""
    if len(documents) != 1 or not isinstance(documents[0], list | dict):
        return {None: documents}
    document = documents[0]
    if isinstance(document, list):
        return {None: document}
    if document and all(isinstance(entry, dict) for entry in document.values()) and _named(document):
        return {None: [_keyed(key, entry) for key, entry in document.items()]}
    lists = _lists_within(document)
    if len(lists) == 1:
        return {None: next(iter(lists.values()))}
    return dict(lists.items()) or {None: [document]}


def _documents(text: str, warnings: Warnings) -> list[Any]:
    # NaN is how data tools write an empty cell.
    decoder = json.JSONDecoder(
        strict=False,
        parse_float=_finite,
        parse_constant=_constant,
        object_pairs_hook=partial(mapping, warnings=warnings),
    )
    documents, at = [], 0
    try:
        while (at := _skip_space(text, at)) < len(text):
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
        storable = "\\u" not in text or not UNSTORABLE.search(_all_text(documents))
    except json.JSONDecodeError as error:
        problem = f"line {error.lineno}, column {error.colno}: {error.msg.removesuffix(' at')}"
        raise UnreadableList(f"The JSON is malformed at {problem}.") from None
    except RecursionError:
        raise UnreadableList("The JSON is nested too deeply.") from None
    except ValueError:
        raise UnreadableList("The JSON holds a number with thousands of digits.") from None
    if not storable:
        raise UnreadableList("The JSON holds a NUL or half of a surrogate pair, which text cannot contain.")
    return documents


def _all_text(value: Any) -> str:
    if isinstance(value, dict):
        return " ".join([*value, *map(_all_text, value.values())])
    if isinstance(value, list):
        return " ".join(map(_all_text, value))
    return value if isinstance(value, str) else ""


def _skip_space(text: str, at: int) -> int:
    space = _SPACE.match(text, at)
    return space.end() if space else at


def _finite(digits: str) -> float | str:
    return float(digits) if math.isfinite(float(digits)) else digits


def _constant(word: str) -> str | None:
    return None if word == "NaN" else word


def _named(document: dict[str, Any]) -> bool:
    """Tells `{"rope": {…}, "torch": {…}}` from `{"data": {"items": […]}}`."""
    return any(
        not isinstance(value, list | dict) for entry in document.values() for value in entry.values()
    ) and (not any(_lists_within(entry).keys() & {"items", "results"} for entry in document.values()))


def _keyed(key: str, entry: dict[str, Any]) -> dict[str, Any]:
    has_name = any("name" in label.lower() for label in entry)
    return {"id" if has_name else "name": key, **entry}


def _lists_within(document: dict[str, Any], depth: int = 2) -> dict[str, list[Any]]:
    """Finds the lists in a wrapper such as `{"count": 2, "results": […]}`."""
    lists = {}
    for name, value in document.items():
        if isinstance(value, list) and (name == "items" or any(isinstance(entry, dict) for entry in value)):
            lists[name] = value
        elif isinstance(value, dict) and depth > 1:
            lists |= {
                inner if inner not in lists else f"{name}.{inner}": found
                for inner, found in _lists_within(value, depth - 1).items()
            }
    # One item, such as a weapon with its list of properties, is not a wrapper.
    is_item = "name" in document and document.keys() & {"cost", "price", "weight", "index", "system", "_id"}
    return {} if is_item else lists
