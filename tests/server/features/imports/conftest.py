import pytest

from server.features.imports.reader import read_item_list
from tests.support.item_lists import COINS
from worlds.core.limits import Limits

GAPS = ("is empty throughout.", "no prices at all.")


class Reading:
    def __init__(self, data, coins=COINS, infers=False, **limits):
        found = read_item_list(
            data.encode() if isinstance(data, str) else data, coins, Limits(**limits), infers=infers
        )
        self.format = found.format
        self.items = {
            item.key: {**item.fields, **item.inferred, "metadata": item.metadata} for item in found.items
        }
        self.named = {item["display_name"]: item for item in self.items.values()}
        said = [(warning.row, warning.message) for warning in found.warnings]
        # Most lists in these tests have only the columns that they are about, so gaps are checked apart.
        self.gaps = [message for _, message in said if message.endswith(GAPS)]
        self.warnings = [warning for warning in said if not warning[1].endswith(GAPS)]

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
