"""The tables of a Markdown page, as rows of plain text."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise, zip_longest

from server.features.imports.markup import plain_text
from server.features.imports.model import MAX_COLUMNS, MAX_SHEET_ROWS, OversizedList, Warnings, quoted
from worlds.economy.catalogue.lists import Position

_RULE = re.compile(r"^(?=[^\n|]*+\|)(?=[^\n-]*+-) {0,1}[|:-][|: \t-]*+$", re.MULTILINE)
_CELL = re.compile(r"((?:\\.|\[\[[^\[\]]*+\]\]|\{@[^{}]*+\}|[^|])*+)\|")
_EMPHASISED = re.compile(r"([*_]).+\1")
_BORDER = re.compile(r"^\+(?:[-=:]++\+)++[ \t]*+$", re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?:^|(?<=[,;\t]))"(?:[^"]|"")*+"(?=[,;\t]|$)', re.MULTILINE)
# Front matter; a heading that stands apart; and lines that start with emphasis, a link, a quotation or code.
_PROSE = re.compile(
    r"\A---\n(?:[^\n]*+\n){1,50}?---\n\s*+(?![-#{\[]|[\w\"'-]++:)\S"
    r"|^#{1,6} [^\n]++\n\n(?![-#{\[]|[\w\"'-]++:)\S"
    r"|^(?:- )?(?:\*\*|!?\[[^\[\]\n]*+\]\()|^(?:\* |> \w|```|<!--)",
    re.MULTILINE,
)

Rows = list[tuple[Position, list[str]]]


def has_markdown_table(text: str) -> bool:
    """One that is inside a quoted cell of a CSV file does not count."""
    rule = _RULE.search(text) or _BORDER.search(text)
    if rule is None:
        return False
    around = next((cell for cell in _QUOTED_CELL.finditer(text) if cell.end() > rule.start()), None)
    return around is None or around.start() > rule.start()


def looks_like_prose(text: str) -> bool:
    """A hint, good enough to word the refusal of a file that could not be read in any other way."""
    return _PROSE.search(text[:20_000]) is not None


def read_markdown(text: str, warnings: Warnings) -> Iterator[Rows]:
    """Gives each table, its headers first. A row's number is its line's, and prose is passed over."""
    if text.count("\n") > MAX_SHEET_ROWS:
        raise OversizedList(f"The file has more than {MAX_SHEET_ROWS:,} lines.")
    lines = list(_without_grids(text))
    rows: Rows = []
    for (number, line), (_, below) in pairwise([*lines, (0, "")]):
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


def _without_grids(text: str) -> Iterator[tuple[int, str]]:
    """The lines with their numbers, and each grid table (with borders like `+--+`) as a pipe table."""
    lines = enumerate(text.split("\n"), 1)
    for _, found in groupby(lines, lambda each: each[1].startswith(("+", "|"))):
        block = list(found)
        if not _BORDER.fullmatch(block[0][1]):
            yield from block
            continue
        if any(line.count("|") > MAX_COLUMNS for _, line in block):
            raise OversizedList(f"A row has more than {MAX_COLUMNS:,} columns.")
        parts = [list(part) for is_row, part in groupby(block, lambda each: each[1][0] == "|") if is_row]
        parts = [part for part in parts if any(len(_cells(line)) > 1 for _, line in part)]  # Not titles.
        # With borders only around the headers each line is a row; with more, a row's cells may wrap.
        rows = map(_unwrapped, parts) if len(parts) > 2 else (row for part in parts for row in part)
        for index, (number, line) in enumerate(rows):
            yield number, line
            if not index:
                yield number, "|-" * len(_cells(line)) + "|"


def _unwrapped(part: list[tuple[int, str]]) -> tuple[int, str]:
    columns = zip_longest(*(_cells(line) for _, line in part), fillvalue="")
    cells = (" ".join(filter(None, column)).replace("|", "\\|") for column in columns)
    return part[0][0], f"| {' | '.join(cells)} |"


def _cells(line: str) -> list[str]:
    line = line.strip().removeprefix("|")
    closed = line if line.endswith("|") and not line.endswith("\\|") else f"{line} |"
    return [cell.strip().replace("\\|", "|") for cell in _CELL.findall(closed)]


def _plain(cell: str) -> str:
    text, secret = plain_text(cell)
    # A cell with a secret keeps its markup until it is known whose field it is.
    return cell if secret else text
