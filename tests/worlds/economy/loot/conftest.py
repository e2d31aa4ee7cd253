import pytest

from tests.support.loot import RING, Dungeon


@pytest.fixture
def dungeon(memory_server):
    dungeon = Dungeon(memory_server)
    dungeon.define("wishes", **RING)
    return dungeon
