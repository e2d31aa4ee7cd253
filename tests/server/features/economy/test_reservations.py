"""Reservations in the database and its ledger. The rules are in tests/worlds/economy."""

from tests.support.economy import amounts, path_of
from tests.support.table import in_bag
from tests.support.waiting import race


def test_a_reservation_ends_once_and_can_still_be_read(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    shop.grant(in_bag(mira), herb=9)
    stream = shop.socket(mira)
    made = shop.reserve(mira, herb=3)
    brew, results = f"{path_of(mira)}/reservations/brew", {"results": amounts(potion=1)}
    assert mira.get(brew) == made
    assert made["status"] == "active"
    assert [(lot["item_key"], lot["quantity"]) for lot in made["reserved_items"]] == [("herb", 3)]
    mira.post(f"{brew}/consume", results, error="forbidden")
    for _ in range(2):
        assert shop.gm.post(f"{brew}/consume", results)["status"] == "consumed"
    mira.post(f"{brew}/return", {}, error="reservation_closed")
    shop.reserve(mira, herb=1, error="reservation_exists")
    shop.reserve(mira, "зелье 2", herb=1)
    assert shop.has(mira) == {"herb": 5, "potion": 1}
    assert mira.get(brew)["status"] == "consumed"
    assert [each["operation_id"] for each in mira.list(f"{path_of(mira)}/reservations")] == [
        "зелье 2",
        "brew",
    ]
    assert [each["operation_id"] for each in shop.snapshot(mira)["reservations"]] == ["зелье 2"]
    mira.get(f"{path_of(mira)}/reservations/other", error="not_found")
    stream.assert_agrees()
    rows = mira.list(f"{path_of(mira)}/ledger", operation_id="brew")
    assert sorted((r["operation_type"], r["section"], r["item_key"], r["quantity_change"]) for r in rows) == [
        ("craft_result", "main", "potion", 1),
        ("factory_consumption", "factory", "herb", -3),
        ("factory_reservation", "factory", "herb", 3),
        ("factory_reservation", "main", "herb", -3),
    ]


def test_return_racing_consume_ends_one_way(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    shop.grant(in_bag(mira), herb=30)
    consumed = 0
    for number in range(10):
        shop.reserve(mira, str(number), herb=3)
        path = f"{path_of(mira)}/reservations/{number}"
        racers = [
            lambda path=path: mira.request("POST", f"{path}/return", {}),
            lambda path=path: shop.gm.request("POST", f"{path}/consume", {"results": amounts(potion=1)}),
        ]
        won, lost = sorted(race(*racers[:: (-1) ** number]), key=lambda answer: answer.status_code)
        assert (won.status_code, lost.json()["error"]) == (200, "reservation_closed")
        consumed += won.json()["status"] == "consumed"
        has = shop.has(mira)
        assert (has.get("herb", 0), has.get("potion", 0)) == (30 - 3 * consumed, consumed)
    assert shop.has(mira, "factory") == {}
    shop.assert_books_balance(mira)
