"""The test harness: real processes, driven through the public API. The fixtures are in conftest.py."""

import pytest

pytest.register_assert_rewrite(
    "tests.support.servers", "tests.support.table", "tests.support.users", "tests.support.watchers"
)
