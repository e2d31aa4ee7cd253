"""ODS and xls workbooks to rows of cells.

Readers that give only values would lose the "sp" of a number that is formatted as `0 "sp"`.
"""

import io
import re
import struct
import zipfile
from collections.abc import Container, Iterator
from typing import Any
from xml.etree.ElementTree import Element

import xlrd
from defusedxml.ElementTree import fromstring

from server.features.imports.model import MAX_COLUMNS, Number, Table, UnreadableList, Warnings
from server.features.imports.workbook import (
    Budget,
    Merges,
    cell_value,
    check_archive,
    damaged,
    guarded,
    merged,
    warn_of_formula,
)
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_XLS_FORMULA, _XLS_END = 0x06, 0x0A
_DIGITS = re.compile(r"[-\u2212]?\d(?:[\d.,'\u2019/\s]*\d)?(?:E[-+]\d+)?")


def read_ods(data: bytes, limits: Limits, warnings: Warnings) -> Iterator[tuple[str | None, Table]]:
    """Gives each visible sheet with its name, or with `None` if it is the only one."""
    try:
        check_archive(data, limits)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            root = fromstring(archive.read("content.xml"))
    except (UnreadableList, MemoryError):
        raise
    except Exception as error:  # A damaged archive fails with any of a dozen types.
        raise damaged() from error
    hiding = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(each.get(f"{_TABLE}display") == "false" for each in style)
    }
    sheets = root.findall(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
    shown = sum(sheet.get(f"{_TABLE}style-name") not in hiding for sheet in sheets)
    budget = Budget(limits)
    for sheet in sheets:
        title = sheet.get(f"{_TABLE}name")
        if sheet.get(f"{_TABLE}style-name") in hiding:
            warnings.once(Position(1, title), "It is hidden, so it was skipped.")
            continue
        name = title if shown > 1 else None
        merges: Merges = {}
        yield name, guarded(merged(_ods_rows(sheet, name, merges, budget, warnings), merges, name, budget))


def _ods_rows(
    sheet: Element, name: str | None, merges: Merges, budget: Budget, warnings: Warnings
) -> Iterator[tuple[int, list[Any]]]:
    """Adds to `merges` as it goes. Empty cells and rows repeat to the edge of the sheet, and cost nothing."""
    number = 1
    for row in sheet.iter(f"{_TABLE}table-row"):
        cells: list[Any] = []
        at = 0
        for cell in row:
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if value := _ods_value(cell, budget) if cell.tag == f"{_TABLE}table-cell" else "":
                if at + repeats > MAX_COLUMNS:
                    raise damaged()
                cells += [""] * (at - len(cells)) + [value] * repeats
                if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                    merges.setdefault(number, []).append((at, number + height - 1))
            elif f"{_TABLE}formula" in cell.attrib and not len(cell):
                warn_of_formula(Position(number, name), at, warnings)
            at += repeats
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        for again in range(repeats if cells else 0):
            yield number + again, list(cells)
        number += repeats


def _ods_value(cell: Element, budget: Budget) -> str | Number:
    shown = "\n".join(_ods_text(line, budget) for line in cell.findall(f"{_TEXT}p")).strip()
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage") and (not shown or _DIGITS.search(shown)):
        if re.fullmatch(r"0\d+", shown) or kind == "percentage":
            return shown
        number = cell_value(float(cell.attrib[f"{_OFFICE}value"]))
        return Number(number.value, _DIGITS.sub("", shown).strip()) if isinstance(number, Number) else number
    if kind == "boolean":
        return cell_value(cell.get(f"{_OFFICE}boolean-value") == "true")
    # A spreadsheet makes a date of "1/2", and may show it as a fraction still.
    return cell.get(f"{_OFFICE}date-value") or shown or cell.get(f"{_OFFICE}string-value", "")


def _ods_text(element: Element, budget: Budget) -> str:
    if element.tag == f"{_TEXT}s":
        budget.spend(spaces := max(int(element.get(f"{_TEXT}c", 1)), 0))
        return " " * spaces
    own = {f"{_TEXT}line-break": "\n", f"{_TEXT}tab": "\t"}.get(element.tag, element.text or "")
    return own + "".join(_ods_text(child, budget) + (child.tail or "") for child in element)


def read_xls(data: bytes, limits: Limits, warnings: Warnings) -> Iterator[tuple[str | None, Table]]:
    """Gives each visible sheet with its name, or with `None` if it is the only one."""
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        formulas = {sheet.name: dict(_xls_formulas(book, sheet)) for sheet in book.sheets()}
    except MemoryError:
        raise
    except Exception as error:
        raise UnreadableList(
            "The file is a damaged xls workbook, one with a password, or another Office document. "
            "Save the list as plain xlsx or CSV."
        ) from error
    shown = sum(not sheet.visibility for sheet in book.sheets())
    # An empty text or a 0 can be a true result, so they are doubted only if no formula has another.
    is_calculated = any(any(found.values()) for found in formulas.values())
    budget = Budget(limits)
    for sheet in book.sheets():
        if sheet.visibility:
            warnings.once(Position(1, sheet.name), "It is hidden, so it was skipped.")
            continue
        name = sheet.name if shown > 1 else None
        merges: Merges = {}
        for first, last, at, _ in sheet.merged_cells:
            merges.setdefault(first + 1, []).append((at, last))
        uncalculated = {} if is_calculated else formulas[sheet.name]
        for number, at in uncalculated:
            warn_of_formula(Position(number, name), at, warnings)
        yield name, guarded(merged(_xls_rows(book, sheet, uncalculated), merges, name, budget))


def _xls_formulas(book: Any, sheet: Any) -> Iterator[tuple[tuple[int, int], bool]]:
    """The row and column of each formula, and whether it has a result. xlrd does not tell them from values.

    Programs that do not calculate store an empty text, or a 0 with a flag that asks for calculation.
    """
    at, kind = sheet._position, None
    while kind != _XLS_END and at + 4 <= len(book.mem):
        kind, size = struct.unpack_from("<HH", book.mem, at)
        if kind == _XLS_FORMULA:
            row, column, result, flags = struct.unpack_from("<HH2x8sH", book.mem, at + 4)
            is_empty = result[0] == 3 and result.endswith(b"\xff\xff")
            yield (row + 1, column), not (is_empty or (flags & 2 and not any(result)))
        at += 4 + size


def _xls_rows(book: Any, sheet: Any, left_out: Container[tuple[int, int]]) -> Iterator[tuple[int, list[Any]]]:
    for number, row in enumerate(sheet.get_rows(), 1):
        yield (
            number,
            ["" if (number, at) in left_out else _xls_value(book, cell) for at, cell in enumerate(row)],
        )


def _xls_value(book: Any, cell: Any) -> str | Number:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_value(cell.value, (shown_as and shown_as.format_str) or "General")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return cell_value(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return cell_value(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
