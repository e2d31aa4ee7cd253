import pytest

from tests.support.play.catalogue import import_list
from tests.support.play.game import Game
from tests.support.play.table import roll_back
from worlds.core.limits import Limits


@pytest.fixture
def game():
    return Game()


def definitions(game):
    return {each["item_key"]: each for each in game.snapshot(game.gm)["item_definitions"]}


def counts(result):
    return result.body["created"], result.body["updated"], result.body["unchanged"]


def test_a_list_changes_only_what_it_has_columns_for(game):
    own = {"max_stack_size": 20, "translations": {"fr": {"name": "Huile"}}, "description": "Burns."}
    game.do(
        game.gm,
        "create_item_definition",
        item_key="oil",
        display_name="Oil",
        weight=1,
        metadata={"mine": 1},
        **own,
    )
    assert counts(
        import_list(game, "Name,Cost,Weight,Stackable,Shop\nOil,ask,,yes,Smith\nRope,1 gp,,,\n")
    ) == (1, 1, 0)
    oil = definitions(game)["oil"]
    assert (oil["max_stack_size"], oil["description"], oil["weight"]) == (20, "Burns.", None)
    assert oil["translations"]["fr"]["name"] == "Huile"
    assert oil["metadata"] == {"mine": 1, "Cost": "ask", "Shop": "Smith"}

    assert counts(import_list(game, "Shop,Name,Cost\nSmith,Oil,ask\n")) == (0, 0, 1)
    assert counts(import_list(game, "Name,Cost\nOil,1 sp\n")) == (0, 1, 0)
    assert definitions(game)["oil"]["metadata"] == {"mine": 1, "Shop": "Smith"}
    assert definitions(game).keys() == {"oil", "rope"}


def test_a_row_that_the_catalogue_refuses_is_skipped_aloud(game):
    result = import_list(game, "Name,Cost,Stackable,Max stack\nOdd,1 gp,no,5\nArrow,1 gp,yes,\n")
    assert counts(result) == (1, 0, 0)
    assert [(each["row"], "skipped" in each["message"]) for each in result.body["warnings"]] == [(2, True)]
    assert definitions(game)["arrow"]["max_stack_size"] == 99


def test_an_import_is_one_step_of_history(game):
    before = game.world.seq
    assert len(import_list(game, "Name\nRope\nOil\n").entries) == 1
    roll_back(game, before)
    assert definitions(game) == {}


def test_a_list_that_would_overfill_the_world_is_refused_whole_and_a_dry_run_says_so():
    game = Game(limits=Limits(world_entities=10))
    for dry_run in (True, False):
        assert import_list(game, "\n".join(["Name", *"abcdefghij"]), dry_run=dry_run).error == "limit_reached"
    assert definitions(game) == {}


def test_prices_are_read_in_the_worlds_own_coins(game):
    assert game.run(game.gm, "update_world", coins={"crown": 240, "shilling": 12}).error == "validation_error"
    game.do(game.gm, "update_world", coins={"crown": 240, "shilling": 12, "penny": 1})
    import_list(game, "Name,Price\nBoots,1 crown 2 shillings\n")
    assert definitions(game)["boots"]["price"] == 264
