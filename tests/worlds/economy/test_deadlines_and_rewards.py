import pytest

from tests.support.play.economy import belongings, ledger_rows, sum_rows
from tests.support.play.game import Game
from tests.support.play.table import roll_back
from worlds.core.draft import Draft
from worlds.core.limits import Limits
from worlds.economy.wallet import reward


@pytest.fixture
def game():
    """The second character's purchase, for 30 of its 100, awaits the GM."""
    game = Game()
    gm = game.gm
    place = game.do(gm, "create_place", name="Market")
    for name in ("Seller", "Buyer"):
        sheet = game.do(gm, "create_sheet", name=name, purse=100)
        game.do(gm, "create_character", sheet_id=sheet["id"], type="NPC", current_place_id=place["id"])
    seller, game.buyer = game.all("character")
    lamp = game.do(
        gm, "create_item", name="Lamp", type="tool", holder={"type": "character_bag", "id": seller.id}
    )
    listing = game.do(gm, "create_listing", item_id=lamp["id"], price=30)
    game.do(gm, "update_world", trades_need_approval=True)
    game.do(gm, "buy", listing_id=listing["id"], actor_id=game.buyer.id)
    yield game
    assert sum_rows(ledger_rows(game.rows)) == belongings(game)


def standing(game):
    (trade,), (listing,) = game.all("trade"), game.all("listing")
    return trade.status, trade.reason, listing.status, game.stored[game.buyer.sheet_id].purse


WAITING, TIMED_OUT = ("PENDING", None, "PENDING", 70), ("FAILED", "timeout", "ACTIVE", 100)


def test_a_purchase_times_out_after_a_day_even_under_a_lock(game):
    game.do(game.gm, "lock_world")
    game.pass_time(hours=23, minutes=59)
    assert standing(game) == WAITING
    for _ in range(2):
        game.pass_time(minutes=1)
        assert standing(game) == TIMED_OUT
    assert game.all("trade")[0].id not in game.world.entities


def test_undoing_a_timeout_gives_the_gm_another_day(game):
    before = game.world.seq
    game.pass_time(days=3)
    roll_back(game, before)
    game.pass_time(hours=23)
    assert standing(game) == WAITING
    game.pass_time(hours=1)
    assert standing(game) == TIMED_OUT


def test_held_money_comes_back_even_if_the_operator_has_lowered_the_limit(game):
    game.environment.limits = Limits(money=50)
    game.pass_time(days=1)
    assert standing(game) == TIMED_OUT


def test_a_reward_stops_at_what_the_wallet_takes(game):
    game.environment.limits = Limits(money=110, quantity=2)
    draft = Draft(game.world, game.gm, game.environment, None, game.environment.now())
    assert reward(draft, game.buyer, money=500, stamps=3) == (10, 2)
    assert reward(draft, game.buyer, money=500, stamps=3) == (0, 0)
    draft.discard()
