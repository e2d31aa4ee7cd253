import pytest

from server.features.item_lists.reader import read_item_list
from tests.support.item_lists import COINS
from worlds.core.limits import Limits


class Reading:
    def __init__(self, data, coins=COINS, **limits):
        found = read_item_list(data.encode() if isinstance(data, str) else data, coins, Limits(**limits))
        self.items = {item.key: {**item.fields, "metadata": item.metadata} for item in found.items}
        self.warnings = [(warning.row, warning.message) for warning in found.warnings]

    def column(self, field):
        return [item.get(field) for item in self.items.values()]

    def assert_warns(self, *expected):
        """Each is a row and words of its message; there are no others."""
        assert [row for row, _ in self.warnings] == [row for row, _ in expected], self.warnings
        for (_, message), (_, words) in zip(self.warnings, expected, strict=True):
            assert words in message


@pytest.fixture(scope="session")
def read():
    return Reading
