import os
from contextlib import ExitStack

import pytest

from tests.support.processes import ROOT, Process
from tests.support.servers import Server
from tests.support.services import Postgres, Redis
from tests.support.table import Table
from tests.support.watchers import open_watchers

E2E = ROOT / "tests" / "e2e"
DATABASES = ["sqlite", "postgres"]
# Every server keeps its files in a temporary folder, so whatever fixture starts one leads to one of these.
SERVER_FIXTURES = {"tmp_path_factory", "server", "database", "postgres", "redis"}


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as service:
        yield service


@pytest.fixture(scope="session")
def redis():
    with Redis() as service:
        yield service


@pytest.fixture(scope="session")
def sqlite_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("sqlite")) as server:
        yield server


@pytest.fixture(scope="session")
def postgres_server(tmp_path_factory, postgres):
    with Server(tmp_path_factory.mktemp("postgres"), database=postgres.new_database()) as server:
        yield server


@pytest.fixture(scope="session", params=DATABASES)
def server(request):
    """The shared server, once on each database. Never stop it: use `start_server` for that."""
    return request.getfixturevalue(f"{request.param}_server")


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    """A shared `--demo` server. Leave its world much as you found it."""
    with Server(tmp_path_factory.mktemp("demo"), "--demo") as server:
        yield server


@pytest.fixture
def table(server):
    return Table(server)


@pytest.fixture
def sqlite_table(sqlite_server):
    """For a test whose subject never reaches the database."""
    return Table(sqlite_server)


@pytest.fixture(params=DATABASES)
def database(request):
    """What to pass as `start_server(database=…)`: None for SQLite, then the URL of an empty PostgreSQL."""
    return request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None


@pytest.fixture
def start_server(tmp_path_factory):
    """Starts servers of the test's own, with the arguments of `Server`, and stops them afterwards."""
    with ExitStack() as servers:
        yield lambda *flags, **options: servers.enter_context(
            Server(tmp_path_factory.mktemp("server"), *flags, **options)
        )


class NoSharedData(pytest.skip.Exception):
    """The one skip that CI allows."""


@pytest.fixture(scope="session")
def shared_data():
    """Gives the path of a file in ../shared/data, which is not ours to ship, or skips the test without it."""

    def path_of(name):
        path = ROOT.parent / "shared" / "data" / name
        if not path.exists():
            raise NoSharedData(f"{name} is not in {path.parent}")
        return path

    return path_of


@pytest.fixture(scope="session")
def srd_equipment_path(shared_data):
    """237 real items."""
    return shared_data("5e-SRD-Equipment.json")


@pytest.fixture(autouse=True)
def _close_streams():
    earlier = list(open_watchers)
    yield
    with ExitStack() as closing:
        for watcher in open_watchers:
            if watcher not in earlier:
                closing.callback(watcher.close)


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="Run only the tests that need no server or browser."
    )


def pytest_ignore_collect(collection_path, config):
    return True if config.getoption("quick") and collection_path == E2E else None


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not _is_quick(item)])
        items[:] = filter(_is_quick, items)


def _is_quick(item):
    # A fixture that is run once for each database asks for its server by name, which pytest cannot foresee.
    parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
    on_a_database = any(isinstance(each, str) and each in DATABASES for each in parameters)
    return not (on_a_database or SERVER_FIXTURES & set(item.fixturenames) or item.path.is_relative_to(E2E))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Keeps --quick true in every run: a test that it would choose cannot start a server."""

    def refuse(*_, **__):
        pytest.fail("--quick would run this test, but it starts a server. Use `start_server` or `tmp_path`.")

    with pytest.MonkeyPatch.context() as patch:
        if _is_quick(item):
            patch.setattr(Process, "__init__", refuse)
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if not (call.excinfo and call.excinfo.errisinstance(NoSharedData)):
        _fail_a_skip_in_ci(report)
    if report.failed:
        fixtures = getattr(item, "funcargs", {}).values()
        for server in {getattr(fixture, "server", fixture) for fixture in fixtures if _has_server(fixture)}:
            report.sections.append((f"End of the log of {server.url}", server.log[-4000:]))
    return report


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    report = yield
    _fail_a_skip_in_ci(report)
    return report


def _has_server(fixture):
    return isinstance(fixture.server if isinstance(fixture, Table) else fixture, Server)


def _fail_a_skip_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI: {report.longrepr}"
