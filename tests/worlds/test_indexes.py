"""An index finds exactly what its key says, also one that is skipped for most entities."""

from itertools import product

import pytest
from msgspec import structs

from worlds.core.paging import EPOCH
from worlds.core.state import World
from worlds.economy.catalogue.revising import MADE_FROM
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import CUT_ALIKE, HELD_BY, ITEM, OPENED_BY, STACKS_AT, Container, Item

PLAIN = Item(id="i", created_at=EPOCH, updated_at=EPOCH, name="Ring", type="", holder=Holder("place", "a"))
CHANGES = (
    {},
    {"holder": Holder("place", "b")},
    {"container": Container(key_item_id="key")},
    {"key_cut": "cut"},
    {"item_key": "ring"},
    {"money": 5},
    {"money": 0},
)
VERSIONS = [None, *(structs.replace(PLAIN, **change) for change in CHANGES)]


@pytest.mark.parametrize("index", [HELD_BY, OPENED_BY, CUT_ALIKE, STACKS_AT, MADE_FROM])
def test_an_item_is_found_by_its_newest_key_alone(index):
    keys = {index.key(item) for item in VERSIONS if item} - {None}
    assert keys
    for old, new in product(VERSIONS, repeat=2):
        world = World("w")
        world.set(ITEM, "i", old)
        world.set(ITEM, "i", new)
        for key in keys:
            assert list(world.lookup(index, key)) == ([new] if new and index.key(new) == key else [])
