import pytest


def priced(*cells, header="Price"):
    return f"Name\t{header}\n" + "".join(f"Item {number}\t{cell}\n" for number, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("price", "spellings"),
    [
        (
            1500,
            ["15 gp", "15gp", "15 GP", "15\xa0gp", "15 g.p.", "15g", "gp 15", "15 gold pieces", "15.00 gp"],
        ),
        (135000, ["1,350 gp", "1 350 gp", "1\u202f350 gp", "1'350 gp", "1.350,00 gp", "1,350.00 gp"]),
        (250, ["2 gp 5 sp", "2gp5sp", "2 gp, 5 sp", "2 gp and 5 sp", "2 gp + 5 sp", "2½ gp", "2 1/2 gp"]),
        (50, ["0,5 gp", "0.5 gp", ".5 gp", "1/2 gp", "½ gp", "1 ep", "0,500 gp", "5 silvers"]),
        (123456700, ["1,234,567 gp", "1.234.567 gp"]),
        (29, ["0.29 gp"]),
        (700, ["2 gp 500 cp", "\uff17 gp"]),
        (0, ["0", "0 cp"]),
        (10**15, ["1000000000000 pp"]),
        (None, ["", "-", "—"]),
    ],
)
def test_a_price_is_read_exactly(read, price, spellings):
    for text in spellings:
        reading = read(priced(text))
        assert (reading.column("price"), reading.warnings) == ([price], []), text


@pytest.mark.parametrize(
    "text",
    [
        *("varies", "0.2 cp", "2,5000 gp", "-5 gp", "5-10 gp", "5 gp+", "50+ gp", "1d6 gp"),
        *("10/20 sp", "15/20 gp", "1/0 gp", "1/3 gp", "5 gp 3", "5 gp 6 gp", "5 credits", "$5", "5k gp"),
        *("1E+3", "1.350 gp", "1,35,0 gp", "12 34 gp", "10² gp", "1000000000001 pp", "#REF!", "gp"),
        *("5 gp - 1 pp", "2026-01-02", "5 gp or 1 pp"),
    ],
)
def test_a_price_that_is_not_exact_is_kept_as_text_and_warned_of(read, text):
    reading = read(priced("", text))
    assert reading.items["item-1"] == {"display_name": "Item 1", "price": None, "metadata": {"Price": text}}
    reading.assert_warns((3, text))


@pytest.mark.parametrize(
    "header",
    ["Cost (sp)", "PRICE [SP]", "price_sp", "priceSp", "Value in sp", "SP", "Cost (in silver)", "SP value"],
)
def test_a_bare_price_is_in_the_coin_that_the_header_names(read, header):
    reading = read(priced("15", "2 gp", header=header))
    assert (reading.column("price"), reading.warnings) == ([150, 200], [])


def test_bare_prices_are_otherwise_gold_with_one_warning(read):
    reading = read(priced("1 sp", "15", "0.5"))
    assert reading.column("price") == [10, 1500, 50]
    reading.assert_warns((3, "read as gp"))


def test_prices_are_in_the_coins_of_the_world(read):
    reading = read(priced("2 crowns 3 bit", "1 gp", "7"), coins={"Crown": 240, "bit": 1})
    assert reading.column("price") == [483, None, None]
    reading.assert_warns((3, "Crown, bit"), (4, "names a coin"))
    assert read(priced("7"), coins={"credit": 1}).column("price") == [7]


def test_decimal_commas_elsewhere_settle_an_ambiguous_number_aloud(read):
    reading = read("Name;Cost (gp);Weight\nA;0,5;1,125\nB;1.350;\nC;1,350 gp;\nD;1,350;\n")
    assert reading.column("price") == [50, 135000, 135000, 135]
    assert reading.items["a"]["weight"] == 1.125
    reading.assert_warns((2, "as 1.125"), (3, "as 1350"), (4, "as 1350"), (5, "as 1.35"))


@pytest.mark.parametrize(
    ("weight", "spellings"),
    [
        (3, ["3", "3 lb.", "3lbs", "3 Pounds", "3.0", "3#"]),
        (0.25, [".25 lb", "1/4 lb.", "¼ lb.", "0,25", "4 oz"]),
        (1.5, ["1 1/2 lb.", "1½ lb.", "1-1/2", "1 lb 8 oz"]),
        (1.125, ["1.125"]),
        (1320, ["1,320 lb."]),
        (None, ["-", "\u2013"]),
    ],
)
def test_a_weight_is_read_in_pounds(read, weight, spellings):
    for text in spellings:
        reading = read(priced(text, header="Weight"))
        assert (reading.column("weight"), reading.warnings) == ([weight], []), text


@pytest.mark.parametrize("text", ["2 kg", "-1", "heavy", "02-Jan", "x2", "1-2 lb", "9" * 30])
def test_a_weight_that_is_not_exact_is_kept_as_text_and_warned_of(read, text):
    reading = read(priced(text, header="Weight"))
    assert (reading.column("weight"), reading.column("metadata")) == ([None], [{"Weight": text}])
    reading.assert_warns((2, text))


def test_a_metric_column_stays_metric(read):
    reading = read(priced("2", "500 g", "1 lb", header="Weight (kg)"))
    assert reading.column("weight") == [2, 0.5, None]
    reading.assert_warns((2, "kilograms"), (4, "1 lb"))


@pytest.mark.parametrize("headers", ["Cost,Unit", "cost/quantity,cost/unit", "Price,Currency"])
def test_the_coin_may_have_a_column_of_its_own(read, headers):
    reading = read(f"Name,{headers}\nClub,1,sp\nAxe,5,GP\nOil,2 cp,flask\n")
    assert (reading.column("price"), reading.warnings) == ([10, 500, 2], [])
    assert [list(metadata.values()) for metadata in reading.column("metadata")] == [[], [], ["flask"]]


def test_a_column_for_each_coin_is_added_up(read):
    reading = read("Name,GP,SP\nA,,5\nB,1,2\nC,3,\nD,1,some\nE,,\n")
    assert reading.column("price") == [50, 120, 300, None, None]
    reading.assert_warns((1, "added"), (5, "some"))


def test_a_weight_that_may_be_a_thousand_times_smaller_is_warned_of(read):
    read("Name;Weight\nRope;1,125\n").assert_warns((2, "as 1125"))
