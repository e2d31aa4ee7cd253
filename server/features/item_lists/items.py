"""One row to one item."""

from typing import Any

import msgspec

from server.api.inputs import read_input
from server.features.item_lists import keys
from server.features.item_lists.cells import CellReader
from server.features.item_lists.headers import Column
from server.features.item_lists.model import Number, UnreadableCell, Warnings, quoted
from server.features.item_lists.records import Record
from worlds.core.errors import Invalid
from worlds.core.limits import Limits
from worlds.economy.catalogue.inputs import DefinitionFields
from worlds.economy.catalogue.lists import ListedItem

# Fields that only JSON can spell. They pass through as they are, so that definitions fetched from
# one world import into another.
_VERBATIM = frozenset(
    {
        "translations",
        "images",
        "item_class",
        "item_type",
        "quality_levels_classifier",
        "collections_classifier",
    }
)
_BOOKKEEPING = frozenset({"id", "world_id", "created_at", "updated_at"})
_SUMS = frozenset({"total", "totals", "subtotal", "grand total", "sum"})


def read_item(record: Record, reader: CellReader, limits: Limits, warnings: Warnings) -> ListedItem | None:
    """Gives `None`, with a warning, for a row that is no item."""
    position = record.position
    labels = {column.label for column in record.header.columns} if record.is_object else ()
    is_definition = "item_key" in labels and "display_name" in labels
    fields, metadata = _sorted_cells(record, reader, warnings, is_definition=is_definition)

    name = fields.get("display_name")
    if not name:
        warnings.add(position, "It has no name that can be used, so it was skipped.")
        return None
    if not record.is_object and name.lower().rstrip(":") in _SUMS:
        warnings.add(position, f"{quoted(name)} looks like a sum of the rows above, so it was skipped.")
        return None
    if not record.is_object and len(fields) > 2 and sum(map(bool, record.cells)) == 1:
        warnings.add(
            position, f"{quoted(name)} has only a name. It was imported, but may be a heading or a note."
        )

    if (fields.get("price") or 0) > limits.money:
        warnings.add(position, f"It was skipped. Its coins add up to more than {limits.money:,}.")
        return None
    if is_definition and (problem := _fault_in(fields, limits)):
        warnings.add(position, f"It was skipped. {problem}")
        return None

    key = fields.pop("item_key", None) or keys.slug(name, limits.name_length)
    if not keys.is_usable(key):
        given, key = key, keys.slug(key, limits.name_length)
        warnings.add(
            position, f"The key {quoted(given)} cannot be part of a URL, so it became {quoted(key)}."
        )
    for label in _too_much(metadata, limits):
        del metadata[label]
        warnings.add(position, f"{quoted(label)} was left out: it is too large or too deep for metadata.")
    return ListedItem(position, key, fields, metadata)


def _sorted_cells(
    record: Record, reader: CellReader, warnings: Warnings, *, is_definition: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Gives the fields and the metadata."""
    header, cells = record.header, record.cells
    fields: dict[str, Any] = dict.fromkeys(header.positions)
    metadata: dict[str, Any] = {}
    prices: list[Any] = []
    coin = reader.smallest_coin if is_definition else None
    if header.coin_at is not None and header.coin_at < len(cells):
        coin = reader.coin_named(cells[header.coin_at])

    for at, cell in enumerate(cells):
        column = header.columns[at] if at < len(header.columns) else Column(f"column {at + 1}")
        if (coin and at == header.coin_at) or (
            is_definition and _take_as_exported(column, cell, fields, metadata)
        ):
            continue
        is_kept = not column.field
        if field := column.field:
            if coin and column.field == "price" and not column.unit:
                column = Column(column.label, "price", coin)
            try:
                fields[field] = reader.read(cell, column, record.position)
                # Of several categories the first is the field's, and the whole list goes to metadata.
                is_kept = column.field == "category" and isinstance(cell, list) and len(cell) > 1
            except UnreadableCell as reason:
                cause = f"{quoted(cell)} in {quoted(column.label)} was not read, as {reason}."
                warnings.add(record.position, f"{cause} The field is empty, and the text is in metadata.")
                is_kept = True
            if column.field == "price" and (is_kept or fields["price"] is not None):
                prices.append(None if is_kept else fields["price"])
        if is_kept and cell is not None and cell != "":
            metadata[column.label] = str(cell) if isinstance(cell, Number) else cell
    if prices:  # One for each coin that has a column.
        fields["price"] = None if None in prices else sum(prices)
    return fields, metadata


def _take_as_exported(column: Column, cell: Any, fields: dict[str, Any], metadata: dict[str, Any]) -> bool:
    if column.label in _VERBATIM:
        fields[column.label] = cell
    elif column.label == "metadata" and isinstance(cell, dict):
        metadata |= cell
    else:
        return column.label in _BOOKKEEPING
    return True


def _fault_in(fields: dict[str, Any], limits: Limits) -> str | None:
    """Holds a definition's own fields to the rules for one that is sent by itself."""
    try:
        read_input(DefinitionFields, {name: fields[name] for name in fields.keys() - {"item_key"}}, limits)
    except Invalid as refusal:
        return refusal.message
    return None


def _too_much(metadata: dict[str, Any], limits: Limits) -> list[str]:
    """Names the entries to drop, largest first, for the rest to fit."""
    dropped = [label for label, value in metadata.items() if _deeper(value, limits.json_depth - 2)]
    kept = (
        {label: value for label, value in metadata.items() if label not in dropped} if dropped else metadata
    )
    excess = len(msgspec.json.encode(kept)) - limits.free_form_bytes
    if excess > 0:
        sizes = sorted((len(msgspec.json.encode({label: value})) - 1, label) for label, value in kept.items())
        while excess > 0:
            size, label = sizes.pop()
            dropped.append(label)
            excess -= size
    return dropped


def _deeper(value: Any, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_deeper(each, depth - 1) for each in inner)
