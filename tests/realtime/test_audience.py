import json

import pytest
from websockets.extensions.permessage_deflate import PerMessageDeflate
from websockets.frames import Opcode
from websockets.protocol import Protocol, Side

from realtime import messages
from realtime.audience import sight_for_stream
from realtime.snapshots import Snapshots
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
    projections, project = [], Scene._patch
    monkeypatch.setattr(Scene, "_patch", lambda *arguments: projections.append(1) or project(*arguments))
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


def test_a_joining_crowd_shares_the_views_and_the_compression_of_its_snapshots(monkeypatch):
    game = Game()
    floor = {"type": "place", "id": game.do(game.gm, "create_place", name="Square")["id"]}
    people = [person(f"player {number}") for number in range(20)]
    for player in people:
        game.join(player)
        sheet = game.do(game.gm, "create_sheet", name=player.name)
        fields = {"sheet_id": sheet["id"], "user_id": player.id, "current_place_id": floor["id"]}
        bag = {"type": "character_bag", "id": game.do(game.gm, "create_character", type="PC", **fields)["id"]}
        for holder in (bag, *[floor] * 30):
            game.do(game.gm, "create_item", name="Stone", type="thing", holder=holder)
    snapshots, compressed, deflate = Snapshots(game.world), [], messages.deflate
    monkeypatch.setattr(
        messages, "deflate", lambda text, bits: compressed.append(text) or deflate(text, bits)
    )
    for player in people:
        message = snapshots.message_for(sight_for_stream(game.world, player.id))
        assert json.loads(message.json)["data"] == game.snapshot(player)
        for in_parts in (False, True):
            client = Protocol(Side.CLIENT, max_size=None)
            client.extensions = [PerMessageDeflate(True, True, 15, 15)]
            client.receive_data(messages.socket_framing(15, in_parts)(message))
            frames = [frame for frame in client.events_received() if frame.opcode is not Opcode.PING]
            assert b"".join(frame.data for frame in frames) == message.json
            assert sum(frame.fin for frame in frames) > 2 if in_parts else frames[-1].fin
    assert sum(map(len, compressed)) < len(people) * len(message.json) / 4
