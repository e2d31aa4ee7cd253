"""A file's bytes to loot tables. Time and memory grow with the file, and no faster."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import Any

from msgspec.structs import replace

from server.features.imports.amounts import Units
from server.features.imports.characters.tools import whole
from server.features.imports.coins import coins_of_file
from server.features.imports.decoding import decode
from server.features.imports.files import File, names_a_die, open_file
from server.features.imports.formats.gear import dig, joined, list_at, text_at
from server.features.imports.headers import HeaderReader
from server.features.imports.markup import plain_text
from server.features.imports.model import OversizedList, UnreadableList, Warnings, quoted
from server.features.imports.tables.labels import coin_words, items_in, money_in, quantity_in
from server.features.imports.tables.odds import ANY, Result, Rolled, outcomes, span
from server.features.imports.tables.sheets import tables_in
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position
from worlds.economy.imports.tables import ReadRow, ReadTable, ReadTables
from worlds.economy.loot.tables import MOST_ROWS
from worlds.table.entities.loot_tables import Mode

Found = tuple[Rolled, dict[int, str]]
"""A table, and the quantities that the file states apart from the labels, by the index of the result."""

MOST_TABLES = 1_000
_HEADING = re.compile(r"#{1,6} +(.{1,300})")
_UNNAMED_SHEET = re.compile(r"(?:sheet|feuille?|tabelle|hoja) ?\d*", re.I)


def read_tables(
    data: bytes, coins: Mapping[str, int], limits: Limits, name: str = "Imported table"
) -> ReadTables:
    """`name` is for a table that the file does not name. Raises `UnreadableList` and its subclasses."""
    warnings = Warnings()
    file = open_file(data, HeaderReader(coins), limits, warnings)
    if file.sheets:  # Goods with prices pass for an item list, but may be numbered for a die as well.
        found = list(_of_sheets(file, data, name, coins, limits, warnings))
    else:
        file.require("roll_table")
        found = [_of_foundry(each, len(file.documents) > 1, warnings) for each in file.documents]
    if not found:
        if not any(map(names_a_die, file.sheets)):
            file.require("roll_table")
        raise UnreadableList(
            'No column of ranges was found. Head one like "d100", with rows like "01-15". '
            "In a spreadsheet, format it as text, or its ranges turn into dates."
        )
    if sum(len(table.results) for table, _ in found) > limits.item_list_rows:
        raise OversizedList(f"The tables have more than the limit of {limits.item_list_rows:,} rows.")

    labels = (result.row.text for table, _ in found for result in table.results)
    units = coins_of_file(coins, coin_words(labels), set())
    builder = _Builder(limits, warnings)
    for table, quantities in _innermost_first(found):
        table.name = table.name.strip() or name
        for at, result in enumerate(table.results):
            _interpret(result.row, quantities.get(at, ""), units, limits, warnings)
        builder.add(table)
    if not builder.tables:
        why = "".join(f" {warning.message}" for warning in warnings.in_order()[:3])
        raise UnreadableList(f"The table has no row that can be rolled.{why}")
    return ReadTables(file.format, builder.tables, warnings.in_order())


def _of_sheets(
    file: File, data: bytes, name: str, coins: Mapping[str, int], limits: Limits, warnings: Warnings
) -> Iterator[Found]:
    lines = decode(data, Warnings()).split("\n") if file.format == "markdown" else []
    headings = {number: found[1] for number, line in enumerate(lines, 1) if (found := _HEADING.match(line))}
    numbers, units = list(headings), coins_of_file(coins, set(), set())
    for sheet in file.sheets:
        title = sheet.name if sheet.name and not _UNNAMED_SHEET.fullmatch(sheet.name) else name
        if above := bisect(numbers, sheet.top[0][0].row):
            title = plain_text(headings[numbers[above - 1]].strip("# \r"))[0]
        yield from tables_in(sheet.rows(), title, units, limits.item_list_rows, warnings)


def _of_foundry(document: dict[str, Any], is_one_of_several: bool, warnings: Warnings) -> Found:
    name = text_at(document, "name")
    table = Rolled(name=name, formula=text_at(document, "formula"), results=[], id=text_at(document, "_id"))
    quantities = {}
    if document.get("replacement") is False:
        table.unique = True
        warnings.add(Position(0), f"{quoted(name)}: A row that was drawn can come up again in a later roll.")
    for number, entry in enumerate(document["results"], 1):
        position = Position(number, name[:60] if is_one_of_several else None)
        texts = (joined(*plain_text(text_at(entry, field))) for field in ("name", "text", "description"))
        label, *rest = dict.fromkeys(filter(None, texts)) or [""]
        ends = list_at(entry, "range")
        low, high = map(whole, ends if len(ends) == 2 else (None, None))
        if low is None or high is None or not -ANY < low <= high < ANY:
            warnings.add(position, f"{quoted(label)} has no range of whole numbers, so it was skipped.")
            continue
        uuid = text_at(entry, "documentUuid")
        kind = (uuid or text_at(entry, "documentCollection") or text_at(entry, "collection")).lower()
        link = uuid.rpartition(".")[2] or text_at(entry, "documentId") or text_at(entry, "resultId")
        is_item = link and re.search("item|equipment|goods", kind)
        links_to = "item" if is_item else "table" if link and "table" in kind else ""
        # The Better Roll Tables module keeps a row's dice in a flag.
        flag = dig(entry, "flags", "better-rolltables", "brt-result-formula")
        quantities[len(table.results)] = text_at(flag, "formula")
        row = ReadRow(position=position, text=label, rest=" ".join(rest), links_to=links_to)
        table.results.append(Result(low, high, row, link))
    return table, quantities


def _interpret(row: ReadRow, quantity: str, coins: Units, limits: Limits, warnings: Warnings) -> None:
    label, times = row.text, quantity_in(quantity, limits)
    if quantity and times is None:
        warnings.add(row.position, f"It stays text, as the quantity {quoted(quantity)} was not understood.")
    else:
        row.money = money_in(label, coins, limits, row.position, warnings)
        row.items = list(items_in(label, limits))
        if times is not None:
            row.times, row.items = times, [(name, times) for name, count in row.items if count in (None, 1)]
            if (
                money := money_in(f"{quantity} {label}", coins, limits, row.position, Warnings())
            ) is not None:
                row.money, row.times = money, 1
    counted = joined("" if times == 1 else quantity, label, between=" \xd7 ")
    row.text = joined(counted, row.rest, between=" \u2014 ")
    if not row.text:
        row.text = "Nothing"
        warnings.add(row.position, 'It says nothing, so it became the text "Nothing".')
    if len(row.text) > limits.message_length:
        row.text = row.text[: limits.message_length]
        warnings.add(row.position, f"Its text was cut to {limits.message_length:,} characters.")


def _innermost_first(found: list[Found]) -> list[Found]:
    """Tables that roll on each other come last, and a link to one that is not made yet stays text."""
    places = {table.id: at for at, (table, _) in enumerate(found) if table.id}
    sorter = TopologicalSorter(
        {
            at: {places[result.link] for result in table.results if result.link in places} - {at}
            for at, (table, _) in enumerate(found)
        }
    )
    with suppress(CycleError):
        sorter.prepare()
    order: list[int] = []
    while ready := sorted(sorter.get_ready()):
        order += ready
        sorter.done(*ready)
    return [found[at] for at in dict.fromkeys([*order, *range(len(found))])]


class _Builder:
    """Keeps every table's odds. What one loot table cannot say goes into others that it rolls on."""

    def __init__(self, limits: Limits, warnings: Warnings) -> None:
        self._limits, self._warnings = limits, warnings
        self._room = limits.item_list_rows
        self._made: dict[str, int] = {}
        self.tables: list[ReadTable] = []

    def add(self, table: Rolled) -> None:
        for result in table.results:
            result.row.table = self._made.get(result.link)
        found = list(outcomes(table, self._room, self._warnings))
        self._room -= sum(len(outcome.results) for outcome in found)
        if not found:
            return
        if len(found) == 1 < len(found[0].results):
            made = self._put(table.name, "", "each", [result.row for result in found[0].results])
        else:
            rows = []
            for outcome in found:
                row, *more = (result.row for result in outcome.results)
                if more:
                    row = self._put(table.name, span(outcome.low, outcome.high), "each", [row, *more])
                rows.append(replace(row, weight=min(outcome.ways, ANY)))
            made = self._put(table.name, "", "pick", rows)
        self.tables[-1].unique = table.unique
        if table.id and made.table is not None:
            self._made[table.id] = made.table

    def _put(self, name: str, part: str, mode: Mode, rows: list[ReadRow]) -> ReadRow:
        """Gives a row that rolls on the new table."""
        if len(rows) > MOST_ROWS:
            pieces = [rows[start : start + MOST_ROWS] for start in range(0, len(rows), MOST_ROWS)]
            rows = [
                self._put(name, joined(part, f"part {at}"), mode, each) for at, each in enumerate(pieces, 1)
            ]
            return self._put(name, part, mode, rows)
        if len(self.tables) >= MOST_TABLES:
            raise OversizedList(f"The file makes more than {MOST_TABLES:,} tables.")
        suffix = f" ({part})" if part else ""
        self.tables.append(
            ReadTable(name[: max(1, self._limits.name_length - len(suffix))] + suffix, mode, rows)
        )
        weight = min(sum(row.weight for row in rows), ANY) if mode == "pick" else 1
        return ReadRow(position=rows[0].position, text=name, weight=weight, table=len(self.tables) - 1)
