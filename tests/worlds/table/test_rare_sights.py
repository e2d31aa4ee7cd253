"""Cases that random play meets too seldom to be relied on for."""

from tests.support.play.game import Game, person
from tests.support.play.referee import Referee
from worlds.core.seats import Actor


def seat(game, player, place, vision):
    sheet = game.do(game.gm, "create_sheet", name=game.name(), vision=vision)
    fields = {"sheet_id": sheet["id"], "user_id": player.id, "current_place_id": place["id"]}
    return game.do(game.gm, "create_character", type="PC", **fields)


def test_sharper_eyes_find_what_is_in_their_own_pouch_beside_a_sharper_companion():
    game, player = Game(), person("wren")
    game.join(player)
    place = game.do(game.gm, "create_place", name="Camp")
    seat(game, player, place, vision=0)
    dull = seat(game, player, place, vision=9)
    bag = {"type": "character_bag", "id": dull["id"]}
    pouch = game.do(
        game.gm, "create_item", name="Pouch", type="container", container={"is_open": True}, holder=bag
    )
    pin = game.do(
        game.gm,
        "create_item",
        name="Pin",
        type="thing",
        visibility=6,
        holder={"type": "item", "id": pouch["id"]},
    )
    screen = Referee(game).states[player]
    for vision, noticed in ((5, True), (6, False)):
        game.do(game.gm, "update_sheet", sheet_id=dull["sheet_id"], vision=vision)
        assert (pin["id"] in screen["items"]) == noticed


def test_renaming_a_thing_while_hiding_it_does_not_tell_the_new_name():
    game, player = Game(), person("wren")
    game.join(player)
    place = game.do(game.gm, "create_place", name="Old well")
    screen = game.watch(player)
    game.do(game.gm, "update_place", place_id=place["id"], name="Cultists' door", hidden=True)
    assert [message["data"] for message in screen.read()] == [{"place_id": place["id"], "name": "Old well"}]


def test_an_agent_that_may_not_read_gets_no_secret_by_changing_something():
    game = Game()
    place = game.do(game.gm, "create_place", name="Camp", gm_notes="SECRET")
    sheet = game.do(game.gm, "create_sheet", name="Odo", gm_notes="SECRET")
    lid = {"key_item_id": game.do(game.gm, "create_item", name="Key", type="key")["id"]}
    chest = game.do(game.gm, "create_item", name="Chest", type="container", container=lid, gm_notes="SECRET")
    for scopes, may_know in [(["write"], False), (["read", "write"], True)]:
        agent = Actor("agent", game.do(game.gm, "create_agent", name="Scribe", scopes=scopes)["id"], "Scribe")
        answers = [
            game.do(agent, "update_place", place_id=place["id"]),
            game.do(agent, "update_sheet", sheet_id=sheet["id"]),
            game.do(agent, "duplicate_sheet", sheet_id=sheet["id"]),
            game.do(agent, "update_item", item_id=chest["id"]),
        ]
        assert ["SECRET" in str(answer) for answer in answers] == [may_know] * 4
        assert ("key_item_id" in answers[-1]["container"]) == may_know
