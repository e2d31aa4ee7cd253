from tests.support.play.game import Game, person
from worlds.core.projection import Scene


def test_a_crowd_costs_one_projection_for_each_vision_and_one_for_the_actor(monkeypatch):
    game = Game()
    floor = {"type": "place", "id": game.do(game.gm, "create_place", name="Square")["id"]}
    players, characters = [person(f"player {number}") for number in range(60)], []
    for number, player in enumerate(players):
        game.join(player)
        sheet = game.do(game.gm, "create_sheet", name=player.name, vision=number % 3)
        fields = {"sheet_id": sheet["id"], "user_id": player.id, "current_place_id": floor["id"]}
        characters.append(game.do(game.gm, "create_character", type="PC", **fields))
    ring = game.do(game.gm, "create_item", name="Ring", type="thing", visibility=2, holder=floor)
    screens = [game.watch(player) for player in players]
    projections, tell = [], Scene.tell
    monkeypatch.setattr(Scene, "tell", lambda *arguments: projections.append(1) or tell(*arguments))

    bag = {"type": "character_bag", "id": characters[0]["id"]}
    game.do(players[0], "transfer", item_id=ring["id"], from_=floor, to=bag)

    assert len(projections) == 3 + 1
    heard = [[list(message["changes"]) for message in screen.read()] for screen in screens]
    assert heard[0] == [["upsert"]]
    assert heard[1:] == [[] if number % 3 == 2 else [["remove"]] for number in range(1, 60)]
