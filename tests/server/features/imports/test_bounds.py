"""Any bytes give items or a refusal, in bounded memory."""

import io
import random
import tracemalloc
import zipfile

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from server.features.imports.model import OversizedList, UnreadableList
from tests.support.item_lists import COINS, SHOP_FILES, as_csv, long_list

MIB = 2**20
seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(40 * MIB))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"Name\n" + b"a" * MIB, "larger than the limit of 1 MiB"),
        (bomb, "unpacks to more than the limit of 1 MiB"),
        (lambda: b"Name\n" + b"a\n" * 400_000, "500 rows"),
        (lambda: b"Name,Cost\n" + b"," * 900_000, "columns"),
        (lambda: b"[" + b"{}," * 300_000 + b"{}]", "too many values"),
        (lambda: b"Name," + b"h" * 30_000 + b"\n" + b"a,b\n" * 400, "come to more than 3 MiB"),
    ],
)
def test_an_oversized_list_is_refused_before_it_fills_memory(read, make, cause):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(OversizedList, match=cause):
            read(data, item_list_bytes=MIB, item_list_rows=500)
        assert tracemalloc.get_traced_memory()[1] < 20 * MIB
    finally:
        tracemalloc.stop()


def test_a_list_may_reach_its_limits(read):
    data = long_list(50)
    assert len(read(data, item_list_rows=50, item_list_bytes=len(data) * 2).items) == 50
    with pytest.raises(OversizedList):
        read(data, item_list_rows=49)


@seeded
@given(
    st.dictionaries(st.sampled_from(list(COINS)), st.integers(0, 10**7), min_size=1),
    st.sampled_from(["", ",", " ", "\xa0", "'"]),
    st.sampled_from(["", " "]),
    st.sampled_from([" ", ", ", " and "]),
)
def test_any_purse_written_out_reads_back_as_its_worth(read, purse, thousands, gap, between):
    text = between.join(f"{count:,}".replace(",", thousands) + gap + coin for coin, count in purse.items())
    reading = read(as_csv([["Name", "Price"], ["A", text]]))
    assert reading.column("price") == [sum(COINS[coin] * count for coin, count in purse.items())]
    assert reading.warnings == []


@seeded
@given(
    st.lists(st.sampled_from([*"0159,./ -+½²٣'e", "000", "gp", "cp", "lb", "oz"]), max_size=9).map("".join)
)
def test_any_amount_is_a_number_or_a_warning(read, text):
    reading = read(as_csv([["Name", "Price", "Weight"], ["A", text, text]]))
    item = reading.items["a"]
    for field, label in (("price", "Price"), ("weight", "Weight")):
        if item[field] is not None:
            assert 0 <= item[field] <= 10**15
        elif text.strip() not in ("", "-", "--"):
            assert item["metadata"][label] == text.strip()
            assert any(label in message for _, message in reading.warnings)


PIECES = [
    b'"',
    b",",
    b";",
    b"\t",
    b"\n",
    b"\r",
    b"\0",
    b"\xff",
    b"\xc3",
    b"[",
    b"}",
    b"Name",
    b"Cost",
    b"\\u",
    b"9",
]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.choice([0, 0, 1, 1, 9, 9999])] = chance.choice(
            [*PIECES, b"", chance.randbytes(2)]
        )
    return bytes(data)


def damaged_inside(data, chance):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        victim = chance.choice(old.namelist())
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), chance) if name == victim else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize("form", SHOP_FILES)
def test_a_damaged_file_gives_storable_items_or_a_refusal(read, form):
    chance = random.Random(form)
    outcomes = set()
    for turn in range(100):
        damage = damaged_inside if form in ("xlsx", "ODS") and turn % 2 else damaged
        try:
            reading = read(damage(SHOP_FILES[form], chance))
        except UnreadableList:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        assert b"\\u0000" not in msgspec.json.encode([reading.items, reading.warnings])
        assert all(key and "/" not in key and item["display_name"] for key, item in reading.items.items())
    assert outcomes == {"read", "refused"}
