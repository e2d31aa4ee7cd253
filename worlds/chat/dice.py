"""Dice notation: `2d6+3`, `d%`, `4d6kh3`, `2d20kl1`, `1d6!`, `4dF`, and a trailing label."""

import re
from collections.abc import Callable

from msgspec import Struct

from worlds.core.errors import Invalid

RandInt = Callable[[int, int], int]
"""Gives a whole number from `low` to `high`, both included, like `random.randint`."""

MAX_DICE = 1_000
MAX_TERMS = 100
MAX_NUMBER = 1_000_000
MAX_LENGTH = 1_000

_TERM = re.compile(
    r"""
    \s*+ (?P<sign>[-+\u2212])? \s*+
    (?:
        (?:(?P<count>[0-9]++)\s*+)? d (?P<sides>[0-9]++|%|f)
        (?:\s*+(?P<explode>!))?
        (?:\s*+(?P<select>k[hl]?|d[hl])(?P<selected>[0-9]*+))?
        (?:\s*+(?P<explode_after>!))?
      | (?P<constant>[0-9]++)
    )
    (?= [-+\u2212\s\#:\[] | $ )
    """,
    re.IGNORECASE | re.VERBOSE,
)
# Taking "* 2" or a second "1d4" for a label would give a total that the roller did not ask for.
_MORE_ARITHMETIC = re.compile(r"[-+\u2212*/\u00d7\u00f7^<>=!%]|x\s*\d|\d+(?!\w)|\d*d[\d%]", re.IGNORECASE)
_DICE_AFTER_LABEL = re.compile(r"[^#:]*?(?:\+\s*\d|[-+]\s*\d*d[\d%])", re.IGNORECASE)
_EXAMPLES = "Try d20, 2d6+3, 4d6kh3, 2d20kl1, 1d6!, d% or 4dF, then a label if you like."


class Roll(Struct, frozen=True):
    """`dice` holds every face in the order rolled; `dropped` the positions in it that do not count."""

    expression: str
    dice: tuple[int, ...]
    total: int
    label: str | None = None
    dropped: tuple[int, ...] = ()


class _Pool(Struct, frozen=True):
    sign: int
    count: int
    low: int
    high: int
    explodes: bool
    keep: int
    keep_highest: bool


def roll(text: str, randint: RandInt, *, field: str = "content") -> Roll:
    """Rolls `text`, which is what follows `/roll`. Raises `Invalid` for `field` if it cannot.

    At most `MAX_DICE` dice are rolled, explosions included. An explosion adds to the die that it came
    from, so the two are kept or dropped together.
    """
    try:
        return _roll(text.strip(), randint)
    except _Unrollable as problem:
        raise Invalid(field, str(problem)) from None


class _Unrollable(Exception):
    pass


def _roll(text: str, randint: RandInt) -> Roll:
    pools, total, end = _parse(text)
    faces: list[int] = []
    dropped: list[int] = []
    for pool in pools:
        dice = [_throw(pool, faces, randint) for _ in range(pool.count)]
        dice.sort(key=lambda die: sum(faces[at] for at in die), reverse=pool.keep_highest)
        total += pool.sign * sum(faces[at] for die in dice[: pool.keep] for at in die)
        dropped += (at for die in dice[pool.keep :] for at in die)
    label = text[end:].lstrip().lstrip("#:").strip()
    return Roll(text[:end], tuple(faces), total, label or None, tuple(sorted(dropped)))


def _throw(pool: _Pool, faces: list[int], randint: RandInt) -> range:
    """Appends one die and its explosions to `faces`, and gives their positions."""
    first = len(faces)
    while len(faces) < MAX_DICE:
        faces.append(randint(pool.low, pool.high))
        if not (pool.explodes and faces[-1] == pool.high):
            return range(first, len(faces))
    raise _Unrollable(f"The explosions went past the limit of {MAX_DICE:,} dice in a roll.")


def _parse(text: str) -> tuple[list[_Pool], int, int]:
    """Gives the pools of dice, the sum of the constants, and where the label starts."""
    if len(text) > MAX_LENGTH:
        raise _Unrollable(f"A roll with its label has at most {MAX_LENGTH:,} characters.")
    pools: list[_Pool] = []
    constant = end = terms = 0
    while (term := _TERM.match(text, end)) and (term["sign"] or not terms):
        end, terms = term.end(), terms + 1
        sign = 1 if term["sign"] in (None, "+") else -1
        if term["constant"]:
            constant += sign * _number(term["constant"])
        else:
            pools.append(_pool(term, sign))

    rest = text[end:].lstrip()
    if rest and (not terms or _MORE_ARITHMETIC.match(rest)):
        raise _Unrollable(f'Cannot roll "{rest[:30]}". {_EXAMPLES}')
    if _DICE_AFTER_LABEL.match(rest):
        raise _Unrollable("Put the label last, or start it with # if its numbers are not to be added.")
    if not pools:
        raise _Unrollable(f"There are no dice to roll. {_EXAMPLES}")
    if terms > MAX_TERMS:
        raise _Unrollable(f"A roll adds up at most {MAX_TERMS} parts.")
    if sum(pool.count for pool in pools) > MAX_DICE:
        raise _Unrollable(f"A roll has at most {MAX_DICE:,} dice.")
    return pools, constant, end


def _pool(term: re.Match[str], sign: int) -> _Pool:
    count = int(term["count"] or 1)
    sides = term["sides"].lower()
    low, high = (-1, 1) if sides == "f" else (1, 100 if sides == "%" else _number(sides))
    explodes = bool(term["explode"] or term["explode_after"])
    if count < 1 or high < 1:
        raise _Unrollable("A roll needs at least one die, with at least one side.")
    if explodes and low == high:
        raise _Unrollable("A die with one side would explode for ever.")

    select = (term["select"] or "").lower()
    selected = int(term["selected"] or 1) if select else count
    keep = count - selected if select.startswith("d") else selected
    if not 1 <= keep <= count:
        raise _Unrollable(f"Keep at least one of the dice, and no more than the {count:,} rolled.")
    return _Pool(sign, count, low, high, explodes, keep, keep_highest=select not in ("kl", "dh"))


def _number(digits: str) -> int:
    if int(digits) > MAX_NUMBER:
        raise _Unrollable(f"The numbers in a roll go up to {MAX_NUMBER:,}.")
    return int(digits)
