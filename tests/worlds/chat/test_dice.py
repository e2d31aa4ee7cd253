import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from worlds.chat.dice import MAX_DICE, roll
from worlds.core.errors import Invalid


class Dice:
    """Throws by a rule, and records each (low, high, face)."""

    def __init__(self, rule):
        self.rule, self.thrown = rule, []

    def __call__(self, low, high):
        self.thrown.append((low, high, self.rule(low, high)))
        return self.thrown[-1][2]


def loaded(faces):
    remaining = iter(faces)
    return Dice(lambda low, high: next(remaining))


@pytest.mark.parametrize(
    ("text", "die", "faces", "total", "dropped"),
    [
        ("d20", (1, 20), [17], 17, ()),
        ("2D6", (1, 6), [2, 5], 7, ()),
        ("2d6+3", (1, 6), [2, 5], 10, ()),
        ("2 d6 + 3 - 1", (1, 6), [2, 5], 9, ()),
        ("d6\u22121", (1, 6), [1], 0, ()),
        ("10-d4", (1, 4), [3], 7, ()),
        ("-d4", (1, 4), [3], -3, ()),
        ("d6 + 2d6kh1", (1, 6), [1, 2, 4], 5, (1,)),
        ("d%", (1, 100), [100], 100, ()),
        ("4dF", (-1, 1), [-1, 0, 1, 1], 1, ()),
        ("4d6kh3", (1, 6), [3, 1, 6, 3], 12, (1,)),
        ("4d6 k3", (1, 6), [3, 3, 3, 3], 9, (3,)),
        ("4d6dl1", (1, 6), [3, 1, 6, 3], 12, (1,)),
        ("4d6dh1", (1, 6), [3, 1, 6, 3], 7, (2,)),
        ("2d20kl1", (1, 20), [19, 4], 4, (0,)),
        ("2d20KH+5", (1, 20), [19, 4], 24, (1,)),
        ("1d6!", (1, 6), [6, 6, 2], 14, ()),
        ("2d6!kh1", (1, 6), [6, 1, 5], 7, (2,)),
        ("2d6kl1!", (1, 6), [6, 1, 5], 5, (0, 1)),
        ("1000d1", (1, 1), [1] * 1000, 1000, ()),
    ],
)
def test_dice_add_up_as_written(text, die, faces, total, dropped):
    dice = loaded(faces)
    result = roll(text, dice)
    assert (result.expression, result.label) == (text, None)
    assert (list(result.dice), result.total, result.dropped) == (faces, total, dropped)
    assert {(low, high) for low, high, _ in dice.thrown} == {die}


@pytest.mark.parametrize(
    ("tail", "label"),
    [
        (" fire damage", "fire damage"),
        (" dexterity", "dexterity"),
        (" kick the door", "kick the door"),
        (" 2nd attack", "2nd attack"),
        (" # +1 if blessed", "+1 if blessed"),
        (": Stealth", "Stealth"),
        ("[cold]", "[cold]"),
        (" (sneak) {0} %s <b>", "(sneak) {0} %s <b>"),
        (" 攻撃", "攻撃"),
    ],
)
@pytest.mark.parametrize("expression", ["d20", "d20 + 0"])
def test_words_after_the_dice_are_the_label(expression, tail, label):
    result = roll(f" {expression}{tail} ", loaded([11]))
    assert (result.expression, result.total, result.label) == (expression, 11, label)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1d1!", "for ever"),
        ("100000000d20", "at most 1,000 dice"),
        ("600d6+401d6", "at most 1,000 dice"),
        pytest.param("(" * 2000 + "1d6" + ")" * 2000, "at most 1,000 characters", id="2,000 brackets"),
        pytest.param("d6" + "+1" * 100, "at most 100 parts", id="101 parts"),
        ("d1000001", "up to 1,000,000"),
        ("", "no dice"),
        ("3+4", "no dice"),
        ("0d6", "at least one die"),
        ("d0", "at least one side"),
        ("2d6kh3", "no more than the 2"),
        ("2d6kh0", "at least one"),
        ("1d1e1", 'Cannot roll "1d1e1"'),
        ("2d6 * 2", r'Cannot roll "\* 2"'),
        ("2d6 x2", "Cannot roll"),
        ("2d6 3", "Cannot roll"),
        ("2d6 1d4", "Cannot roll"),
        ("2d6+1.5", "Cannot roll"),
        ("d20 + dex", "Cannot roll"),
        ("2d6 [fire] + 1d4", "Put the label last"),
        ("d20 stealth +5", "Put the label last"),
    ],
)
def test_a_roll_that_makes_no_sense_is_refused_before_any_die_is_thrown(text, cause):
    dice = loaded([])
    with pytest.raises(Invalid, match=cause):
        roll(text, dice)
    assert dice.thrown == []


def test_explosions_stop_at_the_limit():
    dice = Dice(max)
    with pytest.raises(Invalid, match="explosions"):
        roll("1d6!", dice)
    assert len(dice.thrown) == MAX_DICE


terms = st.from_regex(r"[-+][0-9]{0,3}(d([0-9]{1,2}|%|F)!?(k[hl][1-3])?)?", fullmatch=True)
texts = st.text() | st.text("0123456789dDfFkhl%!+-*() #") | st.lists(terms, max_size=4).map("".join)


@settings(derandomize=True, deadline=None, max_examples=600, database=None)
@given(texts, st.integers(0, 99))
def test_any_text_gives_a_roll_within_its_bounds_or_a_refusal(text, seed):
    dice = Dice(random.Random(seed).randint)
    try:
        result = roll(text, dice)
    except Invalid:
        assert len(dice.thrown) <= MAX_DICE
        return
    assert 1 <= len(result.dice) <= MAX_DICE
    assert list(result.dice) == [face for _, _, face in dice.thrown]
    assert roll(result.expression, loaded(result.dice)).total == result.total
    if "!" not in result.expression:
        lowest, highest = (roll(result.expression, Dice(rule)) for rule in (min, max))
        spread = sum(high - low for low, high, _ in dice.thrown)
        assert abs(result.total - lowest.total) <= spread
        if "-" not in result.expression:
            assert lowest.total <= result.total <= highest.total
