import pytest

from tests.support.economy import Shop


@pytest.fixture
def shop(sqlite_server):
    """For rules, which are the same on any database."""
    return Shop(sqlite_server)


@pytest.fixture
def stored_shop(server):
    """For what is read from, or raced through, each database."""
    return Shop(server)
