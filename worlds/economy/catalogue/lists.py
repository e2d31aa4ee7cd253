"""An item list once it has been read from its file."""

from typing import Any

from msgspec import Struct

MAX_WARNINGS = 1_000


class ListWarning(Struct, frozen=True):
    row: int
    message: str


class Position(Struct, frozen=True, array_like=True, gc=False):
    """A row as a spreadsheet numbers it, or a position in a JSON list, from 1."""

    row: int
    sheet: str | None = None

    def __str__(self) -> str:
        return f'row {self.row} of "{self.sheet}"' if self.sheet else f"row {self.row}"

    def warning(self, message: str) -> ListWarning:
        return ListWarning(self.row, f'Sheet "{self.sheet}": {message}' if self.sheet else message)


class ListedItem(Struct, array_like=True, gc=False):
    """One row. `fields` holds only what the list has a column for; `None` there is an empty cell.

    `inferred` holds guesses at other fields, which give way to whatever a definition has already.
    """

    position: Position
    key: str
    fields: dict[str, Any]
    metadata: dict[str, Any]
    inferred: dict[str, Any] = {}


class ItemList(Struct):
    """`columns` names every column, so that an import can tell the list's metadata from the GM's own."""

    format: str
    items: list[ListedItem]
    columns: set[str]
    warnings: list[ListWarning]
