import json

import pytest

from server.features.imports.model import UnreadableList


def test_the_srd_is_read_as_it_is(read, srd_equipment_path):
    reading = read(srd_equipment_path.read_bytes())
    assert reading.warnings == []
    source = json.loads(srd_equipment_path.read_bytes())
    assert list(reading.items) == [entry["index"] for entry in source]
    coins = {"gp": 100, "sp": 10, "cp": 1}
    for entry, item in zip(source, reading.items.values(), strict=True):
        assert item["price"] == entry["cost"]["quantity"] * coins[entry["cost"]["unit"]]
        assert item.get("weight") == entry.get("weight")
        assert item["category"] == entry["equipment_category"]["name"]
        assert (item.get("description") or "") == "\n\n".join(entry.get("desc", [])).strip()
        assert item["metadata"].get("damage") == entry.get("damage")


ROPE = '{"name": "Rope", "cost": "1 gp"}'
OIL = '{"name": "Oil", "cost": {"quantity": 0.1, "unit": "gp"}}'


@pytest.mark.parametrize(
    "text",
    [
        f"[{ROPE}, {OIL}]",
        f"{ROPE}\n{OIL}\n",
        f"```json\n[{ROPE}, {OIL}]\n```\n",
        f"// The shop\n[{ROPE}, // cheap\n {OIL},\n]",
        f'{{"count": 2, "tags": ["shop"], "results": [{ROPE}, {OIL}]}}',
        f'{{"data": {{"name": "Shop", "items": [{ROPE}, {OIL}]}}}}',
        f'{{"gear": [{ROPE}], "fuel": [{OIL}]}}',
        f'{{"rope": {ROPE}, "oil": {OIL}}}',
        '{"Rope": {"cost": "1 gp"}, "Oil": {"cost": "1 sp"}}',
        '[["Name", "Cost (sp)"], ["Rope", 10], ["Oil", 1]]',
    ],
)
def test_the_usual_shapes_of_json_are_lists(read, text):
    reading = read(text)
    assert (list(reading.items), reading.column("price"), reading.warnings) == (
        ["rope", "oil"],
        [100, 10],
        [],
    )


def test_odd_entries_are_warned_of_by_position(read):
    deep = "[" * 31 + "]" * 31
    reading = read(
        f'["Rope", 7, {{"name": "A", "cost": true, "weight": NaN}}, {{"name": "B", "nest": {deep}}}, '
        '{"name": "C", "weight": 1e999}, {"name": "D", "cost": -1}]'
    )
    assert list(reading.items) == ["rope", "a", "b", "c", "d"]
    reading.assert_warns((2, "skipped"), (3, '"cost"'), (4, "too deep"), (5, "1e999"), (6, "negative"))


def test_a_title_in_brackets_is_not_json(read):
    assert list(read("[Draft] Shop\nName,Cost\nRope,1 gp\n").items) == ["rope"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[\n{"name": "Rope"\n', "line 3"),
        ("[]", "no items"),
        ('[{"colour": "red"}]', "No row has a name"),
        (r'[{"name": "a\u0000"}]', "NUL"),
        (r'[{"name": "a", "\ud800": 1}]', "surrogate"),
        pytest.param("[" * 100_000, "too deeply", id="deep"),
        pytest.param('[{"name": "a", "x": ' + "9" * 5000 + "}]", "digits", id="long number"),
    ],
)
def test_json_that_cannot_be_read_is_refused_with_the_cause(read, text, cause):
    with pytest.raises(UnreadableList, match=cause):
        read(text)


def test_the_first_of_several_categories_is_used_and_all_are_kept(read):
    categories = [{"index": "weapons", "name": "Weapons"}, {"index": "martial", "name": "Martial"}]
    reading = read(json.dumps([{"name": "Axe", "equipment_categories": categories}]))
    assert (reading.column("category"), reading.warnings) == (["Weapons"], [])
    assert reading.column("metadata") == [{"equipment_categories": categories}]
