"""Finds the roll tables in rows of cells: one below another, side by side, or folded into two halves."""

import re
from collections.abc import Iterator
from itertools import pairwise

from server.features.imports.amounts import Units
from server.features.imports.cells import is_blank
from server.features.imports.formats.gear import joined
from server.features.imports.markup import plain_text
from server.features.imports.model import OversizedList, Table, Warnings, quoted
from server.features.imports.tables.odds import ANY, Result, Rolled
from worlds.economy.catalogue.lists import Position
from worlds.economy.imports.tables import ReadRow

Row = tuple[Position, dict[int, str]]
"""The cells that are not empty, by their column."""

_RANGE = re.compile(
    r"(\d{1,6})(?:[.,]0+|\.)?(?: ?(?:[-\u2010-\u2015\u2212]+|\.\.|to|à|a|bis) ?(\d{1,6})"
    r"| ?(\+|or (?:more|higher|above))| (or (?:less|lower|below)))?",
    re.I,
)
_FORMULA = re.compile(r"(?<![^\W_])\d{0,2}[dw](?:\d{1,6}|%)(?: ?[+-] ?(?:\d*d\d+|\d+))*(?![^\W_])", re.I)
_ROLL = re.compile(r"roll|range|dice|die|jet|dés?|wurf|tirada|dado", re.I)
_FROM, _TO = re.compile(r"from|min(?:imum)?|low", re.I), re.compile(r"to|max(?:imum)?|high", re.I)
_QUANTITY = re.compile(r"qty\.?|quantity|amount|count|number|quantité|qté|anzahl|cantidad", re.I)
_RESULT = re.compile(
    r"(?:magic )?items?|results?|name|loot|treasure|résultat|objet|nom|ergebnis|objeto", re.I
)
_REMARK = re.compile(r"notes?|remarks?|comments?|description|source|page|price|cost|value|weight", re.I)
_WIDEST = 100


def tables_in(
    table: Table, name: str, coins: Units, most_rows: int, warnings: Warnings
) -> Iterator[tuple[Rolled, dict[int, str]]]:
    """Gives each table, and what its column of quantities says for each result. A title replaces `name`."""
    rows: list[Row] = []
    for position, cells in table:
        filled = {at: " ".join(str(cell).split()) for at, cell in enumerate(cells) if not is_blank(cell)}
        if len(rows) > most_rows or len(filled) > _WIDEST:
            raise OversizedList(f"A table has more than {most_rows:,} rows or {_WIDEST} columns.")
        if filled := {at: cell for at, cell in filled.items() if cell}:
            rows.append((position, filled))
    for above, body in _blocks(rows):
        header = above.pop()[1] if above and (len(above[-1][1]) > 1 or _is_header(above[-1])) else {}
        titles = (" ".join(cells.values()) for _, cells in above)
        title = next((each for each in titles if not each.startswith(("#", "sep="))), name)
        found = list(_tables(title, header, body, coins, warnings))
        if not found:
            warnings.add(body[0][0], "The table has no column of ranges, so it was skipped.")
        yield from found
    if rows and not any(map(_has_range, rows)):
        warnings.add(rows[0][0], "The table has no column of ranges, so it was skipped.")


def _has_range(row: Row) -> bool:
    return any(map(_RANGE.fullmatch, row[1].values()))


def _names_a_die(cell: str) -> bool:
    return len(cell) <= 30 and bool(_FORMULA.search(cell) or _ROLL.fullmatch(cell))


def _is_header(row: Row) -> bool:
    return not _has_range(row) and _names_a_die(next(iter(row[1].values())))


def _blocks(rows: list[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Gives the titles and headers, then the rows, of each table. A header with a die starts a new one."""
    above, body = list[Row](), list[Row]()
    for row in rows:
        # A row that has lost its range may begin with dice too, but not in the first column.
        if body and len(row[1]) > 1 and _is_header(row) and min(row[1]) <= min(body[0][1]):
            title = [body.pop()] if len(body[-1][1]) == 1 and not _has_range(body[-1]) else []
            if body:
                yield above, body
            above, body = [*title, row], []
        elif body or _has_range(row) or (above and len(above[-1][1]) > 1 and _is_header(above[-1])):
            body.append(row)
        else:
            above.append(row)
    if body:
        yield above, body


def _range(cell: str, *, is_first: bool = False) -> tuple[int, int] | None:
    """On percentile dice 00 is 100, unless the table starts with it."""
    if not (found := _RANGE.fullmatch(cell)):
        return None
    low, high = int(found[1]), int(found[2] or found[1])
    if not high and (low or not is_first):
        high = 10 ** len(found[2] or found[1])
        low = low or high
    return (-ANY if found[4] else low, ANY if found[3] else high) if low <= high else None


def _ranges(body: list[Row], at: int) -> dict[int, tuple[int, int]]:
    found = ((index, _range(cells.get(at, ""), is_first=not index)) for index, (_, cells) in enumerate(body))
    return {index: each for index, each in found if each}


def _range_columns(header: dict[int, str], body: list[Row]) -> dict[int, dict[int, tuple[int, int]]]:
    """A column of quantities may count up too, so any but the first must have a die for its header."""
    columns = sorted({at for _, cells in body for at in cells})[:_WIDEST]
    found = {}
    for at in columns:
        ranges, label = _ranges(body, at), header.get(at, "")
        if _FROM.fullmatch(label) and _TO.fullmatch(header.get(at + 1, "")):
            highs = _ranges(body, at + 1)
            found[at] = {index: (low, highs.get(index, (low, low))[1]) for index, (low, _) in ranges.items()}
            continue
        follow = sum(after[0] == before[1] + 1 for before, after in pairwise(ranges.values()))
        counts_up = 2 * follow >= max(len(ranges) - 1, 1)
        spans = any(low < high for low, high in ranges.values())
        if ranges and (_names_a_die(label) or (counts_up and spans and (not found or not header))):
            found[at] = ranges
    return found


def _tables(
    title: str, header: dict[int, str], body: list[Row], coins: Units, warnings: Warnings
) -> Iterator[tuple[Rolled, dict[int, str]]]:
    ranged = _range_columns(header, body)
    taken = {*ranged, *(at + 1 for at in ranged if _FROM.fullmatch(header.get(at, "")))}
    others = sorted({at for _, cells in body for at in cells} - taken)
    tables: list[tuple[Rolled, dict[int, str], str]] = []
    for at, ranges in ranged.items():
        following = [each for each in others if each > at]
        end = min((each for each in ranged if following and each > following[0]), default=ANY)
        own = [each for each in following if each < end] + [each for each in others if each < min(ranged)]
        last = tables[-1][0].results if tables else []
        if not (last and min(ranges.values(), default=(0, 0))[0] > last[-1].high):
            die = _FORMULA.search(header.get(at, "")) or _FORMULA.search(title)
            table = Rolled(name=title, formula=die[0].lower().replace("w", "d") if die else "", results=[])
            tables.append((table, {}, joined(header.get(at, ""), header.get(own[0], "") if own else "")))
        table, quantities, _ = tables[-1]
        for index, (position, cells) in enumerate(body):
            if index in ranges:
                row, quantity = _row(
                    position, {each: cells[each] for each in own if each in cells}, header, coins
                )
                quantities[len(table.results)] = quantity
                table.results.append(Result(*ranges[index], row))
            elif at in cells or (len(ranged) == 1 and cells):
                said = quoted(" | ".join(cells.values()))
                warnings.add(position, f"{said} has no range such as 01-15, so it was skipped.")
    for table, quantities, label in tables:
        if len(tables) > 1:
            table.name = f"{title} ({label})"
        if table.formula and min((each.low for each in table.results), default=1) == 0:
            _count_from_one(table)
        yield table, quantities


def _count_from_one(table: Rolled) -> None:
    """Some tables read a d100 as 00 to 99."""
    if re.fullmatch(r"1?d(?:10+|%|00)", table.formula):
        table.formula += "-1"


def _rank(label: str) -> int:
    return 0 if _RESULT.fullmatch(label) else 2 if _REMARK.fullmatch(label) else 1


def _row(
    position: Position, cells: dict[int, str], header: dict[int, str], coins: Units
) -> tuple[ReadRow, str]:
    """A column such as Result, or else the first, says what it is. One headed by a coin counts those."""
    quantity, money, said = "", [], []
    for at, cell in sorted(cells.items(), key=lambda entry: _rank(header.get(entry[0], ""))):
        label, (cell, secret) = header.get(at, ""), plain_text(cell)
        if _QUANTITY.fullmatch(label) and not quantity and len(cells) > 1:
            quantity = cell
        elif label and coins.find(label[:100]) and re.fullmatch(r"[\d\W_dx]+", cell):
            money.append(f"{cell} {label}")
        else:
            said.append((label, joined(cell, secret)))
    first = ", ".join(money) if money else said.pop(0)[1] if said else ""
    rest = "; ".join(joined(label, cell, between=": ") for label, cell in said)
    return ReadRow(position=position, text=first, rest=rest), quantity
