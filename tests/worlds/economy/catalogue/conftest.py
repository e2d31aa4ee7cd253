import pytest

from tests.support.table import in_bag


class Catalogue:
    """The GM's side of one world's catalogue."""

    def __init__(self, table):
        self.table, self.gm = table, table.gm
        self.path = f"{table.path}/item-definitions"

    def define(self, key, error=None, **fields):
        body = {"item_key": key, "display_name": key.title(), **fields}
        return self.gm.post(self.path, body, **({"error": error} if error else {"status": 201}))

    def replace(self, key, error=None, **fields):
        return self.gm.put(f"{self.path}/{key}", {"display_name": key.title(), **fields}, error=error)

    def classify(self, code, *codes, error=None):
        body = {"entries": [{"code": each} for each in codes]}
        return self.gm.put(f"{self.table.path}/classifiers/{code}", body, error=error)

    def grant(self, key, to=None, error=None, **fields):
        body = {"to": to or in_bag(self.table.mira), "items": [{"item_key": key, "quantity": 1, **fields}]}
        return self.gm.post("/grants", body, error=error)

    def details(self, user, *items, error=None, **params):
        return user.post(f"{self.table.path}/items/details", {"items": items}, params=params, error=error)


@pytest.fixture
def catalogue(table):
    return Catalogue(table)
