import pytest

from server.features.imports.model import UnreadableList
from server.features.imports.tables.reader import read_tables
from tests.support.item_lists import COINS, SHOP_FILES
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import MAX_WARNINGS


@pytest.mark.parametrize("form", SHOP_FILES)
def test_one_list_gives_the_same_items_however_it_was_saved(read, form):
    reading = read(SHOP_FILES[form])
    fields = ("display_name", "price", "weight", "description", "category", "metadata")
    assert {key: [item[field] for field in fields] for key, item in reading.items.items()} == {
        "épée": ["Épée", 1500, 3, 'A "fine" blade; sharp, too.', "Weapon", {"Rarity": "common"}],
        "rope-hempen": ["Rope, hempen", 50, 2.5, "Fifty feet.\nKnotted.", "Gear", {}],
        "zweihänder": ["Zweihänder", 135000, 0.5, "The smith\u2019s pride", "Weapon", {"Rarity": "rare"}],
        "favour": ["Favour", None, None, None, None, {"Cost": "varies"}],
    }
    assert '"varies"' in reading.warnings[-1][1]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Длинный меч", "Кожаный доспех", "Зелье лечения", "Верёвка пеньковая"]),
        ("cp932", ["ロングソード", "革の鎧", "回復のポーション", "麻のロープ"]),
        ("cp1250", ["Miecz długi", "Zbroja skórzana", "Łuk krótki", "Sieć", "Pierścień mędrca"]),
    ],
)
def test_another_code_page_is_detected_and_said(read, encoding, names):
    reading = read("\n".join(["Name,Cost", *(f"{name},1 gp" for name in names)]).encode(encoding))
    assert reading.column("display_name") == names
    reading.assert_warns((2, encoding))


def test_a_file_joined_from_two_encodings_keeps_both_halves(read):
    reading = read("Name\nÉpée\n".encode() + "Zweihänder\n".encode("cp1252"))
    assert reading.column("display_name") == ["Épée", "Zweihänder"]
    reading.assert_warns((3, "mixes"))
    reading = read("Name\nМеч ".encode() + b"\x96 1\n")  # noqa: RUF001
    assert reading.column("display_name") == ["Меч \u2013 1"]


@pytest.mark.parametrize("header", ["name", " ITEM ", "Display Name", "display_name", "Item  name:", "Name*"])
def test_headers_are_known_in_any_case_and_spacing(read, header):
    reading = read(f"ID,{header},VALUE,desc,Item Type\nR1,Rope,1 gp,Long,Gear")
    fields = {"display_name": "Rope", "price": 100, "description": "Long", "category": "Gear", "metadata": {}}
    assert (reading.items, reading.warnings) == ({"R1": fields}, [])


def test_only_a_name_is_needed_and_its_slug_is_the_key_in_any_script(read):
    names = ["Alchemist's Fire", "Rope, 50 ft.", "Меч", "長剣", "तलवार", "🗡", "???", "{0} %s <b>"]
    reading = read("\n".join(["Items", "Name", *names]))
    assert (reading.column("display_name"), reading.warnings) == (names, [])
    assert list(reading.items) == [
        "alchemists-fire",
        "rope-50-ft",
        "меч",
        "長剣",
        "तलवार",
        "🗡",
        "item",
        "0-s-b",
    ]


def test_different_rows_with_one_key_are_all_kept(read):
    reading = read("Name,Cost\nRope,1 gp\nRope,10 gp\nRope 2,3 gp\nRope,1 gp\n")
    assert {key: item["price"] for key, item in reading.items.items()} == {
        "rope": 100,
        "rope-3": 1000,
        "rope-2": 300,
    }
    reading.assert_warns((3, "differs from row 2"), (5, "repeats row 2"))


def test_a_key_must_fit_in_a_url(read):
    reading = read("Key,Name\ngear/rope,Rope\n..,Dots\n")
    assert list(reading.items) == ["gear-rope", "item"]
    reading.assert_warns((2, "URL"), (3, "URL"))


def test_the_best_of_two_columns_is_used_and_no_column_is_lost(read):
    reading = read("Type,Name,Value,Price,Category,Note,Note,\nMartial,Axe,5 gp,9 gp,Weapon,a,b,c\n")
    axe = reading.items["axe"]
    assert (axe["price"], axe["category"]) == (900, "Weapon")
    assert axe["metadata"] == {
        "Type": "Martial",
        "Value": "5 gp",
        "Note": "a",
        "Note (column 7)": "b",
        "column 8": "c",
    }
    reading.assert_warns((1, '"Value" became an attribute'))


def test_tables_from_a_rule_book_are_read_under_their_own_headers(read):
    reading = read(
        "Weapon,Cost,Damage,Weight\nSimple weapons,,,\nClub,1 sp,1d4,2 lb.\n\n"
        "Armor,Cost,Weight,AC\nHide,10 gp,12 lb.,12\n,5 gp,,\nTotal,15 gp,14,\n"
    )
    assert reading.items["club"] == {
        "display_name": "Club",
        "price": 10,
        "weight": 2,
        "metadata": {"Damage": "1d4"},
    }
    assert reading.items["hide"] == {
        "display_name": "Hide",
        "price": 1000,
        "weight": 12,
        "metadata": {"AC": "12"},
    }
    reading.assert_warns(
        (1, "gave the names"),
        (2, "heading"),
        (5, "gave the names"),
        (5, "headers"),
        (7, "no name"),
        (8, "sum"),
    )


def test_repeated_headers_are_no_items_but_a_key_is(read):
    reading = read("Name,Type\nKey,Item\nName,Type\nRope,Gear\n")
    assert (reading.column("category"), reading.warnings) == (["Item", "Gear"], [])
    assert list(read("Name,Kind\nRope,Gear\nKey,Item\n").items) == ["rope", "key"]


@pytest.mark.parametrize(
    "text", ["Weapon name,Damage\nAxe,1d6", "id,tier,name_en,cost_gp\naxe,1,Axe,5", '[{"weaponName": "Axe"}]']
)
def test_a_header_that_only_mentions_a_name_serves_when_there_is_no_better(read, text):
    reading = read(text)
    assert reading.column("display_name") == ["Axe"]
    reading.assert_warns((1, "gave the names"))


def test_a_header_that_only_mentions_a_price_is_not_guessed_at(read):
    reading = read("Name,Mana cost,Weight (stone)\nWand,5,2\n")
    assert reading.items["wand"] == {"display_name": "Wand", "weight": 2, "metadata": {"Mana cost": "5"}}
    reading.assert_warns((1, '"Mana cost" became an attribute'), (1, "not known"))


def test_a_column_that_looks_secret_is_said_not_to_be(read):
    read("Name,Secret\nRing,Cursed\n").assert_warns((1, "players see"))


def test_two_stray_quotation_marks_that_swallow_a_row_are_noticed(read):
    read('Name,Desc,Cost\nA,"open,1 gp\nB,nail 12",2 gp\n').assert_warns((2, "joined"))


def test_a_markdown_table_is_a_list(read):
    reading = read("# Shop\n\n| Item | Cost |\n|:--|--:|\n| Rope, silk | 10 gp |\n")
    assert reading.items == {"rope-silk": {"display_name": "Rope, silk", "price": 1000, "metadata": {}}}


def test_stray_quotation_marks_lose_no_text_and_no_row(read):
    reading = read('Name,Cost\n"Lucky" coin,1 gp\n"Open,2 gp\n12" nail,3 gp\n"Rope, silk" , 4 gp\n')
    assert reading.column("display_name") == ['"Lucky" coin', '"Open', '12" nail', "Rope, silk"]
    assert reading.column("price") == [100, 200, 300, 400]


def test_a_comma_typed_without_quotes_is_noticed(read):
    reading = read("Name,Cost,Weight\nPlate,1,500 gp,65\nRope, silk,10 gp,5\n")
    assert (reading.items["plate"]["price"], reading.items["plate"]["weight"]) == (150000, 65)
    reading.assert_warns((2, "one price"), (3, "more cells"), (3, "silk"), (3, "10 gp"))


def test_stacking_and_slots_can_be_columns(read):
    reading = read('Name,Stackable,Max stack,Equip slot\nArrow,yes,"1,000",\nHat,FALSE,,head\nOdd,maybe,0,\n')
    assert reading.column("stackable") == [True, False, None]
    assert (reading.column("max_stack_size"), reading.column("equip_slot")) == (
        [1000, None, None],
        [None, "head", None],
    )
    reading.assert_warns((4, "maybe"), (4, '"0"'))


def test_what_passes_a_limit_of_one_item_is_warned_of(read):
    reading = read(f"Name,Lore,Size\n{'n' * 201},,\nRope,{'l' * 100},big\n", free_form_bytes=100)
    assert reading.items == {"rope": {"display_name": "Rope", "metadata": {"Size": "big"}}}
    reading.assert_warns((2, "200 characters"), (2, "skipped"), (3, '"Lore" was left out'))


def test_a_flood_of_warnings_is_counted_and_hides_none_about_a_whole_column(read):
    rows = "".join(f"Item {number},varies\n" for number in range(MAX_WARNINGS + 50))
    messages = [message for _, message in read(f"Name,Cost\n{rows}Last,5\n").warnings]
    assert len(messages) == MAX_WARNINGS + 1
    assert "read as gp" in messages[-2]
    assert messages[-1] == "51 more warnings are not shown."


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"Name,Cost\n", "no items"),
        (b"Name,Cost\n,1 gp\n", "No row has a name"),
        (b"Rope,1 gp\nTorch,1 cp\n", "headed Name"),
        (b"<!--Items-->\n# Arms\nSome prose.", "no table"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged xls"),
        (b"\x7fELF\x02\x01\0\0\0\0\xff\x01", "NUL"),
        ("Name\nRope".encode("utf-16")[:-1], "UTF-16"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(read, data, cause):
    with pytest.raises(UnreadableList, match=cause):
        read(data)


@pytest.mark.parametrize(
    "page",
    [
        "---\ntitle: Shop\ntags:\n  - gear\n  - town\n---\nFenwick sells: rope: and more\n",
        "# Rope\n\n- **Price** 1 gp\n- **Weight** 10 lb\n",
        "# Shop\n\nFenwick sells rope, nets and more.\n\nHe is out on Sundays.\n",
        "- [Rope](rope.md): long\n- [Net](net.md): wide\n",
    ],
)
def test_prose_is_refused_as_markdown_with_no_table(read, page):
    with pytest.raises(UnreadableList, match="Markdown with no table"):
        read(page)


def test_a_heading_makes_no_prose_of_csv_or_yaml(read):
    assert read("# Shop\n\nName,Cost\n**Rope**,1 gp\n").column("price") == [100]
    with pytest.raises(UnreadableList, match="YAML is malformed"):
        read("## Shop\n\n- name: Rope\n  cost: [1\n- name: Net\n")


def test_a_lone_quotation_mark_in_prose_hides_no_table(read):
    reading = read('A 6" nail, "cheap.\n\n| Item | Cost |\n|--|--|\n| Nail | 1 cp |\n')
    assert (reading.format, reading.column("price"), reading.warnings) == ("markdown", [1], [])


def test_each_grid_table_is_read_under_its_own_headers(read):
    reading = read(
        """\
+--------------------+
| Weapons            |
+========+===========+
|**Name**|**Cost**   |
+--------+-----------+
| Battle | 7 gp      |
| axe    |           |
+--------+-----------+
| Club   | 3 gp      |
+--------+-----------+

+---------+----+-------+
| Name    | AC | Cost  |
+---------+----+-------+
| Leather | 7  | 20 gp |
| Plate   | 3  | 60 gp |
+---------+----+-------+
"""
    )
    prices = {name: item["price"] for name, item in reading.named.items()}
    assert (prices, reading.warnings) == (
        {"Battle axe": 700, "Club": 300, "Leather": 2000, "Plate": 6000},
        [],
    )


def test_a_roll_table_whose_ranges_became_dates_is_not_called_an_item_list():
    with pytest.raises(UnreadableList, match="turn into dates"):
        read_tables(b"d12,Item\n02-Jan,Eel\n04-Mar,Mud\n12-May,Boot\n", COINS, Limits())
