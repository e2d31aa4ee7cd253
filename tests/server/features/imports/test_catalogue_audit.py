import pytest
from msgspec import structs

from tests.support.play.game import Game
from worlds.admin.invariants.registry import structural_faults


@pytest.mark.parametrize(
    ("kind", "damage", "fault"),
    [
        ("item", {"item_key": "gone"}, "a key that the catalogue lacks"),
        ("item", {"quantity": 6}, "a larger stack"),
        ("item_definition", {"item_key": "other"}, "cannot be found by its key"),
        ("item_definition", {"max_stack_size": 0}, "a stack size of 0"),
        ("classifier", {"code": "other"}, "cannot be found by its code"),
    ],
)
def test_the_audit_finds_what_disagrees_with_the_catalogue(kind, damage, fault):
    game = Game()
    game.do(game.gm, "create_item_definition", item_key="oil", display_name="Oil", max_stack_size=5)
    game.do(
        game.gm,
        "grant",
        to={"type": "world", "id": game.world.id},
        items=[{"item_key": "oil", "quantity": 5}],
    )
    assert list(structural_faults(game.world, game.world.entities)) == []
    game.world.add([structs.replace(game.any(kind), **damage)])
    assert fault in "\n".join(structural_faults(game.world, game.world.entities))
