import pytest

from tests.support.arena import Ring
from tests.support.staged import StagedServer


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def staged(request, tmp_path_factory):
    database = request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None
    with StagedServer(tmp_path_factory.mktemp("staged"), database) as server:
        yield server
        server.assert_audit_passes()


@pytest.fixture
def ring(staged):
    staged.stage.dice.seed(1)
    return Ring(staged, prizes=[{"item_key": "potion", "weight": 3}, {"item_key": "helm"}])
