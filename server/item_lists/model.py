"""What goes into the list reader, what passes between its stages, and what comes out."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from msgspec import Struct

MAX_COLUMNS = 16_384  # As wide as a spreadsheet gets.
MAX_SHEET_ROWS = 1_048_576  # As long as a spreadsheet gets, empty rows included.
MAX_WARNINGS = 1_000


class UnreadableList(Exception):
    """The file cannot be read at all. The message names the cause and, where there is one, the cure."""


class OversizedList(UnreadableList):
    """The file passes a limit, which the message names."""


class UnreadableCell(Exception):
    """One cell cannot be read exactly. The message says why, as the end of a sentence."""


class ListLimits(Struct, frozen=True):
    file_bytes: int = 20 * 2**20
    rows: int = 50_000
    name_length: int = 200
    description_length: int = 50_000
    metadata_bytes: int = 64 * 2**10
    metadata_depth: int = 24
    quantity: int = 10**9
    money: int = 10**15


class Number(Struct, frozen=True):
    """A number that the file stores as one, so that no separator has to be interpreted."""

    value: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:f} {self.unit}".rstrip()

    @classmethod
    def of(cls, value: int | float, unit: str = "") -> "Number":
        # Spreadsheets show 15 digits; what lies beyond is binary noise, as in 0.1 + 0.2.
        return cls(Decimal(value) if isinstance(value, int) else Decimal(f"{value:.15g}"), unit)


class Place(Struct, frozen=True):
    """A row as a spreadsheet numbers it, or a position in a JSON list, from 1."""

    row: int
    sheet: str | None = None

    def __str__(self) -> str:
        return f'row {self.row} of "{self.sheet}"' if self.sheet else f"row {self.row}"


Table = Iterator[tuple[Place, Sequence[Any]]]
"""Rows of cells. A cell is text, a `Number`, or any JSON value; an empty one is `""` or `None`."""


class ListWarning(Struct, frozen=True):
    row: int
    message: str


class Warnings:
    """Keeps the first `MAX_WARNINGS` warnings, and counts the rest."""

    def __init__(self) -> None:
        self._kept: list[tuple[Place, str]] = []
        self._topics: set[object] = set()
        self._left_out = 0

    def add(self, place: Place, message: str) -> None:
        if len(self._kept) <= MAX_WARNINGS:
            self._kept.append((place, message))
        else:
            self._left_out += 1

    def once(self, place: Place, message: str) -> None:
        """For what holds for a whole column or file: said at its first row, however many came before."""
        if (place.sheet, message) not in self._topics and len(self._topics) < MAX_WARNINGS:
            self._topics.add((place.sheet, message))
            self._kept.insert(0, (place, message))
            self._left_out += len(self._kept[MAX_WARNINGS + 1 :])
            del self._kept[MAX_WARNINGS + 1 :]

    def in_order(self) -> list[ListWarning]:
        shown = sorted(self._kept[:MAX_WARNINGS], key=lambda entry: (entry[0].sheet or "", entry[0].row))
        if extra := self._kept[MAX_WARNINGS:]:
            shown.append((extra[0][0], f"{self._left_out + 1:,} more warnings are not shown."))
        return [
            ListWarning(place.row, f'Sheet "{place.sheet}": {message}' if place.sheet else message)
            for place, message in shown
        ]


class ListedItem(Struct):
    """One row. `fields` holds only what the list has a column for; `None` there is an empty cell."""

    place: Place
    key: str
    fields: dict[str, Any]
    metadata: dict[str, Any]


class ItemList(Struct):
    """`columns` names every column, so that an import can tell the list's metadata from the GM's own."""

    items: list[ListedItem]
    columns: set[str]
    warnings: list[ListWarning]


def quoted(cell: object) -> str:
    text = str(cell)
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def mebibytes(size: int) -> str:
    return f"{size / 2**20:g} MiB" if size >= 2**20 else f"{size:,} bytes"
