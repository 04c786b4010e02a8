from contextlib import closing

import pytest

from fmea_graph.store import open_store


@pytest.fixture
def neo4j_store(neo4j_server):
    with closing(open_store(neo4j_server.uri)) as store:
        yield store
