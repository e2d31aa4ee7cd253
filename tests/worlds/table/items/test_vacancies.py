"""Many arrivals at one holder end up where single ones would, and each costs the same."""

import random
import sys

import pytest

from tests.support.play.game import Game
from worlds.table.items import room


class Yard:
    def __init__(self, seed=0):
        self.game = game = Game(seed)
        self.do = lambda name, /, **fields: game.do(game.gm, name, **fields)
        self.floor = {"type": "place", "id": self.do("create_place", name="Yard")["id"]}
        sheet = self.do("create_sheet", name="Mule", bag_slots=10_000)
        mule = self.do(
            "create_character", sheet_id=sheet["id"], type="NPC", current_place_id=self.floor["id"]
        )
        self.bag = {"type": "character_bag", "id": mule["id"]}
        for key, size in (("arrow", 3), ("nail", 2), ("crate", 1)):
            self.do("create_item_definition", item_key=key, display_name=key, max_stack_size=size)

    def box(self, holder):
        box = self.do("create_item", name="Box", type="container", holder=holder)
        return {"type": "item", "id": box["id"]}

    def grant(self, to, key, quantity):
        self.do("grant", to=to, items=[{"item_key": key, "quantity": quantity}])

    def spill(self, box):
        self.do("delete_item", item_id=box["id"], contents="spill")

    def take_all(self, box):
        self.do("update_item", item_id=box["id"], container={"is_open": True})
        self.do("take_all", actor_id=self.bag["id"], **{"from": box})

    def items(self):
        return [each for each in self.game.world.entities.values() if hasattr(each, "holder")]


def shuffle_things_about(seed):
    yard, chance = Yard(seed), random.Random(seed)
    spots = [yard.floor, yard.bag]
    for _ in range(12):
        box = yard.box(chance.choice(spots))
        for spot in (box, box, box, *spots):
            yard.grant(spot, chance.choice(["arrow", "nail", "crate"]), chance.randint(1, 8))
            yard.do("create_item", money=chance.randint(1, 9), holder=spot, visibility=chance.choice([5, 10]))
        loose = [each for each in yard.items() if each.holder.type != "item" and not each.container]
        yard.do("duplicate_item", item_id=chance.choice(loose).id, count=2)
        moves = [
            {"item_id": each.id, "from": {"type": each.holder.type, "id": each.holder.id}}
            | {"to": chance.choice([*spots, box]), "quantity": chance.randint(1, each.quantity)}
            for each in chance.sample(loose, 4)
        ]
        yard.game.run(yard.game.gm, "transfer_batch", transfers=moves)
        yard.spill(box)
    return yard.items()


@pytest.mark.parametrize("seed", range(8))
def test_things_land_as_if_the_holder_were_searched_for_each(monkeypatch, seed):
    monkeypatch.setattr(room, "CROWDED", 10**9)
    searched = shuffle_things_about(seed)
    monkeypatch.setattr(room, "CROWDED", 0)
    assert shuffle_things_about(seed) == searched
    assert len(searched) > 50


def lines_run(work, *arguments):
    lines = 0

    def count(*_):
        nonlocal lines
        lines += 1
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        work(*arguments)
    finally:
        sys.settrace(before)
    return lines


@pytest.mark.parametrize(("spot", "key", "size"), [("floor", "nail", 2), ("bag", "crate", 1)])
def test_spilling_four_times_as_much_costs_about_four_times_as_much(spot, key, size):
    def cost(stacks):
        yard = Yard()
        box = yard.box(getattr(yard, spot))
        yard.grant(box, key, size * stacks)
        yard.grant(getattr(yard, spot), key, 1)
        return lines_run(yard.spill, box)

    assert cost(800) < 4.5 * cost(200)


@pytest.mark.parametrize("taken", [False, True])
def test_arriving_among_as_many_stacks_with_room_costs_no_more_for_each(taken):
    def cost(count):
        yard = Yard()
        box = yard.box(yard.floor)
        for spot in (box, yard.bag if taken else yard.floor):
            yard.grant(spot, "arrow", 1)
            [first] = [each for each in yard.items() if each.holder.id == spot["id"] and not each.container]
            yard.do("duplicate_item", item_id=first.id, count=count - 1)
        assert len(yard.items()) == 2 * count + 1
        lines = lines_run(yard.take_all if taken else yard.spill, box)
        assert len([each for each in yard.items() if not each.container]) == count
        return lines

    assert cost(400) < 4.5 * cost(100)
