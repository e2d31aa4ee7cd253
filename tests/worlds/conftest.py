"""Rules are tested in memory. See "Tests" in docs/contributing/architecture.md."""

import pytest

from tests.support.economy import Shop
from tests.support.memory.server import MemoryServer
from tests.support.table import Table


@pytest.fixture
def memory_server():
    with MemoryServer() as server:
        yield server


@pytest.fixture
def table(memory_server):
    return Table(memory_server)


@pytest.fixture
def shop(memory_server):
    return Shop(memory_server)
