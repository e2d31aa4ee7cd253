"""One cell to the value of one field."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from server.features.imports.amounts import MEASURES, METRIC, Mark, Units, terms
from server.features.imports.headers import Column
from server.features.imports.model import Number, UnreadableCell, Warnings, quoted
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

_NOTHING = frozenset({"-", "--", "\u2013", "\u2014", "\u2212"})
_TRUTHS = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "0"), False
)
_HEAVIEST = 10**12


def is_blank(cell: object) -> bool:
    return cell is None or cell == "" or cell == [] or (isinstance(cell, str) and cell in _NOTHING)


class CellReader:
    """Reads the cells of one file, in which `mark` is the decimal mark and weights may all be metric."""

    def __init__(
        self, coins: Units, mark: Mark, limits: Limits, warnings: Warnings, *, is_metric: bool = False
    ) -> None:
        self._is_metric = is_metric
        self._coins, self._mark, self._limits, self._warnings = coins, mark, limits, warnings
        self.smallest_coin = min(coins.sizes, key=coins.sizes.__getitem__)
        self._usual_coin = coins.find("gp") or (next(iter(coins.sizes)) if len(coins.sizes) == 1 else None)
        self._readers: dict[str | None, Callable[[Any, Column, Position], object]] = {
            "price": self._price,
            "weight": self._weight,
            "stackable": self._truth,
            "max_stack_size": self._count,
            "bundle": self._count,
        }

    def read(self, cell: Any, column: Column, position: Position) -> object:
        """Gives `None` for an empty cell. Raises `UnreadableCell` rather than round or guess."""
        if is_blank(cell):
            return None
        return self._readers.get(column.field, self._text)(cell, column, position)

    def coin_named(self, cell: object) -> str | None:
        return self._coins.find(cell[:100]) if isinstance(cell, str) else None

    def _text(self, cell: Any, column: Column, position: Position) -> str | None:
        is_long = column.field in ("description", "gm_notes")
        if isinstance(cell, list) and is_long and all(isinstance(line, str) for line in cell):
            cell = "\n\n".join(cell)
        elif isinstance(cell, list) and column.field == "category":
            cell = cell[0]
        if isinstance(cell, dict) and column.field == "category":
            cell = cell.get("name")
        if isinstance(cell, bool) or not isinstance(cell, str | int | float | Number):
            raise UnreadableCell("it is not text")
        text = str(cell).strip()
        longest = self._limits.description_length if is_long else self._limits.name_length
        if len(text) > longest:
            raise UnreadableCell(f"it is longer than {longest:,} characters")
        return text or None

    def _price(self, cell: Any, column: Column, position: Position) -> int:
        total = Fraction(0)
        for amount, coin in terms(cell, self._coins, partial(self._choose, column, position)):
            coin = coin or (column.unit and self._coins.need(column.unit))
            if not coin and amount:
                if not (coin := self._usual_coin):
                    raise UnreadableCell(
                        "neither it nor its header names a coin of the world's `coins` setting"
                    )
                self._warnings.once(
                    position,
                    f"Prices with no coin were read as {coin}, here and below. "
                    f'To say which coin, head the column like "Price ({coin})".',
                )
            total += amount * (self._coins.sizes[coin] if coin else 0)
        if total.denominator != 1:
            raise UnreadableCell("it is not a whole number of the smallest coin")
        if total > self._limits.money:
            raise UnreadableCell(f"it is above the limit of {self._limits.money:,} of the smallest coin")
        return int(total)

    def _weight(self, cell: Any, column: Column, position: Position) -> int | float:
        # A weight has no unit of its own: it is in pounds, or in kilograms where the file is metric.
        base = "kg" if column.unit in METRIC or (self._is_metric and not column.unit) else "lb"
        total = Fraction(0)
        for amount, unit in terms(cell, MEASURES, partial(self._choose, column, position)):
            unit = unit or column.unit or base
            if (unit in METRIC) != (base in METRIC):
                hint = "" if column.unit else '; for kilograms, head it "Weight (kg)"'
                raise UnreadableCell(f"the column is in {base}{hint}")
            total += amount * MEASURES.sizes[unit] / MEASURES.sizes[base]
        if total > _HEAVIEST:
            raise UnreadableCell("it is too large")
        if base == "kg":
            self._warnings.once(position, "Weights were kept in kilograms, not converted to pounds.")
        return int(total) if total.denominator == 1 else float(total)

    def _choose(self, column: Column, position: Position, text: str, has_unit: bool) -> Fraction:
        """Settles `1,350` and `1.350`. Only the usual English readings pass without a warning."""
        thousands = Fraction(int(text.replace(",", "").replace(".", "")))
        is_price = column.field == "price"
        if self._mark is Mark.COMMA:
            # "1,350 gp" is text copied from a rule book; a bare "1,350" is the spreadsheet's own number.
            is_thousands = "." in text or (is_price and has_unit)
        elif "," in text:
            if is_price or has_unit or self._mark is Mark.POINT or column.field != "weight":
                return thousands
            is_thousands = True
        elif is_price and self._mark is Mark.UNKNOWN:
            raise UnreadableCell(f"{text} could be {thousands} or {float(thousands / 1000):g}")
        else:
            is_thousands = False
        value = thousands if is_thousands else thousands / 1000
        if is_price or is_thousands or self._mark is Mark.COMMA:
            self._warnings.add(
                position, f"{quoted(text)} in {quoted(column.label)} was read as {float(value):g}."
            )
        return value

    def _truth(self, cell: Any, column: Column, position: Position) -> bool:
        if (truth := _TRUTHS.get(str(cell).lower())) is None:
            raise UnreadableCell("it is neither yes nor no")
        return truth

    def _count(self, cell: Any, column: Column, position: Position) -> int:
        amount, _ = terms(cell, _NO_UNITS, partial(self._choose, column, position))[0]
        if amount.denominator != 1 or not 1 <= amount <= self._limits.quantity:
            raise UnreadableCell(f"it is not a whole number from 1 to {self._limits.quantity:,}")
        return int(amount)


_NO_UNITS = Units({}, {})
