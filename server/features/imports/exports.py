"""Lists as CSV that a spreadsheet opens rightly and never runs, and a catalogue's export read back."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import msgspec
from msgspec.structs import replace

from server.features.imports.model import Number, Warnings, quoted
from server.features.imports.records import Record
from worlds.core.pacing import paced, spend
from worlds.economy.catalogue.inputs import DefinitionFields
from worlds.table.entities.definitions import ItemDefinition
from worlds.table.entities.items import ItemView
from worlds.table.items.worth import defined_weight

MEDIA_TYPE = "text/csv; charset=utf-8"

_CHARACTERS_PER_STEP = 64
_FIRST = ("item_key", "display_name", "category", "price", "weight", "bundle", "description", "gm_notes")
_COLUMNS = (*_FIRST, *(name for name in DefinitionFields.__struct_fields__ if name not in _FIRST))
_AS_JSON = frozenset({"metadata", "translations", "images", "container", "contents"})
_READ_AS_USUAL = frozenset({"price", "weight", "bundle", "stackable", "max_stack_size"})
# What a spreadsheet would run, or take for a number, a date or a truth; and the two marks that escape those.
_NOT_TAKEN_AS_TEXT = re.compile(r"""[-=+@'"\uff1d\uff0b\uff0d\uff20]|(?:[\d .,/:%eE+-]+|(?i:true|false))\Z""")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA_WITHIN = re.compile(r""";(?=[ "]*[-=+@])""")
_WOULD_BE_LOST = re.compile(r"\A\s|\s\Z|\A\Z|[\x00-\x09\x0b-\x1f\ufeff]")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,20}(?:\.[0-9]+)?(?:[eE]-?[0-9]{1,3})?")


def catalogue_csv(definitions: Iterable[ItemDefinition], coins: Mapping[str, int]) -> bytes:
    headers = [_price_header(coins) if name == "price" else name for name in _COLUMNS]
    return _csv(headers, ([getattr(each, name) for name in _COLUMNS] for each in definitions))


def inventory_csv(
    items: Sequence[ItemView], definitions: Mapping[str, ItemDefinition], coins: Mapping[str, int]
) -> bytes:
    """Prices and weights come from `definitions`, which holds only those that the caller sees."""
    names = {item.id: item.name for item in paced(items)}
    rows = []
    for item in paced(items):
        holder, made_from = item.holder, definitions.get(item.item_key or "")
        where = names.get(holder.id) or holder.section or holder.type.removeprefix("character_")
        worn_on = holder.hand or (holder.slot if isinstance(holder.slot, str) else None)
        weight = defined_weight(made_from) if item.weight is None else item.weight
        amounts = (made_from and made_from.price, made_from and made_from.bundle, weight)
        variant = (item.item_key, item.collection, item.quality_level)
        rows.append(
            [
                item.name,
                item.quantity,
                where,
                worn_on,
                item.type,
                *amounts,
                item.description,
                *variant,
                item.metadata,
            ]
        )
    headers = (
        "name",
        "quantity",
        "where",
        "slot",
        "type",
        _price_header(coins),
        "price is for",
        "weight each",
        "description",
    )
    return _csv((*headers, "item_key", "collection", "quality_level", "metadata"), rows)


def _price_header(coins: Mapping[str, int]) -> str:
    return f"price ({min(coins, key=coins.__getitem__)})"


def _csv(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """Excel takes a file for UTF-8 only if it has the byte-order mark."""
    text = io.TextIOWrapper(io.BytesIO(), "utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(headers)
    for row in rows:
        spend(len(row) // 4 + writer.writerow(map(_cell, row)) // _CHARACTERS_PER_STEP)
    return text.detach().getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{Decimal(repr(value)):f}".removesuffix(".0")
    if value is None or value in ({}, ()):
        return ""
    if isinstance(value, str) and not _WOULD_BE_LOST.search(value) and not _FORMULA_WITHIN.search(value):
        return f"'{value}" if _NOT_TAKEN_AS_TEXT.match(value) else value
    return _FORMULA_WITHIN.sub(r"\\u003b", msgspec.json.encode(value).decode().replace(';\\"', '\\u003b\\"'))


def read_exported(record: Record, warnings: Warnings) -> Record:
    """Undoes `_cell` for a row of `catalogue_csv`, which may since have been edited in a spreadsheet."""
    given: dict[str, Any] = {}
    cells = [*record.cells, *[""] * (len(record.header.columns) - len(record.cells))]
    for at, column in enumerate(record.header.columns):
        text = str(cells[at])
        if column.field == "weight" and _PLAIN_NUMBER.fullmatch(text):
            cells[at] = Number(Decimal(text))
        elif column.label in _COLUMNS and column.label not in _READ_AS_USUAL:
            cells[at] = None
            try:
                value = _value(text, column.label)
            except (ValueError, RecursionError):
                warnings.add(
                    record.position,
                    f"{quoted(text)} in {quoted(column.label)} is not sound JSON, so it was left out.",
                )
                value = None
            if value is not None or column.label != "metadata":
                given[column.label] = value
    return replace(record, cells=cells, is_object=True, given=given)


def _value(text: str, field: str) -> Any:
    if not text:
        return None
    if field in _AS_JSON:
        value = msgspec.json.decode(text, type=dict if field == "metadata" else Any)
    elif re.fullmatch(r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrtu])*+"', text):
        value = msgspec.json.decode(text)
    else:
        return text[1:] if text[0] == "'" and _NOT_TAKEN_AS_TEXT.match(text, 1) else text
    if re.search(r"(?<!\\)(?:\\\\)*+\\u0000", text):
        raise ValueError("NUL cannot be stored.")
    return value
