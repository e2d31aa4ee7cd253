from contextlib import ExitStack

import pytest

from tests.support.agents import Tools, add_agent


@pytest.fixture
def connect():
    with ExitStack() as stack:
        yield lambda agent, **options: stack.enter_context(Tools(agent, **options))


@pytest.fixture
def odo(table):
    return table.add_character("Odo", purse=100)


@pytest.fixture
def tools(table, odo, connect):
    return connect(add_agent(table, odo))
