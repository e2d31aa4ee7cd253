"""Finds the headers of a table or of JSON objects, and pairs each row with them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from msgspec import Struct

from server.item_lists.headers import Column, Header, HeaderReader
from server.item_lists.model import MAX_COLUMNS, OversizedList, Table, Warnings, quoted
from worlds.catalogue.lists import Position

_TITLE_ROWS = 100
_RULE = re.compile(r"[-=:+ ]*")  # The line under the headers of a Markdown table.
_THOUSANDS_START = re.compile(r"\d{1,3}")
_THOUSANDS_REST = re.compile(r"\d{3}(?:\.\d+)? ?[^\W\d_]+\.?")


class Record(Struct, frozen=True):
    position: Position
    header: Header
    cells: Sequence[Any]
    is_object: bool = False


def table_records(table: Table, headers: HeaderReader, warnings: Warnings) -> Iterator[Record] | None:
    """Gives `None` if no row near the top names the columns. Later rows may name them anew."""
    top = list(islice(table, _TITLE_ROWS))
    if not (found := _find_header(top, headers, warnings)):
        return None
    at, header = found
    for position, cells in top[:at]:
        if sum(map(bool, cells)) > 2:
            warnings.add(position, "It stands above the headers, so it was skipped.")
    _mention_rivals(top[at][0], header, warnings)
    return _below(header, top[at][1], chain(top[at + 1 :], table), headers, warnings)


def _find_header(
    top: list[tuple[Position, Sequence[Any]]], headers: HeaderReader, warnings: Warnings
) -> tuple[int, Header] | None:
    read = [headers.read(cells) for _, cells in top]
    widths = [sum(map(bool, cells)) for _, cells in top]
    named = [at for at, header in enumerate(read) if "display_name" in header.positions]
    for at, header in enumerate(read):
        fields = header.positions
        if at in named and len(fields) > 1:
            # An item may read like headers ("Key, Item"), so a row as wide above it comes first.
            first = next(earlier for earlier in named if widths[earlier] >= widths[at])
            return first, read[first]
        if len(fields) > 1 or (fields.keys() & {"price", "weight"} and not _is_followed_by_header(read, at)):
            # Rule books head the names by what they are: "Weapon, Cost, Damage, Weight".
            position, cells = top[at]
            free = [n for n, cell in enumerate(cells) if cell and not header.columns[n].field]
            if free and fields.keys() & {"price", "weight"} and free[0] < max(fields.values()):
                warnings.once(
                    position, f"No column is headed Name, so {quoted(cells[free[0]])} gave the names."
                )
                return at, headers.read(cells, name_at=free[0])
    # "Items" may be a title with the real headers below it.
    if not named:
        return None
    widest = max(named, key=widths.__getitem__)
    at = widest + 1 if widest + 1 in named and widths[widest] == 1 else widest
    return at, read[at]


def _is_followed_by_header(read: list[Header], at: int) -> bool:
    return any("display_name" in later.positions and len(later.positions) > 1 for later in read[at:])


def _below(
    header: Header, typed: Sequence[Any], rows: Table, headers: HeaderReader, warnings: Warnings
) -> Iterator[Record]:
    for position, cells in rows:
        if all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells) or cells == typed:
            continue
        if later := _later_header(cells, header, headers):
            warnings.add(position, "It was taken as the headers of the rows below it.")
            _mention_rivals(position, later, warnings)
            header, typed = later, cells
            continue
        if any(cells[len(header.columns) :]):
            cells = _rejoined(position, cells, header, warnings)
        yield Record(position, header, cells)


def _later_header(cells: Sequence[Any], header: Header, headers: HeaderReader) -> Header | None:
    """Sees the start of another table on the same sheet: a known word where a name or an amount belongs."""
    name_at = header.positions["display_name"]
    if name_at >= len(cells) or not cells[name_at]:
        return None
    if headers.is_name(cells[name_at]):
        later = headers.read(cells)
        return later if len(later.positions) > 1 else None
    for field in ("price", "weight"):
        at = header.positions.get(field, len(cells))
        if at < len(cells) and isinstance(cells[at], str) and cells[at][:1].isalpha():
            later = headers.read(cells, name_at=name_at)
            if len(later.positions) > 2 or later.columns[at] == Column(cells[at], field):
                return later
    return None


def _rejoined(position: Position, cells: Sequence[Any], header: Header, warnings: Warnings) -> Sequence[Any]:
    """Deals with a row longer than the headers, as when `1,350 gp` is typed into CSV without quotes."""
    at = header.positions.get("price", len(cells))
    pair = cells[at : at + 2]
    if (
        len(pair) == 2
        and _THOUSANDS_START.fullmatch(str(pair[0]))
        and _THOUSANDS_REST.fullmatch(str(pair[1]))
    ):
        price = f"{pair[0]},{pair[1]}"
        warnings.add(position, f"Two cells were read as the one price {quoted(price)}.")
        return [*cells[:at], price, *cells[at + 2 :]]
    warnings.add(
        position,
        "It has more cells than there are headers; the extra ones went to metadata. "
        "If a comma split a cell, the cells after it are in the wrong columns.",
    )
    return cells


def _mention_rivals(position: Position, header: Header, warnings: Warnings) -> None:
    for loser, winner in header.rivals:
        warnings.once(position, f"Column {quoted(winner)} was used, and {quoted(loser)} went to metadata.")


def json_records(
    name: str | None, entries: list[Any], headers: HeaderReader, warnings: Warnings
) -> Iterator[Record] | None:
    """Takes objects, plain names, or a table as a list of lists."""
    if entries and all(isinstance(entry, list) for entry in entries):
        rows = ((Position(number, name), _trimmed(row)) for number, row in enumerate(entries, 1))
        return table_records(rows, headers, warnings)
    return _object_records(name, entries, headers, warnings)


def _object_records(
    name: str | None, entries: list[Any], headers: HeaderReader, warnings: Warnings
) -> Iterator[Record]:
    shapes: dict[tuple[str, ...], Header] = {}
    for number, entry in enumerate(entries, 1):
        position = Position(number, name)
        entry = {"name": entry} if isinstance(entry, str) else entry
        if not isinstance(entry, dict):
            warnings.add(position, "It is neither an object nor a name, so it was skipped.")
            continue
        cells, labels = _trimmed(list(entry.values())), tuple(entry)
        if labels not in shapes:
            shapes[labels] = headers.read(labels)
            _mention_rivals(position, shapes[labels], warnings)
        yield Record(position, shapes[labels], cells, is_object=True)


def _trimmed(cells: list[Any]) -> list[Any]:
    if len(cells) > MAX_COLUMNS:
        raise OversizedList(f"A row has more than {MAX_COLUMNS:,} columns.")
    return [cell.strip() if isinstance(cell, str) else cell for cell in cells]
