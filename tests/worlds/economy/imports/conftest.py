import pytest

from tests.support.play.game import Game


@pytest.fixture
def game():
    return Game()
