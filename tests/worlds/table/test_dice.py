import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from worlds.core.errors import Invalid
from worlds.table.dice import MAX_DICE, parse, roll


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
        ("1d20+5[str]-1[load]", (1, 20), [10], 14, ()),
        ("2d6 [fire] + 1d6 [cold]", (1, 6), [1, 2, 4], 7, ()),
        ("(2d6+1)*100", (1, 6), [2, 5], 800, ()),
        ("2d6 x 10 + 1", (1, 6), [2, 5], 71, ()),
        ("1+2d6/2", (1, 6), [2, 5], 4, ()),
        ("(d6-8)/2", (1, 6), [1], -4, ()),
        ("d20 \u2013 2 + -1", (1, 20), [9], 6, ()),
        ("d20 adv", (1, 20), [4, 19], 19, (0,)),
        ("d20dis-1", (1, 20), [4, 19], 3, (1,)),
        ("1d20+5 Disadvantage", (1, 20), [4, 19], 9, (1,)),
        ("adv d20+5", (1, 20), [4, 19], 24, (0,)),
        ("d20 adv - d20 dis", (1, 20), [4, 19, 7, 2], 17, (0, 2)),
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
        (" disarm the half-orc, DC 15", "disarm the half-orc, DC 15"),
        (" \u2014 attack - 2nd try", "\u2014 attack - 2nd try"),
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
        ("2d6 ** 2", r'Cannot roll "\*\* 2"'),
        ("(2d6", "not closed"),
        ("2d6)", "Cannot roll"),
        ("(" * 21 + "d6" + ")" * 21, "20 deep"),
        ("d6/(d4-1)", "divide by zero"),
        ("d6*1000000*1000000*1000000", "more than"),
        ("2d20 adv", "single die"),
        ("d20 adv dis", "single die"),
        ("d20+d20 adv", "single die"),
        ("2d6 x2", "Cannot roll"),
        ("2d6 3", "Cannot roll"),
        ("2d6 1d4", "Cannot roll"),
        ("2d6+1.5", "Cannot roll"),
        ("d20 + dex", "Cannot roll"),
        ("d20 [str] 5", "Cannot roll"),
        ("1d20 climb -2", "Put the label last"),
        ("d20: climb \uff0b\uff12", "Put the label last"),
        ("d20 (+5)", "Put the label last"),
        ("d20 plus 5", "Put the label last"),
        ("2d6 fire and 1d4 cold", "Put the label last"),
        ("2d6 crit *2", "Put the label last"),
        ("d20 stealth with advantage", "Put the label last"),
        ("d20 stealth +5", "Put the label last"),
        ("d20 climb +prof", "Put the label last"),
        ("d20 climb minus two", "Put the label last"),
        ("4d6 ro1", "Put the label last"),
        ("2d6 fire min3", "Put the label last"),
        ("3d6 keep 2", "Put the label last"),
        ("4d6 drop the lowest", "Put the label last"),
    ],
)
def test_a_roll_that_makes_no_sense_is_refused_before_any_die_is_thrown(text, cause):
    dice = loaded([])
    with pytest.raises(Invalid, match=cause):
        roll(text, dice)
    assert dice.thrown == []


@pytest.mark.parametrize("label", ["climb - the north wall", "keep watch", "drop the rope", "sword + shield"])
def test_words_that_only_resemble_arithmetic_are_a_label(label):
    assert roll(f"d20 {label}", loaded([7])).label == label


def test_explosions_stop_at_the_limit():
    dice = Dice(max)
    with pytest.raises(Invalid, match="explosions"):
        roll("1d6!", dice)
    assert len(dice.thrown) == MAX_DICE


def test_a_last_adv_means_the_d20_and_only_describes_dice_that_have_it():
    assert roll("d20+d4 adv sneak", loaded([3, 15, 2])).total == 17
    assert roll("d20+(d4 adv)", loaded([3, 4, 2])).total == 7
    described = roll("2d20kh1+1+d4 advantage", loaded([3, 15, 4]))
    assert (described.total, described.label) == (20, "advantage")


@pytest.mark.parametrize(
    ("text", "least", "greatest"),
    [("7", 7, 7), ("(2d6)*100", 200, 1200), ("4d6kh3-d4", -1, 17), ("4dF*-2", -8, 8), ("d20/d4", 0, 20)],
)
def test_a_formula_knows_its_range_without_rolling(text, least, greatest):
    formula = parse(text)
    assert (formula.least, formula.greatest) == (least, greatest)


@pytest.mark.parametrize("text", ["", "2d6 gp", "2d6 # gold", "2d6[gp]"])
def test_a_formula_takes_no_label(text):
    with pytest.raises(Invalid) as refusal:
        parse(text, field="money")
    assert refusal.value.details["field"] == "money"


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
    if not set("!*/") & set(result.expression):
        lowest, highest = (roll(result.expression, Dice(rule)) for rule in (min, max))
        spread = sum(high - low for low, high, _ in dice.thrown)
        assert abs(result.total - lowest.total) <= spread
        if "-" not in result.expression:
            assert lowest.total <= result.total <= highest.total
