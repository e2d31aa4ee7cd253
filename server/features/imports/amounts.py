"""Prices and weights: numbers as people write them, each with a unit."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from typing import Any

from server.features.imports.model import Number, UnreadableCell

_LONGEST_AMOUNT = 80
_NUMBER = r"\d++(?:[.,]\d++|[ '\u2019]\d{3}(?![\d/]))*+|\.\d++"
_AMOUNT = rf"(?:\d++[ -])?\d++ ?/ ?\d++|{_NUMBER}"
_TERM = re.compile(rf"(?P<amount>{_AMOUNT}) ?(?P<unit>[^\d,;+&]*?) ?(?:(?:[,;+&]|\band\b)? ?(?=\d)|$)")
_UNIT_FIRST = re.compile(rf"(?P<unit>[^\d .,+-][^\d .,+-]*+) ?(?P<amount>{_AMOUNT})")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+) ?/ ?(\d+)")
_VULGAR = re.compile(r"(?<=\d)(?=[\xbc-\xbe\u2150-\u215e])")
_FOOTNOTE = re.compile(r"[\xb2\xb3\xb9\u2070-\u2089\u2460-\u24ff]")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '\u2019])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_NOTE = re.compile(
    r"\s?(?:[(\[].*|[*\u2020\u2021]+|(?<=[^\d\s])\s?/.+|\b(?:per|for|each|ea|apiece|pro|für|pour|par|por)\b.*)$",
    re.I,
)
_BUNDLE = re.compile(
    r"(?:/|(?:price |cost )?(?:per|for|pro|für|pour|par|por|les) (?:a )?(?:\w+ of )?|\w+ of |[x\xd7]) ?"
    r"([1-9]\d{0,2}(?:,?\d{3})?|dozen)(?: (?:pieces|pcs|units|items|stück|stk)\.?)?",
    re.I,
)
_PLAIN = re.compile(r"(\d*)(?:[.,](\d+))?")


class Units:
    """The size of each unit by its code, and the other ways to spell the codes.

    `local` gives what a word means in one file, before any other meaning: `None` where that is unclear.
    `setting` names the world setting that the units come from.
    """

    def __init__(
        self,
        sizes: Mapping[str, Fraction | int],
        spellings: Mapping[str, Iterable[str]],
        local: Mapping[str, str | None] | None = None,
        setting: str = "",
    ) -> None:
        self.sizes, self._local, self._setting = sizes, local or {}, setting
        self._codes = {_plain(word): code for code in sizes for word in spellings.get(code.lower(), ())}
        self._codes |= {_plain(code): code for code in sizes}

    def find(self, text: str) -> str | None:
        word = _plain(text)
        if word in self._local:
            return self._local[word]
        if text in self.sizes:
            return text
        return self._codes.get(word) or (self._codes.get(word.removesuffix("s")) if len(word) > 2 else None)

    def need(self, text: str) -> str:
        if unit := self.find(text):
            return unit
        known = ", ".join(self.sizes) + (f" (the world's `{self._setting}` setting)" if self._setting else "")
        if _plain(text) in self._local:
            raise UnreadableCell(f"the file does not show which of {known} it means by {text}")
        raise UnreadableCell(f"it is not an amount in {known}" if known else "it is not a number")


@lru_cache(maxsize=1024)
def _plain(word: str) -> str:
    return re.sub(r"[\s._'\u2019]", "", unicodedata.normalize("NFKC", word).casefold())


_POUND = Fraction("453.59237")
MEASURES = Units(
    {"lb": _POUND, "oz": _POUND / 16, "kg": 1000, "g": 1},
    {
        "lb": ("pound", "#", "libra", "livre", "фнт", "фунт"),
        "oz": ("ounce",),
        "kg": ("kilo", "kilogram", "кг"),
        "g": ("gram", "gr"),
    },
)
METRIC = ("kg", "g")


class Mark(Enum):
    """The decimal mark that a file is seen to use."""

    POINT = "."
    COMMA = ","
    UNKNOWN = ""


def decimal_mark(cells: Iterable[Any]) -> Mark:
    """Tells it from the amounts that can be read only one way, such as `0,5` and `1.200,50`."""
    seen = set()
    for cell in cells:
        if isinstance(cell, str) and len(cell) <= _LONGEST_AMOUNT and ("," in cell or "." in cell):
            for number in re.findall(_NUMBER, cell):
                if last := re.search(r"([.,])(\d+)$", number):
                    repeated = number.count(last[1]) > 1
                    if not _EITHER_WAY.fullmatch(number) and len(last[2]) <= 3:
                        seen.add({".": ",", ",": "."}[last[1]] if repeated else last[1])
    return Mark(seen.pop()) if len(seen) == 1 else Mark.UNKNOWN


def without_note(cell: Any) -> tuple[Any, str]:
    """Parts `4 lb. (full)` into the amount and the note after it, if there is one."""
    if isinstance(cell, str) and len(cell) <= 4 * _LONGEST_AMOUNT and (note := _NOTE.search(cell)):
        amount = cell[: note.start()].strip()
        if any(letter.isnumeric() for letter in amount):
            return amount, note[0].strip(" ()[]")
    return cell, ""


def bundle_in(note: str) -> int | None:
    """The 10 of "price for 10". In "per 10 feet" it counts something else."""
    if not (found := _BUNDLE.fullmatch(note)):
        return None
    return 12 if found[1].isalpha() else int(found[1].replace(",", ""))


Choose = Callable[[str, bool], Fraction]
"""Settles a number that reads two ways, like `1.350`, given whether a unit follows it."""


def terms(cell: Any, units: Units, choose: Choose) -> list[tuple[Fraction, str | None]]:
    """Reads `2 gp 5 sp` as [(2, "gp"), (5, "sp")]. Only a number that stands alone may lack its unit."""
    if isinstance(cell, dict) and cell.keys() in (
        {"quantity", "unit"},
        {"value", "unit"},
        {"amount", "unit"},
        {"amount", "currency"},
        {"amount", "coin"},
    ):
        amount: Any = cell.get("amount", cell.get("quantity", cell.get("value")))
        unit = str(cell.get("unit", cell.get("currency", cell.get("coin"))))
        cell = Number.of(amount, unit) if is_number(amount) else f"{amount} {unit}"
    elif is_number(cell):
        cell = Number.of(cell)
    if isinstance(cell, Number):
        if cell.value < 0:
            raise UnreadableCell("it is negative")
        return [(Fraction(cell.value), _unit(cell.unit, units))]
    if not isinstance(cell, str) or len(cell) > _LONGEST_AMOUNT or _FOOTNOTE.search(cell):
        raise UnreadableCell("it is not an amount")

    text = " ".join(unicodedata.normalize("NFKC", _VULGAR.sub(" ", cell)).replace("\u2044", "/").split())
    found, at = [], 0
    while at < len(text):
        term = _TERM.match(text, at) or (None if at else _UNIT_FIRST.fullmatch(text))
        if not term:
            raise UnreadableCell("it is not an amount")
        found.append((_amount(term["amount"], bool(term["unit"]), choose), _unit(term["unit"], units)))
        at = term.end()
    named = {unit for _, unit in found if unit}
    if len(found) != 1 and (not found or len(named) < len(found)):
        raise UnreadableCell("it is not one amount")
    return found


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _unit(text: str, units: Units) -> str | None:
    return units.need(text) if text else None


def _amount(text: str, has_unit: bool, choose: Choose) -> Fraction:
    if fraction := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if above >= below:  # "15/20 gp" may be a choice of two; "20/15 gp" surely is.
            raise UnreadableCell("it is not one amount")
        if below > 10 and above != 1 and below != 16:
            raise UnreadableCell("it could be a fraction or two amounts")
        return whole + Fraction(above, below)
    if _EITHER_WAY.fullmatch(text):
        return choose(text, has_unit)
    if grouped := _GROUPED.fullmatch(text):
        return _decimal(re.sub(r"\D", "", grouped[1]), grouped[3])
    plain = _PLAIN.fullmatch(text)
    # A comma before four digits is more often a slip in thousands than a decimal.
    if not plain or (re.search(r",\d{3}", text) and int(plain[1] or 0)):
        raise UnreadableCell("its digits are not grouped in threes")
    return _decimal(plain[1], plain[2])


def _decimal(whole: str, decimals: str | None) -> Fraction:
    return Fraction(int(whole + (decimals or "")), 10 ** len(decimals or ""))
