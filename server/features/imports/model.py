"""What goes into the list reader, what passes between its stages, and what comes out."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from msgspec import Struct

from worlds.economy.catalogue.lists import MAX_WARNINGS, ListWarning, Position

MAX_COLUMNS = 16_384  # As wide as a spreadsheet gets.
MAX_SHEET_ROWS = 1_048_576  # As long as a spreadsheet gets, empty rows included.


class UnreadableList(Exception):
    """The file cannot be read at all. The message names the cause and, where there is one, the cure."""


class OversizedList(UnreadableList):
    """The file passes a limit, which the message names."""


class OtherKind(UnreadableList):
    """The file is sound, but another route takes it."""

    def __init__(self, message: str, *, kind: str, route: str, format_name: str) -> None:
        super().__init__(message)
        self.details = {"kind": kind, "route": route, "format": format_name}


class UnreadableCell(Exception):
    """One cell cannot be read exactly. The message says why, as the end of a sentence."""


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


Table = Iterator[tuple[Position, Sequence[Any]]]
"""Rows of cells. A cell is text, a `Number`, or any JSON value; an empty one is `""` or `None`."""


class Warnings:
    """Keeps the first `MAX_WARNINGS` warnings, and counts the rest."""

    def __init__(self) -> None:
        self._kept: list[tuple[Position, str]] = []
        self._topics: set[object] = set()
        self._left_out = 0

    def add(self, position: Position, message: str) -> None:
        if len(self._kept) <= MAX_WARNINGS:
            self._kept.append((position, message))
        else:
            self._left_out += 1

    def once(self, position: Position, message: str) -> None:
        """For what holds for a whole column or file: said at its first row, however many came before."""
        if (position.sheet, message) not in self._topics and len(self._topics) < MAX_WARNINGS:
            self._topics.add((position.sheet, message))
            self._kept.insert(0, (position, message))
            self._left_out += len(self._kept[MAX_WARNINGS + 1 :])
            del self._kept[MAX_WARNINGS + 1 :]

    def in_order(self) -> list[ListWarning]:
        shown = sorted(self._kept[:MAX_WARNINGS], key=lambda entry: (entry[0].sheet or "", entry[0].row))
        if extra := self._kept[MAX_WARNINGS:]:
            shown.append((extra[0][0], f"{self._left_out + 1:,} more warnings are not shown."))
        return [position.warning(message) for position, message in shown]


def quoted(cell: object) -> str:
    text = str(cell)
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def mebibytes(size: int) -> str:
    return f"{size / 2**20:g} MiB" if size >= 2**20 else f"{size:,} bytes"
