"""A file's bytes to items and warnings. Time and memory grow with the file, and no faster."""

from collections.abc import Iterator, Mapping
from itertools import chain

import msgspec

from server.features.item_lists.amounts import MEASURES, coin_units, decimal_mark
from server.features.item_lists.cells import CellReader
from server.features.item_lists.decoding import decode
from server.features.item_lists.delimited import read_delimited
from server.features.item_lists.headers import HeaderReader
from server.features.item_lists.items import read_item
from server.features.item_lists.json_lists import looks_like_json, read_json
from server.features.item_lists.keys import with_distinct_keys
from server.features.item_lists.model import OversizedList, UnreadableList, Warnings, mebibytes
from server.features.item_lists.records import Record, json_records, table_records
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import ItemList, ListedItem, Position

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "rich text",
    b"<?xml": "XML",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
}
_NO_HEADERS = "No row of headers was found. Put one above the items, with a column headed Name."
# Long headers and shared strings are stored once and repeated in every item.
_GROWTH = 3


def read_item_list(data: bytes, coins: Mapping[str, int], limits: Limits) -> ItemList:
    """Tells the kind of file from its bytes. `coins` gives each coin's worth in the smallest.

    Raises `UnreadableList` if no item can be read, and its subclass `OversizedList` past a limit.
    """
    if len(data) > limits.item_list_bytes:
        raise OversizedList(f"The file is larger than the limit of {mebibytes(limits.item_list_bytes)}.")
    warnings = Warnings()
    units = coin_units(coins)
    records = _records(data, HeaderReader(units, MEASURES), limits, warnings)
    mark = decimal_mark(
        record.cells[at]
        for record in records
        for field in ("price", "weight")
        if (at := record.header.positions.get(field, len(record.cells))) < len(record.cells)
    )
    cells = CellReader(units, mark, limits, warnings)

    items: list[ListedItem] = []
    room = _GROWTH * limits.item_list_bytes
    for record in records:
        if item := read_item(record, cells, limits, warnings):
            items.append(item)
            if (room := room - len(msgspec.json.encode(item))) < 0:
                raise OversizedList(
                    f"The items come to more than {mebibytes(_GROWTH * limits.item_list_bytes)}."
                )
    if not items:
        raise UnreadableList("No row has a name." if records else "The list has no items in it.")

    headers = {id(record.header): record.header for record in records}
    columns = {column.label for header in headers.values() for column in header.columns}
    return ItemList(with_distinct_keys(items, limits.name_length, warnings), columns, warnings.in_order())


def _records(data: bytes, headers: HeaderReader, limits: Limits, warnings: Warnings) -> list[Record]:
    records: list[Record] = []
    parts = list(_parts(data, headers, limits, warnings))
    if all(found is None for _, found in parts):
        raise UnreadableList(_NO_HEADERS)
    for name, found in parts:
        if found is None:
            warnings.once(Position(1, name), "It has no column headed Name, so it was skipped.")
        for record in found or ():
            if len(records) == limits.item_list_rows:
                raise OversizedList(f"The list has more than the limit of {limits.item_list_rows:,} rows.")
            records.append(record)
    return records


def _parts(
    data: bytes, headers: HeaderReader, limits: Limits, warnings: Warnings
) -> Iterator[tuple[str | None, Iterator[Record] | None]]:
    """Gives the records of each sheet or list by its name; `None` for one that has no headers."""
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise UnreadableList(f"The file is {kind}. Save the list as plain xlsx, CSV or JSON.")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        # openpyxl takes longer to import than most lists take to read.
        from server.features.item_lists.workbook import read_workbook

        for name, table in read_workbook(data, limits, warnings):
            if first := next(table, None):
                yield name, table_records(chain([first], table), headers, warnings)
        return

    text = decode(data, warnings)
    if not text or text.isspace():
        raise UnreadableList("The file is empty.")
    if looks_like_json(text):
        for name, entries in read_json(text, limits).items():
            yield name, json_records(name, entries, headers, warnings)
    else:
        yield None, table_records(read_delimited(text, headers, warnings), headers, warnings)
