import pytest

from tests.support.clusters import Cluster
from tests.support.table import Table


@pytest.fixture(scope="package")
def shared_cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), "--trusted-proxy", "127.0.0.1") as cluster:
        yield cluster


@pytest.fixture
def cluster(shared_cluster):
    """Two nodes. A test may break any part: what it leaves stopped is started again."""
    yield shared_cluster
    for part in (shared_cluster.postgres, shared_cluster.redis, *shared_cluster.nodes):
        if not part.running:
            part.start()
    shared_cluster.wait_whole()
    shared_cluster.assert_no_node_met_a_bug()


@pytest.fixture
def table(cluster):
    """Its people talk to the first node."""
    return Table(cluster.nodes[0])


@pytest.fixture
def other(cluster):
    return cluster.nodes[1]
