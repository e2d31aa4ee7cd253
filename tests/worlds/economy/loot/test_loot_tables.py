import random
from collections import Counter

import pytest

from tests.support.economy import path_of
from tests.support.loot import RING_SECRETS
from tests.support.play.game import Game
from tests.support.table import inside
from worlds.economy.loot.rolling import MOST_STEPS

ROLLS = 4_000


class Tables:
    """Seeded, and with nothing between the caller and the rules, so that many rolls are quick."""

    def __init__(self):
        self.game = Game(seed=15)
        self.game.do(self.game.gm, "create_item_definition", item_key="gem", display_name="Gem")

    def add(self, *rows, **fields):
        return self.game.do(self.game.gm, "create_loot_table", name="Hoard", rows=rows, **fields)["id"]

    def roll(self, table_id, **fields):
        return self.game.run(self.game.gm, "roll_loot_table", table_id=table_id, **fields)

    def assert_odds(self, table_id, expected, outcome=lambda loot: "".join(sorted(loot["texts"]))):
        """Each outcome comes up within four standard deviations of its odds, and no other does."""
        counts = Counter(outcome(self.roll(table_id).body) for _ in range(ROLLS))
        assert counts.keys() == expected.keys()
        for each, odds in expected.items():
            assert abs(counts[each] - ROLLS * odds) <= 4 * (ROLLS * odds * (1 - odds)) ** 0.5, counts


@pytest.fixture
def tables():
    return Tables()


def texts(**weights):
    return [{"text": text, "weight": weight} for text, weight in weights.items()]


def test_pick_goes_by_weight_through_nested_tables(tables):
    inner = tables.add(*texts(c=1, d=3))
    outer = tables.add(*texts(a=1, b=5), {"table_id": inner, "weight": 4})
    tables.assert_odds(outer, {"a": 0.1, "b": 0.5, "c": 0.1, "d": 0.3})


def test_unique_draws_no_row_twice(tables):
    rows = texts(a=1, b=1, c=2)
    tables.assert_odds(tables.add(*rows, rolls=2, unique=True), {"ab": 1 / 6, "ac": 5 / 12, "bc": 5 / 12})
    assert sorted(tables.roll(tables.add(*rows, rolls=10**9, unique=True)).body["texts"]) == ["a", "b", "c"]
    assert len(tables.roll(tables.add(*rows, rolls=9)).body["texts"]) == 9


def test_each_gives_every_row_by_its_chance(tables):
    rows = [
        {"text": text, "chance": chance} for text, chance in (("a", 100), ("b", 25), ("c", 12.5), ("d", 0))
    ]
    expected = {"a": 21 / 32, "ab": 7 / 32, "ac": 3 / 32, "abc": 1 / 32}
    tables.assert_odds(tables.add(*rows, mode="each"), expected)


def test_each_draw_rolls_its_own_dice(tables):
    table = tables.add({"money": "(1d2)*100"}, rolls=2)
    tables.assert_odds(table, {200: 0.25, 300: 0.5, 400: 0.25}, lambda loot: loot["money"])


@pytest.mark.parametrize(
    ("row", "rolls", "levels", "limit"),
    [
        ({"item_key": "gem", "quantity": 1001}, 1, 1, "items_per_command"),
        ({"item_key": "gem", "quantity": 10**9}, 2, 1, "quantity"),
        ({"money": 10**15}, 2, 1, "money"),
        ({"text": "Dust"}, 1001, 1, "items_per_command"),
        ({"money": 1}, 10**9, 1, "loot_steps"),
        ({"money": 1}, 1000, 8, "loot_steps"),
        ({"money": "1000d6"}, 1000, 1, "loot_steps"),
    ],
)
def test_a_table_that_would_make_too_much_is_refused_whole_and_soon(
    tables, monkeypatch, row, rolls, levels, limit
):
    for _ in range(levels):
        row = {"table_id": tables.add(row, rolls=rolls)}
    thrown = []
    tables.game.environment.randint = lambda *ends: thrown.append(ends) or random.Random(0).choice(ends)
    monkeypatch.delattr("worlds.core.draft.Draft.new_id")
    for to in (None, {"type": "world"}):
        thrown.clear()
        result = tables.roll(row["table_id"], to=to)
        assert (result.status, result.body["details"]["limit"], result.entries) == (422, limit, [])
        assert len(thrown) <= MOST_STEPS + 1_000


def test_tables_nest_eight_deep_with_no_cycle_and_keep_what_they_name(dungeon):
    gm, chain = dungeon.gm, [dungeon.add_table({"item_key": "helm"})]
    for _ in range(7):
        chain.append(dungeon.add_table({"table_id": chain[-1]["id"]}))
    bottom, top = (f"/loot-tables/{each['id']}" for each in (chain[0], chain[-1]))
    assert gm.post(f"{top}/roll", {}) == {
        "items": [{"item_key": "helm", "quantity": 1}],
        "money": 0,
        "texts": [],
    }
    dungeon.add_table({"table_id": chain[-1]["id"]}, error="too_deep")
    gm.patch(bottom, {"rows": [{"table_id": dungeon.add_table()["id"]}]}, error="too_deep")
    for each in (chain[0], chain[-1]):
        gm.patch(bottom, {"rows": [{"table_id": each["id"]}]}, error="table_cycle")
    gm.delete(bottom, error="table_in_use")
    gm.delete(f"{dungeon.path}/item-definitions/helm", error="definition_in_use")
    dungeon.add_table({"item_key": "nothing"}, error="unknown_item_key")
    for row in ({}, {"text": "A", "money": 1}, {"money": "2d6 gp"}, {"money": 1, "disguise": {"name": "A"}}):
        assert dungeon.add_table(row, error="validation_error")["details"]["field"].startswith("rows[0]")


def test_a_roll_is_made_once_in_disguise_and_for_each_character_of_a_template(dungeon):
    gm, mira, chest = dungeon.gm, dungeon.mira, dungeon.add_container()
    rows = [{"item_key": "wishes", "disguise": {"name": "Tin band"}}, {"money": "1d100"}]
    table = dungeon.add_table(*rows, mode="each")
    watcher, path = dungeon.socket(mira), f"/loot-tables/{table['id']}/roll"
    dungeon.load_dice(11, 22, 33, 44)
    looked = [gm.post(path, {"request_id": "look"}) for _ in range(2)]
    made = [gm.post(path, {"to": inside(chest), "request_id": "make"}) for _ in range(2)]
    assert [each["money"] for each in (*looked, *made)] == [11, 11, 22, 22]
    gm.post("/grants", {"to": inside(chest), "items": looked[0]["items"], "money": looked[0]["money"]})
    assert dungeon.at(chest, mira) == [("Coins", 33), ("Tin band", 1), ("Tin band", 1)]

    fields = {"name": "Imp", "is_template": True, "bag_slots": 0, "loot_table_id": table["id"]}
    new = {
        "sheet_id": gm.post(f"{dungeon.path}/sheets", fields)["id"],
        "current_place_id": dungeon.place["id"],
    }
    for money in (33, 44):
        imp = gm.post(f"{dungeon.path}/characters", {"type": "PC", "user_id": mira.id, **new})
        assert (mira.get(f"{path_of(imp)}/wallet")["balance"], dungeon.bag(imp)) == (
            money,
            {0: ("Tin band", 1)},
        )
    gm.delete(f"/loot-tables/{table['id']}", error="table_in_use")
    watcher.assert_agrees()
    mira.assert_never_received(*RING_SECRETS, "Hoard", table["id"])
