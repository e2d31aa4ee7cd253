"""CSV and its kin: text to rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from server.features.imports.headers import HeaderReader, near_miss
from server.features.imports.model import (
    MAX_COLUMNS,
    MAX_SHEET_ROWS,
    OversizedList,
    Table,
    UnreadableList,
    Warnings,
)
from worlds.economy.catalogue.lists import Position

_DELIMITERS = "\t,;|"  # A tab comes first, so that a list of one column keeps the commas in its names.
_ROLLED = re.compile(r"\d{1,6}(?: ?[-\u2013\u2014] ?\d{1,6})?")
_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 256 * 2**10
csv.field_size_limit(4 * 2**20)  # The translations of an exported definition may pass the usual 128 KiB.


def read_delimited(text: str, headers: HeaderReader, warnings: Warnings) -> Table:
    """Splits at whichever delimiter brings out the most headers."""

    def merit(delimiter: str) -> tuple[tuple[int, int], int]:
        best, numbered = (0, 0), 0
        try:
            for _, cells in islice(_rows(text[:_SAMPLE_CHARACTERS], delimiter, Warnings()), _SAMPLE_ROWS):
                numbered += len(cells) > 1 and any(map(_ROLLED.fullmatch, cells[:3]))
                known = len(headers.read(cells).positions)
                if known or "display_name" in map(near_miss, cells):
                    best = max(best, (known, len(cells)))
        except UnreadableList:
            pass  # If this delimiter wins all the same, reading the whole text says so.
        # A roll table may have no header that is known, and shows its delimiter by its ranges.
        return best, 0 if best[0] else numbered

    return _rows(text, max(_DELIMITERS, key=merit), warnings)


class _Lines(Iterator[str]):
    """The lines of a text, for `csv.reader`, with a way back to the start of the current record."""

    def __init__(self, text: str, delimiter: str) -> None:
        self._text, self._delimiter = text, delimiter
        self.at = self.record_start = self._delimiters = 0

    def start_record(self) -> None:
        self.record_start, self._delimiters = self.at, 0

    def __next__(self) -> str:
        if self.at >= len(self._text):
            raise StopIteration
        start, self.at = self.at, self._text.find("\n", self.at) + 1 or len(self._text)
        self._delimiters += self._text.count(self._delimiter, start, self.at)
        if self._delimiters > 2 * MAX_COLUMNS:
            raise OversizedList(f"A row has more than {MAX_COLUMNS:,} columns.")
        return self._text[start : self.at]


def _rows(text: str, delimiter: str, warnings: Warnings) -> Table:
    lines = _Lines(text, delimiter)
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    reread = 0
    for number in range(1, MAX_SHEET_ROWS + 2):
        lines.start_record()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            # A lenient reader would drop the quotes of `"Lucky" coin`, or swallow the rows after a lone one.
            reread += lines.at - lines.record_start
            if reread > 4 * len(text) + _SAMPLE_CHARACTERS:
                raise UnreadableList(f"The quotation marks do not pair up, as in row {number}.") from None
            lines.at = lines.record_start
            lines.start_record()
            cells = _split_as_typed(next(lines), delimiter)
            if any(cell.startswith('"') and cell.count('"') % 2 for cell in cells):
                warnings.add(Position(number), "A quotation mark is never closed. It was kept as text.")
        if len(cells) > 2 and _are_rows(text[lines.record_start : lines.at], delimiter, len(cells)):
            warnings.add(
                Position(number), "A stray quotation mark may have joined several rows into this one."
            )
        if any(cells):
            yield Position(number), [cell.strip() for cell in cells]
    raise OversizedList(f"The file has more than {MAX_SHEET_ROWS:,} lines.")


def _are_rows(record: str, delimiter: str, width: int) -> bool:
    """Whether a record spans lines that would each make a whole row."""
    if record.find("\n", 0, -1) < 0:
        return False
    return all(line.count(delimiter) == width - 1 for line in record.rstrip("\n").split("\n"))


def _split_as_typed(line: str, delimiter: str) -> list[str]:
    """Splits one line, taking quotation marks as quoting only where they enclose a whole cell."""
    end = re.escape(delimiter)
    cell = re.compile(rf' *+"((?:[^"]|"")*+)" *+{end}|([^{end}]*+){end}')
    return [
        found[2].strip() if found[1] is None else found[1].replace('""', '"')
        for found in cell.finditer(line.rstrip("\n") + delimiter)
    ]
