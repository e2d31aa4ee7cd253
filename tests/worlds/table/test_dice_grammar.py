"""Random rolls, each checked against Python's own reading of the same arithmetic."""

import random
import re

import pytest

from worlds.core.errors import Invalid
from worlds.table.dice import parse, roll

# How each is written, and how Python totals it from `d`, which throws one die.
POOLS = [
    ("d20", "d(20)"),
    ("2D6", "(d(6) + d(6))"),
    ("d%", "d(100)"),
    ("3d8kh2", "sum(sorted([d(8), d(8), d(8)])[1:])"),
    ("3d4dh1", "sum(sorted([d(4), d(4), d(4)])[:2])"),
    ("(d12 adv)", "max(d(12), d(12))"),
    ("(d10 dis)", "min(d(10), d(10))"),
]
OPERATORS = [
    ("+", "+"),
    ("-", "-"),
    ("\u2212", "-"),
    ("\u2013", "-"),
    ("*", "*"),
    ("\u00d7", "*"),
    ("/", "//"),
]
WORDS = [" climb", " to hit", ": Wit", " (sneak)", " [fire]", " half-orc", " DC 15"]
STRAYS = [
    " -2",
    "+3",
    " * 2",
    "/2",
    " x2",
    " (+1)",
    " [-1]",
    " 1d4",
    " and d6",
    " adv",
    " with disadvantage",
    " \u2013 1",
]
ARITHMETIC = re.compile(r"[-+*/x\u00d7\u2212\u2013]\W*\d|\b\d*d[\d%]|\b(adv|dis)", re.IGNORECASE)


def expression(chance, depth=0):
    """The same random formula as a player writes it and as Python does."""
    typed = python = ""
    for position in range(chance.randint(1, 4)):
        if position:
            sign, meaning = chance.choice(OPERATORS)
            typed, python = typed + chance.choice(["{}", " {} ", " {}"]).format(sign), python + meaning
        if chance.random() < 0.1:
            typed, python = typed + "-", python + "-"
        if depth < 2 and chance.random() < 0.2:
            term = [f"({part})" for part in expression(chance, depth + 1)]
        else:
            term = chance.choice([*POOLS, *[[str(chance.randint(1, 12))] * 2] * 4])
        typed, python = typed + term[0] + chance.choice(["", "", "", "[str]", " [load]"]), python + term[1]
    return typed, python


@pytest.mark.parametrize("seed", range(4))
def test_every_term_counts_and_no_label_holds_arithmetic(seed):
    chance, accepted, refusals = random.Random(seed), 0, []
    for case in range(500):
        typed, python = expression(chance)
        typed, python = f"d20+{typed}", f"d(20)+{python}"
        words = chance.choice(WORDS) if chance.random() < 0.6 else ""
        stray = chance.choice(STRAYS) if words not in ("", " [fire]") and chance.random() < 0.4 else ""
        try:
            result = roll(typed + words + stray, random.Random(case).randint)
        except Invalid as refusal:
            refusals.append("stray" if stray else refusal.message)
            continue
        accepted += 1
        dice = random.Random(case)
        assert result.total == eval(python, {"d": lambda sides, dice=dice: dice.randint(1, sides)}), typed
        assert not ARITHMETIC.search(result.label or ""), typed + words + stray
        formula = parse(f"({result.expression})")
        assert formula.least <= result.total <= formula.greatest
    assert accepted > 250
    assert refusals.count("stray") > 50
    assert [each for each in refusals if not re.search("^stray$|divide by zero|more than 9", each)] == []
