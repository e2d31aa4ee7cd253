import shutil

import pytest

from tests.server.ops.audit.test_check import edit, faults_after
from tests.support.economy import Shop, path_of
from tests.support.servers import Server
from tests.support.table import in_bag


@pytest.fixture(scope="module")
def traded(tmp_path_factory):
    """The data folder of a stopped server, with a reservation and a pending trade."""
    with Server(tmp_path_factory.mktemp("books")) as server:
        shop = Shop(server)
        shop.gm.patch(shop.path, {"trades_need_approval": True})
        arrows, _ = shop.grant(in_bag(shop.mira), arrow=12, herb=3)
        shop.reserve(shop.mira, herb=2)
        shop.buy(shop.tobin, shop.sell(shop.mira, arrows, 300))
        shop.gm.delete(path_of(shop.add_character("Gone", purse=5)))
    return server.data


@pytest.fixture
def data(traded, tmp_path):
    return shutil.copytree(traded, tmp_path / "data")


async def test_sound_books_have_no_faults(data):
    assert await faults_after(data, "SELECT 1") == ""


@pytest.mark.parametrize(
    ("sql", "fault"),
    [
        (
            "DELETE FROM ledger WHERE section = 'factory'",
            "ledger sums to 0 of an item in factory, where it has 2",
        ),
        (
            "DELETE FROM ledger WHERE quantity_change = 300",
            "ledger sums to 0 money in trade, where it has 300",
        ),
        ("DELETE FROM ledger WHERE quantity_change = -5", "ledger sums to 5 money in main, where it has 0"),
        ("UPDATE ledger SET readers = 2 WHERE item_key = 'herb'", "ledger as its player reads it sums to 0"),
        (
            "INSERT INTO daily_totals "
            "SELECT world_id, character_id, 2, at, CAST('[]' AS BLOB) FROM ledger LIMIT 1",
            "that is not the sum of its rows",
        ),
        (edit("purse", -1) + " WHERE kind = 'sheet'", "has less than no money"),
        (edit("price", 299) + " WHERE kind = 'trade'", "no listing is held for it on those terms"),
        (edit("buyer_id", "'nobody'") + " WHERE kind = 'trade'", "has no buyer to give it back to"),
        ("DELETE FROM entities WHERE kind = 'trade'", "is held, but no purchase of it is pending"),
        (
            "DELETE FROM entities WHERE kind = 'reservation'",
            "is in escrow, but is neither reserved nor listed",
        ),
        (edit("quantity", 7) + " WHERE kind = 'item'", "its item is not in its seller's escrow"),
        (edit("quantity", 7) + " WHERE kind = 'item'", "is active, but its items are not in escrow"),
    ],
)
async def test_the_audit_names_what_is_wrong_with_the_books(data, sql, fault):
    assert fault in await faults_after(data, sql)
