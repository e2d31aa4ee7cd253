"""A file's bytes to items and warnings. Time and memory grow with the file, and no faster."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

import msgspec

from server.features.imports.amounts import MEASURES, METRIC, decimal_mark, without_note
from server.features.imports.cells import CellReader, is_blank
from server.features.imports.coins import coins_of_file
from server.features.imports.exports import read_exported
from server.features.imports.files import File, open_file
from server.features.imports.formats.known import known_records
from server.features.imports.headers import HeaderReader, header_words
from server.features.imports.inferring import infer
from server.features.imports.items import read_item, repeats_prices
from server.features.imports.json_lists import lists_in
from server.features.imports.keys import with_distinct_keys
from server.features.imports.model import OversizedList, UnreadableList, Warnings, mebibytes, quoted
from server.features.imports.records import Record, is_exported, json_records, table_records
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import ItemList, ListedItem, Position

_NO_HEADERS = "No row of headers was found. Put one above the items, with a column headed Name."
# Long headers and shared strings are stored once and repeated in every item.
_GROWTH = 3
_LETTERS = re.compile(r"[^\W\d_]+")


def read_item_list(
    data: bytes, coins: Mapping[str, int], limits: Limits, *, infers: bool = False
) -> ItemList:
    """Tells the kind of file from its bytes. `coins` gives each coin's worth in the smallest.

    Raises `UnreadableList` if no item can be read: `OversizedList` past a limit, `OtherKind` for no list.
    """
    warnings, headers = Warnings(), HeaderReader(coins)
    file = open_file(data, headers, limits, warnings)
    file.require("item_list")
    known = known_records(file.documents, coins, headers, warnings) if file.documents else None
    format_name, found = known or (file.format, _general_records(file, headers, warnings))
    records = list(islice(found, limits.item_list_rows + 1))
    if len(records) > limits.item_list_rows:
        raise OversizedList(f"The list has more than the limit of {limits.item_list_rows:,} rows.")
    if records and is_exported(records[0].header):
        format_name = "worldkeep"
    else:
        _warn_of_gaps(records, warnings, each_column=not known)

    read = read_records(records, coins, limits, warnings)
    if not read:
        why = "".join(f" {warning.message}" for warning in warnings.in_order()[:3]) if known else ""
        raise UnreadableList("No row has a name." if records else f"The list has no items in it.{why}")
    items = with_distinct_keys([item for _, item in read], limits.name_length, warnings)
    if any(item.fields.get("bundle") for item in items):  # Then the list says as much of every price.
        for item in items:
            item.fields.setdefault("bundle", None)
    if infers:
        infer(read, limits, warnings)
    columns = {column.label for table in _tables(records) for column in table[0].header.columns}
    return ItemList(format_name, items, columns, warnings.in_order())


def read_records(
    records: list[Record], coins: Mapping[str, int], limits: Limits, warnings: Warnings
) -> list[tuple[Record, ListedItem]]:
    """Gives each record that is an item with that item, whose key another may share.

    The decimal mark, the names of coins and the unit of weight are settled for all records together.
    """
    tables = _tables(records)
    mark = decimal_mark(
        without_note(record.cell(field))[0] for record in records for field in ("price", "weight")
    )
    words = {word for table in tables for word in header_words(table[0].header)}
    units = coins_of_file(coins, {word for record in records for word in _coin_words(record)}, words)
    cells = CellReader(units, mark, limits, warnings, is_metric=_is_metric(records))
    quiet = CellReader(units, mark, limits, Warnings())
    repeating = {id(table[0].header) for table in tables if repeats_prices(table, quiet)}

    read = []
    room = _GROWTH * limits.item_list_bytes
    for record in records:
        if item := read_item(record, cells, limits, warnings, repeats_price=id(record.header) in repeating):
            read.append((record, item))
            if (room := room - len(msgspec.json.encode(item))) < 0:
                raise OversizedList(
                    f"The items come to more than {mebibytes(_GROWTH * limits.item_list_bytes)}."
                )
    return read


def _general_records(file: File, headers: HeaderReader, warnings: Warnings) -> Iterator[Record]:
    parts: list[tuple[Position, Iterable[Record] | None]] = [
        (
            sheet.top[0][0] if sheet.name is None else Position(1, sheet.name),
            table_records(sheet.rows(), headers, warnings),
        )
        for sheet in file.sheets
    ]
    if file.format in ("json", "yaml"):
        parts = [
            (Position(1, name), json_records(name, entries, headers, warnings))
            for name, entries in lists_in(file.documents).items()
        ]
    if all(found is None for _, found in parts):
        raise UnreadableList(_NO_HEADERS)
    for position, found in parts:
        if found is None:
            warnings.add(position, "The table has no column headed Name, so it was skipped.")
        header, exported = None, False
        for record in found or ():
            if record.header is not header:
                header, exported = record.header, not record.is_object and is_exported(record.header)
            yield read_exported(record, warnings) if exported else record


def _tables(records: list[Record]) -> list[list[Record]]:
    """The records that share their headers."""
    tables: dict[int, list[Record]] = {}
    for record in records:
        tables.setdefault(id(record.header), []).append(record)
    return list(tables.values())


def _coin_words(record: Record) -> Iterator[str]:
    for at, (column, cell) in enumerate(zip(record.header.columns, record.cells, strict=False)):
        if cell and (column.field == "price" or at == record.header.coin_at):
            text = f"{column.unit or ''} {str(without_note(cell)[0])[:100]}"
            yield from _LETTERS.findall(text.lower().replace(".", ""))


def _is_metric(records: list[Record]) -> bool:
    """Whether there are several weights, and each names a metric unit."""
    weights = [
        str(without_note(cell)[0]) for record in records if not is_blank(cell := record.cell("weight"))
    ]
    units = [MEASURES.find("".join(_LETTERS.findall(text))) for text in weights if re.search("[1-9]", text)]
    return len(units) > 1 and all(unit in METRIC for unit in units)


def _warn_of_gaps(records: list[Record], warnings: Warnings, *, each_column: bool) -> None:
    """A column that is empty throughout is often one whose header has slipped."""
    starts: dict[object, Position] = {}
    is_filled: dict[tuple[object, str], bool] = {}
    priced = set()
    for record in records:
        # The objects of one list are one table, whatever keys each has.
        table: object = record.position.sheet if record.is_object else id(record.header)
        starts.setdefault(table, record.position)
        for at, column in enumerate(record.header.columns):
            if column.field in ("price", "weight", "description", "category"):
                has_value = at < len(record.cells) and not is_blank(record.cells[at])
                is_filled[table, column.label] = is_filled.get((table, column.label)) or has_value
                if has_value and column.field == "price":
                    priced.add(table)
    for (table, label), has_values in is_filled.items():
        if each_column and not has_values:
            warnings.once(starts[table], f"The column {quoted(label)} is empty throughout.")
    if records and not priced:
        warnings.once(records[0].position, "The list has no prices at all.")
    for table, start in starts.items() if priced else ():
        if table not in priced:
            warnings.once(start, f"The table from row {start.row} on has no prices at all.")
