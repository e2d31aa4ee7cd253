"""The tables of a Markdown page, as rows of plain text."""

import re
from collections.abc import Iterator

from server.features.imports.markup import plain_text
from server.features.imports.model import MAX_COLUMNS, MAX_SHEET_ROWS, OversizedList, Warnings, quoted
from worlds.economy.catalogue.lists import Position

_RULE = re.compile(r"^(?=[^\n|]*+\|)(?=[^\n-]*+-) {0,1}[|:-][|: \t-]*+$", re.MULTILINE)
_CELL = re.compile(r"((?:\\.|\[\[[^\[\]]*+\]\]|\{@[^{}]*+\}|[^|])*+)\|")
_EMPHASISED = re.compile(r"([*_]).+\1")

Rows = list[tuple[Position, list[str]]]


def has_markdown_table(text: str) -> bool:
    """After an odd number of quotation marks, the table is inside a cell of a CSV file."""
    rule = _RULE.search(text)
    return rule is not None and text.count('"', 0, rule.start()) % 2 == 0


def read_markdown(text: str, warnings: Warnings) -> Iterator[Rows]:
    """Gives each table, its headers first. A row's number is its line's, and prose is passed over."""
    if text.count("\n") > MAX_SHEET_ROWS:
        raise OversizedList(f"The file has more than {MAX_SHEET_ROWS:,} lines.")
    lines = text.split("\n")
    rows: Rows = []
    for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1):
        if "|" not in line or _RULE.fullmatch(line.strip()):
            continue
        if line.count("|") > MAX_COLUMNS:
            raise OversizedList(f"A row has more than {MAX_COLUMNS:,} columns.")
        typed = _cells(line)
        is_header = _RULE.fullmatch(below.strip()) is not None
        if is_header and len(typed) != len(_cells(below)):
            warnings.add(
                Position(number),
                "The headers and the line below them differ in length, so columns may be shifted.",
            )
        if is_header and rows:
            yield rows
            rows = []
        filled = [cell for cell in typed if cell]
        if not is_header and (not filled or not rows or len(typed) == 1 < len(rows[0][1])):
            continue
        if not is_header and len(filled) == 1 < len(rows[0][1]) and _EMPHASISED.fullmatch(filled[0]):
            heading = quoted(plain_text(filled[0])[0])
            warnings.add(Position(number), f"{heading} was taken as a heading, so it was skipped.")
            continue
        rows.append((Position(number), [_plain(cell) for cell in typed]))
    if rows:
        yield rows


def _cells(line: str) -> list[str]:
    line = line.strip().removeprefix("|")
    closed = line if line.endswith("|") and not line.endswith("\\|") else f"{line} |"
    return [cell.strip().replace("\\|", "|") for cell in _CELL.findall(closed)]


def _plain(cell: str) -> str:
    text, secret = plain_text(cell)
    # A cell with a secret keeps its markup until it is known whose field it is.
    return cell if secret else text
