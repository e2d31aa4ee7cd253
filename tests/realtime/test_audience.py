import pytest

from tests.support.play.game import Game, person
from worlds.core.projection import Scene


def projections_for_taking_a_ring(monkeypatch, players, places, visions):
    """Returns how many were made, and the parts of the patch that each player got."""
    game = Game()
    floors = [
        {"type": "place", "id": game.do(game.gm, "create_place", name="Square")["id"]} for _ in range(places)
    ]
    people, characters = [person(f"player {number}") for number in range(players)], []
    for number, player in enumerate(people):
        game.join(player)
        sheet = game.do(game.gm, "create_sheet", name=player.name, vision=number % visions)
        fields = {
            "sheet_id": sheet["id"],
            "user_id": player.id,
            "current_place_id": floors[number % places]["id"],
        }
        characters.append(game.do(game.gm, "create_character", type="PC", **fields))
    ring = game.do(game.gm, "create_item", name="Ring", type="thing", visibility=2, holder=floors[0])
    screens = [game.watch(player) for player in people]
    projections, project = [], Scene.project
    monkeypatch.setattr(Scene, "project", lambda *arguments: projections.append(1) or project(*arguments))
    bag = {"type": "character_bag", "id": characters[0]["id"]}
    game.do(people[0], "transfer", item_id=ring["id"], from_=floors[0], to=bag)
    return len(projections), [[list(message["changes"]) for message in screen.read()] for screen in screens]


def test_a_crowd_costs_one_projection_for_each_vision_and_one_for_the_actor(monkeypatch):
    projections, heard = projections_for_taking_a_ring(monkeypatch, players=60, places=1, visions=3)
    assert projections == 3 + 1
    assert heard[0] == [["upsert"]]
    assert heard[1:] == [[] if number % 3 == 2 else [["remove"]] for number in range(1, 60)]


@pytest.mark.parametrize("places", [5, 30])
def test_the_people_in_other_places_cost_one_projection_together(monkeypatch, places):
    projections, heard = projections_for_taking_a_ring(monkeypatch, players=60, places=places, visions=1)
    assert projections == 1 + 1 + 1
    assert heard[1:] == [[] if number % places else [["remove"]] for number in range(1, 60)]
