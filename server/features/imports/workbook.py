"""An xlsx workbook to rows of cells, sheet by sheet, and what other workbooks share with it."""

import datetime
import io
import math
import re
import warnings as python_warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

import openpyxl
from openpyxl.utils.cell import column_index_from_string, get_column_letter
from openpyxl.utils.escape import unescape

from server.features.imports.model import (
    MAX_SHEET_ROWS,
    Number,
    OversizedList,
    Table,
    UnreadableList,
    Warnings,
    mebibytes,
)
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

# openpyxl's streaming mode tells neither of these, so they are looked up in the sheet's XML.
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_NEVER_CALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]*t="str")[^<>]*+><f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v></v>)?</c>'
)
# Programs that write formulas without calculating them store a 0, and ask the spreadsheet to do it.
_CALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_CALCULATED_AS_ZERO = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*+><f[^<>]*+>(?:[^<]*+</f>)?<v>0(?:\.0)?</v></c>'
)
_FORMAT_PART = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|([^\W\dEe]|[%$€£¥])'
)
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")

Merges = dict[int, list[tuple[int, int]]]
"""By the number of its first row, the column and the last row of each merged cell."""


def read_workbook(data: bytes, limits: Limits, warnings: Warnings) -> Iterator[tuple[str | None, Table]]:
    """Gives each visible sheet with its name, or with `None` if it is the only one."""
    try:
        check_archive(data, limits)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [name for name in archive.namelist() if name.startswith("xl/workbook")]
            if not parts or "xl/workbook.bin" in parts:
                raise UnreadableList(
                    "The file is a zip archive or a document, but not xlsx or ODS. Save it as xlsx or CSV."
                )
            awaits_calculation = _CALCULATE_ON_LOAD.search(archive.read(parts[0])) is not None
        with python_warnings.catch_warnings(action="ignore"):  # Of styles and features that it skips.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except (UnreadableList, MemoryError):
        raise
    except Exception as error:  # A damaged archive fails with any of a dozen types.
        raise damaged() from error

    budget = Budget(limits)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            name = sheet.title if len(visible) > 1 else None
            yield name, guarded(_rows(sheet, name, budget, warnings, awaits_calculation))
        else:
            warnings.once(Position(1, sheet.title), "It is hidden, so it was skipped.")


def damaged() -> UnreadableList:
    return UnreadableList("The workbook is damaged or cut short. Open it in a spreadsheet and save it again.")


def check_archive(data: bytes, limits: Limits) -> None:
    """zipfile never inflates past an entry's stated size, so the stated sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise damaged()
    if sum(entry.file_size for entry in entries) > limits.item_list_bytes:
        raise OversizedList(
            f"The workbook unpacks to more than the limit of {mebibytes(limits.item_list_bytes)}. "
            "Save it as CSV, which is smaller."
        )


class Budget:
    """A few bytes can name a far-off cell, which costs every empty one before it."""

    def __init__(self, limits: Limits) -> None:
        self._left = limits.item_list_bytes + MAX_SHEET_ROWS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise OversizedList("The workbook has too many cells. Copy the list to a new workbook.")


def guarded(rows: Table) -> Table:
    while True:
        try:
            with python_warnings.catch_warnings(action="ignore"):
                row = next(rows, None)
        except (UnreadableList, MemoryError):
            raise
        except Exception as error:
            raise damaged() from error
        if row is None:
            return
        yield row


def _rows(
    sheet: Any, name: str | None, budget: Budget, warnings: Warnings, awaits_calculation: bool
) -> Table:
    with sheet._get_source() as source:
        xml = source.read()
    budget.spend(len(xml) // 4)  # Many sheets may name one part.
    merges: Merges = {}
    for letters, first, last in _MERGED.findall(xml):
        merges.setdefault(int(first), []).append((column_index_from_string(letters.decode()) - 1, int(last)))
    uncalculated = set()
    zeros = _CALCULATED_AS_ZERO.findall(xml) if awaits_calculation else []
    for letters, row in _NEVER_CALCULATED.findall(xml) + zeros:
        at = column_index_from_string(letters.decode()) - 1
        uncalculated.add((int(row), at))
        warn_of_formula(Position(int(row), name), at, warnings)

    sheet.reset_dimensions()  # Some programs state them wrongly, which would cut the list short.
    rows = (
        [
            ""
            if cell.value is None or (number, at) in uncalculated
            else cell_value(cell.value, cell.number_format)
            for at, cell in enumerate(row)
        ]
        for number, row in enumerate(sheet.iter_rows(), 1)
    )
    yield from merged(enumerate(rows, 1), merges, name, budget)


def warn_of_formula(position: Position, at: int, warnings: Warnings) -> None:
    warnings.add(
        position,
        f"The formula in {get_column_letter(at + 1)}{position.row} was never calculated, "
        "so the cell is empty. Open the file in a spreadsheet and save it.",
    )


def merged(rows: Iterable[tuple[int, list[Any]]], merges: Merges, name: str | None, budget: Budget) -> Table:
    """Gives the rows that are not empty, with each merged cell repeated."""
    spans: dict[int, tuple[int, Any]] = {}
    for number, cells in rows:
        budget.spend(1 + len(cells) + len(spans))
        if spans := {at: span for at, span in spans.items() if span[0] >= number}:
            if not any(cells):
                continue
            # A cell merged downwards speaks for every row beside it.
            cells += [""] * (max(spans) + 1 - len(cells))
            for at, (_, value) in spans.items():
                cells[at] = value
        spans |= {at: (last, cells[at]) for at, last in merges.get(number, ()) if at < len(cells)}
        if any(cells):
            yield Position(number, name), cells


def cell_value(value: object, number_format: str = "General") -> str | Number:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float) and math.isfinite(value):
        return _number(value, number_format)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    text = unescape(str(value)).replace("\r\n", "\n").replace("\r", "\n").strip()
    if _UNSTORABLE.search(text):
        text = text.replace("\0", "\ufffd").encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text


def _number(value: int | float, number_format: str) -> str | Number:
    """Keeps the words that a format shows beside the number: 5 formatted as `0 "sp"` is 5 sp."""
    if number_format == "General":
        return Number.of(value)
    if re.fullmatch("00+", number_format) and value == int(value):
        return f"{int(value):0{len(number_format)}}"
    if re.search(r"\[[<>=]", number_format):
        # The unit shown depends on the amount, which is more than can be told from here.
        return Number.of(value, f"(formatted as {number_format})")
    parts = _FORMAT_PART.findall(number_format.split(";")[0])
    unit = "".join("".join(part) for part in parts).strip()
    return Number.of(value * 100 if unit == "%" else value, unit)
