"""Shops and offers in the database, its ledger and archives. The rules are in tests/worlds/economy/trade."""

import gzip

import pytest

from tests.support.archives import but_for_ids, export, import_world, lines_of, text_of
from tests.support.economy import path_of
from tests.support.trade import RACES, Bazaar, line


@pytest.mark.parametrize("contest", RACES)
def test_a_race_has_one_winner(sqlite_server, contest):
    contest(Bazaar(sqlite_server), sqlite_server)


def busy(server):
    """Odo has bought a renamed dagger, and Mira offers Tobin some of the bolts that she got for it."""
    bazaar = Bazaar(server)
    mira = bazaar.mira
    bazaar.stock(
        line("bolt", 40), unlimited_money=False, discounts={mira.character_id: 20}, restock={"every_days": 2}
    )
    sting = mira.patch(f"/items/{bazaar.give(mira, 'dagger')['id']}", {"name": "Sting"})
    bazaar.start = bazaar.snapshot()
    bazaar.deal(mira, {"Bolt": 5}, [sting])
    (bolts,) = bazaar.snapshot(mira)["items"]
    return bazaar, bazaar.offer(mira, bazaar.tobin, (bolts, 2), ask_money=9)


def test_the_books_balance_and_a_rollback_undoes_deals_and_offers(server):
    bazaar, offer = busy(server)
    mira, tobin, offered = bazaar.mira, bazaar.tobin, bazaar.snapshot()["seq"]
    bazaar.accept(tobin, offer)
    rows = mira.list(f"{path_of(mira)}/ledger", asset="all")
    assert {(row["item_key"], row["quantity_change"], row["operation_type"]) for row in rows} >= {
        ("dagger", -1, "trade_sale"),
        ("bolt", 5, "trade_purchase"),
        (None, 82, "trade_sale"),
        ("bolt", -2, "trade_sale"),
        (None, 9, "trade_sale"),
    }
    bazaar.roll_back(offered)
    assert (bazaar.has(tobin), bazaar.accept(tobin, offer)["status"]) == ({}, "completed")
    bazaar.roll_back(bazaar.start["seq"])
    assert bazaar.snapshot() | {"seq": 0} == bazaar.start | {"seq": 0}
    for who in (mira, tobin, bazaar.odo):
        bazaar.assert_books_balance(who)
    server.assert_audit_passes()


def test_an_archive_carries_shops_and_open_offers_but_no_unsound_one(sqlite_server):
    bazaar, _ = busy(sqlite_server)
    archive, gm = export(bazaar), bazaar.gm
    copy_id = import_world(gm, archive)["id"]
    for name in ("shops", "stock", "offers"):
        assert bazaar.snapshot()[name]
        assert but_for_ids(gm.snapshot(copy_id)[name], copy_id) == but_for_ids(
            bazaar.snapshot()[name], bazaar.id
        )
    for kind, fault, complaint in (
        ("shop", {"character_id": bazaar.mira.character_id}, "escrow"),
        ("shop", {"restocked_on": "soon"}, "no date"),
        ("shop", {"discounts": {bazaar.mira.character_id: 101}}, "discount"),
        ("ware", {"item_key": "unicorn"}, "ware"),
        ("offer", {"sides": []}, "two characters"),
        ("offer", {"place_id": bazaar.id}, "not there"),
    ):
        lines = lines_of(archive)
        next(each for each in lines if each.get("kind") == kind)["entity"].update(fault)
        assert complaint in import_world(gm, gzip.compress(text_of(lines).encode()), status=422)["message"]
