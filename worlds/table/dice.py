"""Dice notation: `2d6+3`, `(2d6)*100`, `4d6kh3`, `d20 adv`, `1d6!`, `d%`, `4dF`, and a trailing label.

`roll` takes what a player types. `parse` takes a formula with no label, to be checked now and rolled later.
"""

import operator
import re
import unicodedata
from collections.abc import Callable

from msgspec import Struct

from worlds.core.errors import Invalid
from worlds.core.pacing import spend

RandInt = Callable[[int, int], int]
"""Gives a whole number from `low` to `high`, both included, like `random.randint`."""

MAX_DICE = 1_000
MAX_TERMS = 100
MAX_NUMBER = 1_000_000
MAX_LENGTH = 1_000
MAX_DEPTH = 20
MAX_TOTAL = 2**53  # Beyond this a browser cannot count exactly.

# Phones and word processors turn a minus into one of these dashes.
_SIGNS = r"\-+\u2010-\u2015\u2212"
_TIMES = r"*\u00d7\u00b7\u22c5\u2217\u2715\u2716"
_DIVIDED = r"/\u00f7\u2044\u2215"
_EDGE_WORD = r"(?P<edge>adv(?:antage)?|dis(?:adv(?:antage)?)?)(?![\w'\u2019]|-[a-z]{2})"
_FLAGS = re.IGNORECASE | re.VERBOSE
_TERM = re.compile(
    rf"""
    \s*+
    (?:
        (?:(?P<count>[0-9]++)\s*+)? d (?P<sides>[0-9]++|%|f)
        (?:\s*+(?P<explode>!))?
        (?:\s*+(?P<select>k[hl]?|d[hl])(?P<selected>[0-9]*+))?
        (?:\s*+(?P<explode_after>!))?
      | (?P<constant>[0-9]++)
    )
    (?= [{_SIGNS}{_TIMES}{_DIVIDED}\s\#:\[)] | {_EDGE_WORD} | $ )
    """,
    _FLAGS,
)
_OPERAND_FOLLOWS = rf"(?=[\s({_SIGNS}]*+(?:[0-9]|d[0-9%]|df\b))"
_SIGN = re.compile(rf"\s*+([{_SIGNS}]){_OPERAND_FOLLOWS}", _FLAGS)
# An "x" needs its spaces, because "2d6x6" explodes in other programs.
_FACTOR = re.compile(rf"\s*+(?:(?P<times>[{_TIMES}]|(?<=\s)x(?=\s))|[{_DIVIDED}]){_OPERAND_FOLLOWS}", _FLAGS)
_OPEN, _CLOSE = re.compile(r"\s*+\("), re.compile(r"\s*+\)")
_NOTE = re.compile(r"\s*+\[[^\[\]]*+\]")
_EDGE = re.compile(rf"\s*+{_EDGE_WORD}", _FLAGS)
_EDGE_IN_WORDS = re.compile(rf"\b{_EDGE_WORD}", _FLAGS)
# Taking "* 2" or a second "1d4" for a label would give a total that the roller did not ask for.
_NO_START_OF_A_LABEL = re.compile(rf"[-+\u2212{_TIMES}{_DIVIDED}^<>=!%)]|[.,]?\d+(?!\w)")
_ARITHMETIC = re.compile(
    rf"""
    (?: [{_SIGNS}{_TIMES}{_DIVIDED}^\u00b1\u2795-\u2797] | (?<![a-z])(?:x|plus|minus|times) )
        [\s(\[.]*+ \d++ (?!(?:st|nd|rd|th)\b)
  | (?:\d|\b) d (?:[\d%]|f\b)
  | \b (?:k[hl]\d*|d[hl]\d+|\d+x) \b
  | \b (?:r[or]|mi|ma|min|max) [<>=]? \d++ \b  # Other programs' rerolls and bounds.
  | \b (?:keep|drop|reroll) \s++ (?:(?:the|highest|lowest|best|worst)\s++)*+ (?:\d|highest|lowest)
  | \b (?:plus|minus|times) \s++ (?:one|two|three|four|five|six|seven|eight|nine|ten) \b
  | \s [+\u2212-] @? [a-z]  # As in "+prof".
    """,
    _FLAGS,
)
_EXAMPLES = "Try d20, 2d6+3, (2d6)*10, d20 adv, 4d6kh3, 1d6!, d% or 4dF."


class Roll(Struct, frozen=True):
    """`dice` holds every face in the order rolled; `dropped` the positions in it that do not count."""

    expression: str
    dice: tuple[int, ...]
    total: int
    label: str | None = None
    dropped: tuple[int, ...] = ()


class _Pool(Struct):
    count: int
    low: int
    high: int
    explodes: bool
    keep: int
    keep_highest: bool


class _Operation(Struct, frozen=True):
    apply: Callable[[int, int], int]
    left: "_Node"
    right: "_Node"


_Node = int | _Pool | _Operation


class _Unrollable(Exception):
    pass


class Formula(Struct, frozen=True):
    """Dice and arithmetic that never divide by zero, and stay between `least` and `greatest`.

    At most `MAX_DICE` dice are rolled, explosions included, which is what bounds an exploding die. An
    explosion adds to the die that it came from, so the two are kept or dropped together.
    """

    expression: str
    least: int
    greatest: int
    tree: _Node

    def roll(self, randint: RandInt, *, field: str = "content", label: str | None = None) -> Roll:
        """Raises `Invalid` for `field` only if explosions go past the limit."""
        faces: list[int] = []
        dropped: list[int] = []

        def throw(pool: _Pool) -> range:
            first = len(faces)
            while len(faces) < MAX_DICE:
                spend()
                faces.append(randint(pool.low, pool.high))
                if not (pool.explodes and faces[-1] == pool.high):
                    return range(first, len(faces))
            raise Invalid(field, f"The explosions went past the limit of {MAX_DICE:,} dice in a roll.")

        def value(node: _Node) -> int:
            if isinstance(node, int):
                return node
            if isinstance(node, _Operation):
                return node.apply(value(node.left), value(node.right))
            dice = [throw(node) for _ in range(node.count)]
            dice.sort(key=lambda die: sum(faces[at] for at in die), reverse=node.keep_highest)
            dropped.extend(at for die in dice[node.keep :] for at in die)
            return sum(faces[at] for die in dice[: node.keep] for at in die)

        total = value(self.tree)
        return Roll(self.expression, tuple(faces), total, label, tuple(sorted(dropped)))


def parse(text: str, *, field: str = "content") -> Formula:
    """Reads a formula such as `(2d6)*100` or `7`, with nothing after it. Raises `Invalid` for `field`."""
    try:
        parser = _Parser(text.strip())
        formula = parser.formula()
        if parser.rest:
            raise parser.stuck()
    except _Unrollable as problem:
        raise Invalid(field, str(problem)) from None
    return formula


def roll(text: str, randint: RandInt, *, field: str = "content") -> Roll:
    """Rolls `text`, which is what follows `/roll`. Every term counts, or it raises `Invalid` for `field`."""
    try:
        parser = _Parser(text.strip())
        formula = parser.formula()
        label = parser.label()
        if not parser.pools:
            raise _Unrollable(f"There are no dice to roll. {_EXAMPLES}")
    except _Unrollable as problem:
        raise Invalid(field, str(problem)) from None
    return formula.roll(randint, field=field, label=label)


class _Parser:
    """Reads as much of the text as is a formula, by recursive descent. It throws no dice."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = self.terms = self.depth = 0
        self.pools: list[_Pool] = []
        self.notes: list[re.Match[str]] = []
        self.edges: list[tuple[re.Match[str], _Node | None]] = []
        """Each `adv` or `dis`, with the term that it follows."""

    @property
    def rest(self) -> str:
        return self.text[self.at :].lstrip()

    def stuck(self) -> _Unrollable:
        return _Unrollable(f'Cannot roll "{self.rest[:30]}". {_EXAMPLES}')

    def formula(self) -> Formula:
        if not self.text:
            raise _Unrollable(f"There are no dice to roll. {_EXAMPLES}")
        if len(self.text) > MAX_LENGTH:
            raise _Unrollable(f"A roll with its label has at most {MAX_LENGTH:,} characters.")
        if edge := self._take(_EDGE):
            self.edges.append((edge, None))
        tree = self._sum()
        for edge, after in self.edges:
            self._give_edge(edge, after)
        if sum(pool.count for pool in self.pools) > MAX_DICE:
            raise _Unrollable(f"A roll has at most {MAX_DICE:,} dice.")
        if len(self.notes) == 1 and self.notes[0].end() == self.at:
            self.at = self.notes.pop().start()  # One note, at the end, is the start of the label.
        for note in self.notes:
            self._refuse_arithmetic(note[0])
        return Formula(self.text[: self.at], *_bounds(tree), tree)

    def label(self) -> str | None:
        """Only what follows a `#` may look like arithmetic: there the roller has said that it is not."""
        words = self.rest.partition("#")[0]
        if _NO_START_OF_A_LABEL.match(_NOTE.sub("", words, 1).lstrip() if words[:1] == "[" else words):
            raise self.stuck()
        self._refuse_arithmetic(words)
        return self.rest.lstrip("#:").strip() or None

    def _refuse_arithmetic(self, words: str) -> None:
        words = "".join(c for c in unicodedata.normalize("NFKC", words) if unicodedata.category(c) != "Cf")
        if _ARITHMETIC.search(words) or not all(map(self._describes, _EDGE_IN_WORDS.finditer(words))):
            raise _Unrollable(
                f'Cannot roll "{words.strip()[:30]}". Put the label last, after all numbers, dice, adv and '
                "dis, or start it with # if they are not to count."
            )

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def _sum(self) -> _Node:
        node = self._product()
        while sign := self._take(_SIGN):
            node = _Operation(operator.add if sign[1] == "+" else operator.sub, node, self._product())
        return node

    def _product(self) -> _Node:
        node = self._signed()
        while factor := self._take(_FACTOR):
            node = _Operation(operator.mul if factor["times"] else operator.floordiv, node, self._signed())
        return node

    def _signed(self) -> _Node:
        sign = self._take(_SIGN)
        node = self._bracket() if self._take(_OPEN) else self._term()
        while True:
            if note := self._take(_NOTE):
                self.notes.append(note)
            elif (edge := _EDGE.match(self.text, self.at)) and not self._describes(edge, node):
                self.at = edge.end()
                self.edges.append((edge, node))
            else:
                return _Operation(operator.sub, 0, node) if sign and sign[1] != "+" else node

    def _bracket(self) -> _Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _Unrollable(f"Brackets go at most {MAX_DEPTH} deep.")
        node = self._sum()
        if not self._take(_CLOSE):
            raise self.stuck() if self.rest else _Unrollable("A bracket is not closed.")
        self.depth -= 1
        return node

    def _term(self) -> _Node:
        term = self._take(_TERM)
        if term is None:
            raise self.stuck()
        spend(4)
        self.terms += 1
        if self.terms > MAX_TERMS:
            raise _Unrollable(f"A roll adds up at most {MAX_TERMS} parts.")
        if term["constant"]:
            return _number(term["constant"])
        self.pools.append(_pool(term))
        return self.pools[-1]

    def _describes(self, edge: re.Match[str], after: _Node | None = None) -> bool:
        """In `2d20kh1+5 advantage` the word is a label: the dice have it already."""
        meant = [pool for pool in self.pools if pool.high == 20]
        meant = meant or ([after] if isinstance(after, _Pool) else self.pools)
        has_it = any(pool.keep < pool.count and pool.keep_highest == _is_adv(edge) for pool in meant)
        return has_it and all(pool.count > 1 for pool in meant)

    def _give_edge(self, edge: re.Match[str], after: _Node | None) -> None:
        """Rolls one die twice. At the end, as in `d20+d4 adv`, the word means the d20."""
        own = [after] if isinstance(after, _Pool) else []
        twenties = [pool for pool in self.pools if pool.count == 1 and pool.high == 20]
        is_last = not _NOTE.sub("", self.text[edge.end() : self.at])
        meant = (twenties or own if is_last else own or twenties) or self.pools
        if len(meant) != 1 or meant[0].count != 1:
            raise _Unrollable(f'Put "{edge["edge"]}" once, after a single die, as in d20 {edge["edge"]} + 5.')
        meant[0].count, meant[0].keep_highest = 2, _is_adv(edge)


def _is_adv(edge: re.Match[str]) -> bool:
    return edge["edge"][0] in "aA"


def _bounds(node: _Node) -> tuple[int, int]:
    """No die appears twice, so the extremes of an operation lie at the extremes of its operands."""
    if isinstance(node, int):
        return node, node
    if isinstance(node, _Pool):
        explosions = MAX_DICE - node.count if node.explodes else 0
        return node.keep * node.low, (node.keep + explosions) * node.high
    lefts, rights = _bounds(node.left), _bounds(node.right)
    if node.apply is operator.floordiv and rights[0] <= 0 <= rights[1]:
        raise _Unrollable("That could divide by zero.")
    corners = [node.apply(left, right) for left in lefts for right in rights]
    if max(map(abs, corners)) > MAX_TOTAL:
        raise _Unrollable(f"That could come to more than {MAX_TOTAL:,}.")
    return min(corners), max(corners)


def _pool(term: re.Match[str]) -> _Pool:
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
    return _Pool(count, low, high, explodes, keep, keep_highest=select not in ("kl", "dh"))


def _number(digits: str) -> int:
    if int(digits) > MAX_NUMBER:
        raise _Unrollable(f"The numbers in a roll go up to {MAX_NUMBER:,}.")
    return int(digits)
