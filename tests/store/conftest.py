import sys
from contextlib import closing
from importlib.util import find_spec

import pytest

from fmea_graph.store import open_store
from tests.support.neo4j_servers import unavailable


@pytest.fixture
def neo4j_store(neo4j_server):
    with closing(open_store(neo4j_server.uri)) as store:
        yield store


@pytest.fixture
def sensor(kb, examples):
    """The wheel speed sensor's four levels, as the project `abs`."""
    kb.import_files(sorted((examples / "wheel-speed-sensor").glob("*.csv")), project="abs")
    return kb.project("abs")


@pytest.fixture
def cypher_engine(location):
    if "://" not in location and sys.version_info < (3, 12):
        pytest.skip("Cypher on a file needs Python 3.12; .ci/run tests it under the newest")
    if "://" not in location and find_spec("grafeo") is None:
        unavailable("the query extra is not installed")
