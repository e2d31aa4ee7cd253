"""Ranges on dice, to the weights of rows."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

from msgspec import Struct

from server.features.imports.model import OversizedList, Warnings, quoted
from worlds.economy.catalogue.lists import Position
from worlds.economy.imports.tables import ReadRow

ANY = 10**9
"""The far end of a range such as "20 or more"."""
_TERM = re.compile(r"([+-]?)(?:(\d{0,2})d([1-9]\d{0,5})|(\d{1,6}))")
_LONGEST_SUM = 2_000
_MOST_OUTCOMES = 10**9


class Result(Struct):
    low: int
    high: int
    row: ReadRow
    link: str = ""
    """The id of the document that it stands for."""


class Rolled(Struct, kw_only=True):
    """A table as its file has it."""

    name: str
    formula: str
    results: list[Result]
    id: str = ""
    unique: bool = False


class Outcome(Struct):
    """Rolls from `low` to `high`, which come up in `ways` ways and give all of `results`."""

    low: int
    high: int
    ways: int
    results: list[Result]


class _Dice(Struct):
    least: int
    greatest: int
    ways: Callable[[int, int], int]


def _dice(formula: str) -> _Dice | None:
    """Knows sums of dice and numbers, and the d66."""
    text = re.sub(r"\s", "", formula.lower()).replace("d%", "d100").replace("d00", "d100")
    if text in ("d66", "1d66"):
        return _counted(11, [int(1 <= roll % 10 <= 6) for roll in range(11, 67)])
    if len(text) > 40 or not re.fullmatch(r"[\dd]+(?:[+-][\dd]+)*", text) or _TERM.sub("", text):
        return None
    least, sides = 0, list[int]()
    for sign, number, faces, constant in _TERM.findall(text):
        if constant:
            least += int(sign + constant)
        else:
            sides += [int(faces)] * int(number or 1)
            least += int(number or 1) * (-int(faces) if sign == "-" else 1)
    if len(sides) == 1:
        return _flat(least, least + sides[0] - 1)
    counts = [1]
    for faces in sides:
        if len(counts) + faces > _LONGEST_SUM or sum(counts) * faces > _MOST_OUTCOMES:
            return None
        sums = [0, *accumulate(counts + [0] * (faces - 1))]
        counts = [sums[end] - sums[max(0, end - faces)] for end in range(1, len(sums))]
    return _counted(least, counts)


def _flat(least: int, greatest: int) -> _Dice:
    return _Dice(least, greatest, lambda low, high: high - low + 1)


def _counted(least: int, counts: list[int]) -> _Dice:
    sums = [0, *accumulate(counts)]
    return _Dice(least, least + len(counts) - 1, lambda low, high: sums[high - least + 1] - sums[low - least])


def outcomes(table: Rolled, most_rows: int, warnings: Warnings) -> Iterator[Outcome]:
    """A roll gives every result whose range holds it. One that gives none is as if rolled again."""

    def warn(message: str) -> None:
        warnings.add(Position(0), f"{quoted(table.name)}: {message}")

    ends = [end for each in table.results for end in (each.low, each.high) if abs(end) != ANY] or [1]
    if not (dice := _dice(table.formula)):
        dice = _flat(min(ends), max(ends))
        if table.formula:
            warn(f"The odds of {quoted(table.formula)} are not known, so every number is equally likely.")
        elif dice.least > 1:
            warn('Every number was taken as equally likely. For other odds, head the column like "2d6".')

    starts: dict[int, list[int]] = {dice.least: [], dice.greatest + 1: []}
    stops: dict[int, list[int]] = {}
    for at, result in enumerate(table.results):
        low, high = max(result.low, dice.least), min(result.high, dice.greatest)
        if low > high or not dice.ways(low, high):
            said = f"{quoted(result.row.text)} was left out, as {table.formula or 'the die'} never gives it."
            warnings.add(result.row.position, said)
        else:
            starts.setdefault(low, []).append(at)
            stops.setdefault(high + 1, []).append(at)
    active: dict[int, Result] = {}
    gaps, overlaps = list[str](), list[str]()
    for low, beyond in pairwise(sorted(starts.keys() | stops.keys())):
        for at in stops.get(low, ()):
            del active[at]
        active |= {at: table.results[at] for at in starts.get(low, ())}
        if not (ways := dice.ways(low, beyond - 1)):
            continue
        if (most_rows := most_rows - len(active)) < 0:
            raise OversizedList(f"{quoted(table.name)} has too many rows, or too many that overlap.")
        if len(active) != 1:
            (overlaps if active else gaps).append(span(low, beyond - 1))
        if active:
            yield Outcome(low, beyond - 1, ways, list(active.values()))
    for rolls, sentence in (
        (gaps, "No row has these rolls, so they never come up: {}."),
        (overlaps, "Several rows have these rolls, which give all of those rows: {}."),
    ):
        if rolls:
            warn(sentence.format(", ".join(rolls[:10]) + (", …" if rolls[10:] else "")))


def span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}-{high}"
