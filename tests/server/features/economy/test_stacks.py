"""Stacks in the database and its ledger. The rules are in tests/worlds/economy."""

from tests.support.economy import path_of
from tests.support.table import in_bag


def test_a_stack_moves_splits_and_merges_within_the_bag(shop):
    mira = shop.mira
    full, rest = shop.grant(in_bag(mira), arrow=35)
    shop.grant(in_bag(mira), herb=1)

    def move(item_id, error=None, **body):
        return mira.post(f"/items/{item_id}/move", body, error=error)

    assert move(full["id"], to_slot=5)["moved_item_id"] == full["id"]
    part = move(full["id"], to_slot=6, quantity=8)["moved_item_id"]
    assert part != full["id"]
    assert move(part, to_slot=1)["quantity"] == 5
    assert shop.bag(mira) == {1: ("arrow", 20), 2: ("herb", 1), 5: ("arrow", 12), 6: ("arrow", 3)}
    assert move(part, to_slot=5)["moved_item_id"] == full["id"]
    mira.get(f"/items/{part}", error="not_found")
    move(full["id"], to_slot=2, error="slot_occupied")
    move(full["id"], to_slot=1, error="slot_occupied")
    move(full["id"], to_slot=5, quantity=1, error="slot_occupied")
    assert move(rest["id"], to_slot=9, quantity=23, error="insufficient_quantity")["details"]["missing"] == 3
    assert move(rest["id"], to_slot=40, error="validation_error")["details"]["field"] == "to_slot"
    shop.tobin.post(f"/items/{rest['id']}/move", {"to_slot": 9}, error="not_found")
    assert shop.bag(mira) == {1: ("arrow", 20), 2: ("herb", 1), 5: ("arrow", 15)}
    assert len(mira.list(f"{path_of(mira)}/ledger")) == 2, "tidying a bag changes nothing that is owned"
