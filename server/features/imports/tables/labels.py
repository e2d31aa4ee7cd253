"""What a row of a roll table says: an amount of money, or so many of something."""

import re
from collections.abc import Iterable, Iterator

from server.features.imports.amounts import Units
from server.features.imports.model import Warnings, quoted
from worlds.core.errors import Invalid
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position
from worlds.table import dice

_LONGEST = 250
_NUMBER = r"(?:[1-9]\d{0,2}(?:[,. \xa0\u202f']\d{3})+|\d{1,15})(?![.,]?\d)"
_DIE = r"\d{0,3}[dw]\d{1,4}"
_SUM = rf"{_DIE}(?: ?[-+\u2212] ?(?:{_DIE}|\d{{1,6}}))*"
_TIMES = r" ?[x\xd7*] ?"
# Books print the average beside the dice: "4d6 x 100 (1,400)", and "14 (4d6)".
_AMOUNT = (
    rf"(?:(?:{_NUMBER} ?(?=\())?\(?(?P<sum>{_SUM})\)?(?:{_TIMES}(?P<factor>{_NUMBER})\)?)?(?: \({_NUMBER}\))?"
    rf"|(?P<number>{_NUMBER}))"
)
_ONLY = re.compile(_AMOUNT, re.I)
_COINS = re.compile(
    rf"{_AMOUNT} ?(?P<coin>[^\d,;+&()]+?)(?: ?(?:[,;+&]|\b(?:and|et|und|y)\b)+ ?(?:and )?|$)", re.I
)
_WRAPPING = re.compile(r"(?:an? )?(?:bag|pouch|purse|sack|pile|heap) (?:of|with|containing) ", re.I)
_COUNTED = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"{_AMOUNT}(?: ?[x\xd7])? (?P<name>.+)",
        rf"(?P<name>.+?),? (?:[x\xd7] ?|\([x\xd7]? ?){_AMOUNT}\)?",
    )
]
_WORDS = dict.fromkeys(("a", "an", "un", "une"), 1) | {
    word: number
    for number, word in enumerate(("one", "two", "three", "four", "five", "six", "seven", "eight"), 1)
}


def coin_words(labels: Iterable[str]) -> set[str]:
    """The words after numbers, which show the language of a file's coins."""
    found = (re.findall(r"[\d)] ?([^\W\d_]{2,3})\b", label[:_LONGEST].lower()) for label in labels)
    return {word for words in found for word in words}


def _amount(found: re.Match[str]) -> int | str | None:
    """A number, or dice as loot tables write them."""
    if found["number"]:
        return int(re.sub(r"\D", "", found["number"]))
    formula = re.sub(r"\s", "", found["sum"].lower()).replace("w", "d").replace("\u2212", "-")
    if found["factor"]:
        is_bracketed = f"({found['sum']})" in found[0] or not re.search("[+-]", formula)
        formula = (f"({formula})*" if is_bracketed else f"{formula}*") + re.sub(r"\D", "", found["factor"])
    return _rollable(formula)


def _rollable(formula: str) -> str | None:
    try:
        dice.parse(formula)
    except Invalid:
        return None
    return formula if len(formula) <= 100 else None


def quantity_in(text: str, limits: Limits) -> int | str | None:
    amount = _amount(found) if (found := _ONLY.fullmatch(text.strip()[:_LONGEST])) else None
    return None if isinstance(amount, int) and not 0 < amount <= limits.quantity else amount


def money_in(label: str, coins: Units, limits: Limits, at: Position, warnings: Warnings) -> int | str | None:
    """Only a label that is nothing but money counts: "a gem worth 50 gp" is a gem."""
    if len(label) > _LONGEST:
        return None
    text, start = label.removesuffix("."), wrapping.end() if (wrapping := _WRAPPING.match(label)) else 0
    fixed, rolled = 0, []
    while start < len(text):
        if not (found := _COINS.match(text, start)) or (amount := _amount(found)) is None:
            return None
        if not (coin := coins.find(found["coin"])):
            if re.fullmatch(r"[cegps]p|p[aco]|m[aop]|[gks]m", found["coin"].strip(), re.I):
                warnings.add(at, f"{quoted(label)} stays text: see the world's `coins` setting for its coin.")
            return None
        worth = int(coins.sizes[coin])
        if isinstance(amount, int):
            fixed += amount * worth
        else:
            rolled.append(amount if worth == 1 else f"({amount})*{worth}")
        start = found.end()
    if not rolled:
        return fixed if 0 < fixed <= limits.money else None
    return _rollable("+".join(rolled + [str(fixed)] * bool(fixed)))


def items_in(label: str, limits: Limits) -> Iterator[tuple[str, int | str | None]]:
    """The whole label comes first, as "10 foot pole" and "Arrows (20)" may be names."""
    if len(text := label.removesuffix(".")) > _LONGEST:
        return
    yield text, None
    for pattern in _COUNTED:
        found = pattern.fullmatch(text)
        if found and (amount := _amount(found)) and (isinstance(amount, str) or amount <= limits.quantity):
            yield found["name"], amount
    word, _, name = text.partition(" ")
    if word.lower() in _WORDS:
        yield name, _WORDS[word.lower()]
