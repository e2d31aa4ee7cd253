"""One row to one item."""

from contextlib import suppress
from typing import Any

import msgspec
from msgspec.structs import replace

from server.api.inputs import read_input
from server.features.imports import keys
from server.features.imports.amounts import bundle_in, without_note
from server.features.imports.cells import CellReader
from server.features.imports.headers import FIELDS, Column
from server.features.imports.markup import plain_text
from server.features.imports.model import Number, UnreadableCell, Warnings, quoted
from server.features.imports.records import Record
from worlds.core.errors import Invalid
from worlds.core.limits import Limits
from worlds.economy.catalogue.inputs import DefinitionFields
from worlds.economy.catalogue.lists import ListedItem

# Fields that only JSON can spell. They pass through as they are, so that definitions fetched from
# one world import into another.
_VERBATIM = frozenset(DefinitionFields.__struct_fields__) - {*FIELDS, "metadata"}
_BOOKKEEPING = frozenset({"id", "world_id", "created_at", "updated_at"})
_DEEPEST_MARKUP = 100
_SUMS = frozenset({"total", "totals", "subtotal", "grand total", "sum"})


def read_item(
    record: Record, reader: CellReader, limits: Limits, warnings: Warnings, *, repeats_price: bool
) -> ListedItem | None:
    """Gives `None`, with a warning, for a row that is no item. See `repeats_prices` for the flag."""
    position = record.position
    labels = {column.label for column in record.header.columns} if record.is_object else ()
    is_definition = "item_key" in labels and "display_name" in labels
    if not is_definition and not record.is_plain:
        record = _without_markup(record)
    fields, metadata = _sorted_cells(
        record, reader, warnings, is_definition=is_definition, repeats_price=repeats_price
    )
    for field, value in record.given.items():
        if field == "metadata":
            metadata = value | metadata
        elif field == "gm_notes" and not is_definition:
            notes = "\n\n".join(filter(None, (fields.get(field), value)))
            if len(notes) > limits.description_length:
                warnings.add(
                    position, f"The GM's notes were cut to {limits.description_length:,} characters."
                )
            fields[field] = notes[: limits.description_length]
        else:
            fields[field] = value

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
        warnings.add(position, f"{quoted(label)} was left out: it is too large or too deep to keep.")
    return ListedItem(position, key, fields, metadata)


def _without_markup(record: Record) -> Record:
    """Makes the name and the long texts plain. What any cell marks as secret goes to the GM's notes."""
    cells, secrets = list(record.cells), list[str]()
    for at, (column, cell) in enumerate(zip(record.header.columns, cells, strict=False)):
        is_text = column.field in ("display_name", "description", "gm_notes")
        if (
            is_text
            and column.field != "display_name"
            and isinstance(cell, list)
            and all(isinstance(line, str) for line in cell)
        ):
            cell = "\n\n".join(cell)
        cells[at] = _plain(cell, secrets, _DEEPEST_MARKUP, is_text=is_text)
    notes = "\n\n".join(filter(None, secrets))
    return replace(record, cells=cells, given=record.given | {"gm_notes": notes} if notes else record.given)


def _plain(cell: Any, secrets: list[str], depth: int, *, is_text: bool = False) -> Any:
    """Outside the text fields only tags are taken for markup, as a star there is more often a footnote."""
    if isinstance(cell, str) and (is_text or "<" in cell or "%%" in cell or "{@" in cell):
        cell, secret = plain_text(cell)
        secrets.append(secret)
    elif depth and isinstance(cell, list):
        return [_plain(each, secrets, depth - 1) for each in cell]
    elif depth and isinstance(cell, dict):
        return {key: _plain(each, secrets, depth - 1) for key, each in cell.items()}
    return cell


def _sorted_cells(
    record: Record, reader: CellReader, warnings: Warnings, *, is_definition: bool, repeats_price: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Gives the fields and the metadata."""
    header, cells = record.header, record.cells
    fields: dict[str, Any] = dict.fromkeys(header.positions)
    metadata: dict[str, Any] = {}
    prices: list[Any] = []
    bundles: list[int] = []
    coin = reader.smallest_coin if is_definition else record.coin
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
                amount, note = without_note(cell) if field in ("price", "weight") else (cell, "")
                fields[field] = reader.read(amount, column, record.position)
                # Of several categories the first is the field's, and the whole list goes to metadata.
                is_kept = column.field == "category" and isinstance(cell, list) and len(cell) > 1
                if field == "price" and (bundle := bundle_in(note)):
                    bundles.append(bundle)
                elif note and note.lower().rstrip(".") not in ("each", "ea", "apiece"):
                    said = f"{quoted(cell)} in {quoted(column.label)} was read as {quoted(amount)}."
                    warnings.add(record.position, f"{said} The whole text is an attribute.")
                    metadata[column.label] = cell
            except UnreadableCell as reason:
                if field == "gm_notes":
                    warnings.add(record.position, f"{quoted(column.label)} was left out, as {reason}.")
                    continue
                cause = f"{quoted(cell)} in {quoted(column.label)} was not read, as {reason}."
                warnings.add(record.position, f"{cause} The field is empty, and the text is an attribute.")
                is_kept = True
            if column.field == "price" and (is_kept or fields["price"] is not None):
                prices.append(None if is_kept else fields["price"])
        if is_kept and cell is not None and cell != "":
            metadata[column.label] = str(cell) if isinstance(cell, Number) else cell
    if bundles and not fields.get("bundle"):
        fields["bundle"] = bundles[0]
    if repeats_price and (stated := [price for price in prices if price]):
        fields["price"] = max(stated, key=stated.count)
        if len(set(stated)) > 1:
            chosen = f"{fields['price']:,} {reader.smallest_coin}"
            warnings.add(
                record.position, f"Its coin columns state different prices. It was read as {chosen}."
            )
    elif prices:  # One for each coin that has a column.
        fields["price"] = None if None in prices else sum(prices)
    return fields, metadata


def repeats_prices(records: list[Record], reader: CellReader) -> bool:
    """Whether these rows, which share their headers, state one price in each coin: 70 sp, 7 gp."""
    columns = [(at, column) for at, column in enumerate(records[0].header.columns) if column.field == "price"]
    alike = unlike = 0
    for record in records if len(columns) > 1 else ():
        with suppress(UnreadableCell):
            read = (
                reader.read(record.cells[at], column, record.position)
                for at, column in columns
                if at < len(record.cells)
            )
            if len(prices := [price for price in read if price]) > 1:
                alike += len(set(prices)) < len(prices)
                unlike += len(set(prices)) == len(prices)
    return alike > 0 and alike >= unlike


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
