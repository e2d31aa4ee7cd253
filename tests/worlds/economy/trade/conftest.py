import pytest

from tests.support.trade import Bazaar


@pytest.fixture
def bazaar(memory_server):
    return Bazaar(memory_server)
