"""Opens a file, and tells what it holds: an item list, a character or a roll table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import Any, Literal

from server.features.imports.decoding import decode
from server.features.imports.delimited import read_delimited
from server.features.imports.formats import beyond, foundry, pathbuilder
from server.features.imports.headers import HeaderReader
from server.features.imports.json_lists import looks_like_json, read_json
from server.features.imports.markdown_tables import has_markdown_table, looks_like_prose, read_markdown
from server.features.imports.model import OtherKind, OversizedList, Table, UnreadableList, Warnings, mebibytes
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

Kind = Literal["item_list", "character", "roll_table"]

_KINDS: dict[Kind, tuple[str, str]] = {
    "item_list": ("an item list", "item-definitions"),
    "character": ("a character", "characters"),
    "roll_table": ("a roll table", "loot-tables"),
}
_NOT_READ = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "rich text",
    b"<?xml": "XML",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
    b"SQLite format": "a database",
}
_NO_TABLE = "The file is Markdown with no table. Put the list in a table, or save it as CSV."
_TOP_ROWS = 100
_YAML_START = re.compile(r"---|%YAML|-(?: |$)|[^\s,;|][^\t,;|]*?:(?: |$)")
_DIE = re.compile(r"\d*[dw](?:\d+|%)(?: roll)?|roll|range|dice|die", re.IGNORECASE)
_RANGE = re.compile(r"(\d{1,4})(?: ?[-\u2013\u2014] ?(\d{1,4}))?")


@dataclass
class Sheet:
    """A table whose first rows can be looked at before it is read, which it can be once."""

    name: str | None
    top: list[tuple[Position, Sequence[Any]]]
    rest: Table

    def rows(self) -> Table:
        return chain(self.top, self.rest)


@dataclass
class File:
    """A spreadsheet or a text table has `sheets`; JSON and YAML have `documents`.

    For a character or a roll table from another tool, `documents` holds just those, out of any wrapper.
    """

    kind: Kind
    format: str
    sheets: list[Sheet] = field(default_factory=list)
    documents: list[Any] = field(default_factory=list)

    def require(self, kind: Kind) -> None:
        if self.kind != kind:
            (found, path), (wanted, _) = _KINDS[self.kind], _KINDS[kind]
            route = f"POST /api/v1/worlds/{{world_id}}/{path}/import"
            message = f"The file is {found}, not {wanted}. Send it to {route}."
            raise OtherKind(message, kind=self.kind, route=route, format_name=self.format)


def open_file(data: bytes, headers: HeaderReader, limits: Limits, warnings: Warnings) -> File:
    """Goes by the bytes alone. Raises `UnreadableList`, and its subclass `OversizedList` past a limit."""
    if len(data) > limits.item_list_bytes:
        raise OversizedList(f"The file is larger than the limit of {mebibytes(limits.item_list_bytes)}.")
    for signature, what in _NOT_READ.items():
        if data.startswith(signature):
            raise UnreadableList(f"The file is {what}. Save the list as plain xlsx, CSV or JSON.")
    # The libraries for workbooks and YAML take longer to import than most lists take to read.
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from server.features.imports.other_workbooks import read_xls

        return _of_tables("xls", read_xls(data, limits, warnings), headers)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if b"META-INF/manifest.xml" in data and b"content.xml" in data and b"xl/workbook" not in data:
            from server.features.imports.other_workbooks import read_ods

            return _of_tables("ods", read_ods(data, limits, warnings), headers)
        from server.features.imports.workbook import read_workbook

        return _of_tables("xlsx", read_workbook(data, limits, warnings), headers)

    text = decode(data, warnings)
    if not text or text.isspace():
        raise UnreadableList("The file is empty.")
    if looks_like_json(text):
        return _of_documents("json", read_json(text, limits, warnings))
    if has_markdown_table(text):
        return _of_tables("markdown", ((None, iter(rows)) for rows in read_markdown(text, warnings)), headers)
    if text.lstrip().startswith("<!--"):
        raise UnreadableList("The file is a web page, or Markdown with no table. Save the list as CSV.")
    if _looks_like_yaml(text):
        from server.features.imports.yaml_documents import read_yaml

        try:
            return _of_documents("yaml", read_yaml(text, limits, warnings))
        except UnreadableList as error:
            if isinstance(error, OversizedList) or not looks_like_prose(text):
                raise
            raise UnreadableList(_NO_TABLE) from None
    file = _of_tables("csv", [(None, read_delimited(text, headers, warnings))], headers)
    if file.kind == "item_list" and looks_like_prose(text) and not _has_headers(file, headers):
        raise UnreadableList(_NO_TABLE)
    return file


def _has_headers(file: File, headers: HeaderReader) -> bool:
    """Whether some row has two known headers, or one and nothing else."""
    rows = ([cell for cell in cells if cell] for sheet in file.sheets for _, cells in sheet.top)
    return any(len(headers.read(cells).positions) >= min(len(cells), 2) for cells in rows if cells)


def _looks_like_yaml(text: str) -> bool:
    """A CSV file may begin with a title such as "Shop: Fenwick's", so most of the first lines must agree."""
    lines = [line[:200] for line in text[:20_000].split("\n") if line.strip() and not line.startswith("#")][
        :30
    ]
    agreeing = sum(line[0] == " " or _YAML_START.match(line) is not None for line in lines)
    return bool(lines) and _YAML_START.match(lines[0].lstrip()) is not None and 4 * agreeing > 3 * len(lines)


def _of_documents(format_name: str, documents: list[Any]) -> File:
    entries = documents[0] if len(documents) == 1 and isinstance(documents[0], list) else documents
    if not any(map(foundry.is_item, entries)):
        if tables := [entry for entry in entries if foundry.is_table(entry)]:
            return File("roll_table", "foundry", documents=tables)
        if actors := [entry for entry in entries if foundry.is_actor(entry)]:
            return File("character", foundry.format_of(actors[0]["items"]), documents=actors)
    for tool in (beyond, pathbuilder):
        if characters := [found for entry in entries if (found := tool.character_in(entry))]:
            return File("character", tool.FORMAT, documents=characters)
    return File("item_list", format_name, documents=documents)


def _of_tables(
    format_name: str, tables: Iterable[tuple[str | None, Iterator[Any]]], headers: HeaderReader
) -> File:
    sheets = [Sheet(name, top, rest) for name, rest in tables if (top := list(islice(rest, _TOP_ROWS)))]
    # Goods with prices or weights are an item list, even where they are numbered for a die.
    is_rolled = any(map(_has_ranges, sheets)) and not any(
        headers.read(cells).positions.keys() & {"price", "weight"}
        for sheet in sheets
        for _, cells in sheet.top
    )
    return File("roll_table" if is_rolled else "item_list", format_name, sheets)


def names_a_die(sheet: Sheet) -> bool:
    return any(_DIE.fullmatch(str(cells[0])) for _, cells in sheet.top if cells)


def _has_ranges(sheet: Sheet) -> bool:
    """Whether the first cells count up from 1 in ranges, or one by one under the name of a die."""
    firsts = [str(next((cell for cell in cells if cell), "")) for _, cells in sheet.top]
    ranges = [found for first in firsts if (found := _RANGE.fullmatch(first))]
    follow = sum(int(after[1]) == int(before[2] or before[1]) + 1 for before, after in pairwise(ranges))
    is_marked = any(found[2] for found in ranges) or any(map(_DIE.fullmatch, firsts))
    return is_marked and 2 * len(ranges) >= len(firsts) and 2 * follow >= max(len(ranges) - 1, 1)
