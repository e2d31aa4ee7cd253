import pytest

from server.mcp.naming import choose
from worlds.core.errors import Refusal

NAMES = ["Arrow", "Keyring", "Apple", "Apple tart", "Odo's Große Mug", "Tin mug", "剣", "{0} %s", "The"]


def meaning(wanted):
    try:
        return choose("item", wanted, NAMES, lambda name: {"id": f"id{NAMES.index(name)}", "name": name})
    except Refusal as refusal:
        return refusal.code


@pytest.mark.parametrize(
    ("wanted", "meant"),
    [
        ("id1", "Keyring"),
        ("  aPPLE ", "Apple"),
        ("an apple", "Apple"),
        ("tart", "Apple tart"),
        ("the arrows", "Arrow"),
        ("grosse mug", "Odo's Große Mug"),
        ("剣", "剣"),
        ("{0} %s", "{0} %s"),
        ("the", "The"),
        ("mug", "ambiguous_name"),
        ("key", "not_found"),
        ("golden apple", "not_found"),
        ("a", "not_found"),
    ],
)
def test_a_name_means_the_closest_fit_and_is_never_guessed(wanted, meant):
    assert meaning(wanted) == meant
