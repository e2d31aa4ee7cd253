"""Finds the headers of a table or of JSON objects, and pairs each row with them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from msgspec import Struct

from server.features.imports.headers import Column, Header, HeaderReader, near_miss
from server.features.imports.model import MAX_COLUMNS, OversizedList, Table, Warnings, quoted
from worlds.economy.catalogue.lists import Position

_TITLE_ROWS = 100
_RULE = re.compile(r"[-=:+ ]*")  # The line under the headers of a Markdown table.
_THOUSANDS_START = re.compile(r"\d{1,3}")
_THOUSANDS_REST = re.compile(r"\d{3}(?:\.\d+)? ?[^\W\d_]+\.?")


class Record(Struct, frozen=True):
    """A row under its headers, with whatever more is known of it because its format is."""

    position: Position
    header: Header
    cells: Sequence[Any]
    is_object: bool = False
    coin: str | None = None
    """The coin of a price that names none."""
    is_plain: bool = False
    """Its text holds no markup."""
    given: dict[str, Any] = {}
    """Fields that need no reading."""
    container: dict[str, Any] | None = None
    id: str | None = None
    """What packs in the same file call it."""
    contents: Sequence[tuple[str, int]] = ()
    """The id, key or name of each thing in a pack, and how many there are."""
    weighs_contents: bool = True

    def cell(self, field: str) -> Any:
        at = self.header.positions.get(field, len(self.cells))
        return self.cells[at] if at < len(self.cells) else None


def is_exported(header: Header) -> bool:
    """Whether these are the headers of a catalogue's own CSV export."""
    return {"item_key", "display_name", "metadata", "translations"} <= {each.label for each in header.columns}


def table_records(table: Table, headers: HeaderReader, warnings: Warnings) -> Iterator[Record] | None:
    """Gives `None` if no row near the top names the columns. Later rows may name them anew."""
    top = list(islice(table, _TITLE_ROWS))
    if not (found := _find_header([cells for _, cells in top], headers)):
        return None
    at, header = found
    for position, cells in top[:at]:
        if sum(map(bool, cells)) > 2:
            warnings.add(position, "It stands above the headers, so it was skipped.")
    _remark(top[at][0], header, warnings)
    return _below(header, top[at][1], chain(top[at + 1 :], table), headers, warnings)


def _find_header(rows: list[Sequence[Any]], headers: HeaderReader) -> tuple[int, Header] | None:
    """Takes the likeliest row, and of equally likely ones the first."""
    read = [headers.read(cells) for cells in rows]
    widths = [sum(map(bool, cells)) for cells in rows]
    named = [at for at, header in enumerate(read) if "display_name" in header.positions]
    for at, header in enumerate(read):
        # An item may read like headers ("Key, Item"), so a row as wide above it comes first.
        first = next((above for above in named if above <= at and widths[above] >= widths[at]), None)
        if first is not None and len(header.positions) > 1:
            return first, read[first]
        is_alone = not any(len(read[below].positions) > 1 for below in named)
        # Rule books head the names by what they are: "Weapon, Cost, Damage, Weight".
        if (
            first is None
            and header.positions.keys() & {"price", "weight"}
            and (len(header.positions) > 1 or is_alone)
        ):
            free = [n for n, cell in enumerate(rows[at]) if cell and not header.columns[n].field]
            name_at = _nearly_named(rows[at])
            if name_at is None:
                first_header = next(n for n, cell in enumerate(rows[at]) if cell)
                name_at = _unheaded_names(range(first_header), rows[at + 1 :])
            if name_at is None and free and free[0] < max(header.positions.values()):
                name_at = free[0]
            if name_at is None:
                unheaded = (n for n in range(max(map(len, rows))) if not any(rows[at][n : n + 1]))
                name_at = _unheaded_names(unheaded, rows[at + 1 :])
            if name_at is not None:
                padding = [""] * (name_at + 1 - len(rows[at]))
                return at, headers.read([*rows[at], *padding], name_at=name_at)
    if named:
        # "Items" may be a title with the real header below it.
        at = max(named, key=widths.__getitem__)
        at += widths[at] == 1 and at + 1 in named
        return at, read[at]
    for at, cells in enumerate(rows):
        if widths[at] == max(widths) and (name_at := _nearly_named(cells)) is not None:
            return at, headers.read(cells, name_at=name_at)
    return None


def _unheaded_names(columns: Iterable[int], below: list[Sequence[Any]]) -> int | None:
    """Finds the first of these columns that holds words, as when the corner cell is left empty."""
    for at in islice(columns, _TITLE_ROWS):
        words = [row[at] for row in below if at < len(row) and isinstance(row[at], str)]
        if 2 * len({word for word in words if any(map(str.isalpha, word))}) > len(below):
            return at
    return None


def _nearly_named(cells: Sequence[Any]) -> int | None:
    return next((at for at, cell in enumerate(cells) if near_miss(cell) == "display_name"), None)


def _below(
    header: Header, typed: Sequence[Any], rows: Table, headers: HeaderReader, warnings: Warnings
) -> Iterator[Record]:
    is_one_table = is_exported(header)
    for position, cells in rows:
        if all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells) or cells == typed:
            continue
        if not is_one_table and (later := _later_header(cells, header, headers)):
            warnings.add(position, "It was taken as the headers of the rows below it.")
            _remark(position, later, warnings)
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
        "It has more cells than there are headers; the extra ones went to the attributes. "
        "If a comma split a cell, the cells after it are in the wrong columns.",
    )
    return cells


def _remark(position: Position, header: Header, warnings: Warnings) -> None:
    for remark in header.remarks:
        warnings.once(position, remark)


def json_records(
    name: str | None, entries: list[Any], headers: HeaderReader, warnings: Warnings
) -> Iterator[Record] | None:
    """Takes objects, plain names, or a table as a list of lists."""
    if entries and all(isinstance(entry, list) for entry in entries):
        rows = ((Position(number, name), _trimmed(row)) for number, row in enumerate(entries, 1))
        return table_records(rows, headers, warnings)
    return object_records(numbered(name, entries), headers, warnings)


def numbered(name: str | None, entries: list[Any]) -> Iterator[tuple[Position, Any]]:
    return ((Position(number, name), entry) for number, entry in enumerate(entries, 1))


def object_records(
    entries: Iterable[tuple[Position, Any]], headers: HeaderReader, warnings: Warnings
) -> Iterator[Record]:
    shapes: dict[tuple[str, ...], Header] = {}
    for position, entry in entries:
        entry = {"name": entry} if isinstance(entry, str) else entry
        if not isinstance(entry, dict):
            warnings.add(position, "It is neither an object nor a name, so it was skipped.")
            continue
        cells, labels = _trimmed(list(entry.values())), tuple(entry)
        if labels not in shapes:
            name_at = None if any(map(headers.is_name, labels)) else _nearly_named(labels)
            shapes[labels] = headers.read(labels, name_at=name_at)
            _remark(position, shapes[labels], warnings)
        yield Record(position, shapes[labels], cells, is_object=True)


def _trimmed(cells: list[Any]) -> list[Any]:
    if len(cells) > MAX_COLUMNS:
        raise OversizedList(f"A row has more than {MAX_COLUMNS:,} columns.")
    return [cell.strip() if isinstance(cell, str) else cell for cell in cells]
