"""The cost of a question follows its answer: asserted on Neo4j's plans and counts, not by time."""

import pytest

from fmea_graph.model.ids import Kind
from fmea_graph.store.cypher import statement, statements_in
from tests.store import graphs
from tests.store.graphs import LINE, WEAR, uid, write

NAMES = {"label": "Line", "type": "CAUSES", "types": "CAUSES|FEEDS"}
PARAMETERS = {
    **dict.fromkeys(["header", "format", "after", "before", "size", "base", "change"], 1),
    **dict.fromkeys(["reserved", "last"], 1),
    **dict.fromkeys(["uids", "lookups"], (WEAR,)),
    "rows": [[WEAR, LINE, LINE, 1]],
}
# These concern all that is ours, or find nothing.
UNKEYED = {"await_indexes", "clear", "create_nodes", "find_strays", "upgrade"}
UNKEYED |= {"stage_nodes", "adopt_nodes", "sweep"}


def steps(plan):
    yield plan
    for child in plan.get("children", ()):
        yield from steps(child)


def summary(server, text, **parameters):
    with server.driver.session(database=server.database) as session:
        return session.run(text, parameters).consume()


@pytest.fixture
def ladder(neo4j_server, neo4j_store):
    write(neo4j_store, graphs.ladder(levels=20, width=4))
    neo4j_server.run("CALL db.prepareForReplanning()")
    return neo4j_server


def test_keyed_statements_seek_an_index_and_scan_nothing(ladder):
    for name in sorted(set(statements_in("store")) - UNKEYED):
        rows = {"update_nodes": [[WEAR, {}]], "create_links": [[WEAR, LINE, None]]}
        rows = {"rows": rows[name]} if name in rows else {}
        text = "EXPLAIN " + statement(f"store/{name}", **NAMES)
        plan = summary(ladder, text, **PARAMETERS | rows).plan
        operators = [step["operatorType"] for step in steps(plan)]
        assert any("Seek" in operator for operator in operators), (name, operators)
        assert not any("Scan" in operator for operator in operators), (name, operators)


@pytest.mark.parametrize(("name", "start"), [("reach_along", 1), ("reach_against", 84)])
def test_a_traversal_visits_each_node_once(ladder, name, start):
    text = statement(f"store/{name}")
    plan = summary(ladder, f"EXPLAIN {text}", uids=[WEAR]).plan
    assert any("VarLengthExpand(Pruning,BFS" in step["operatorType"] for step in steps(plan))

    profile = summary(ladder, f"PROFILE {text}", uids=[uid(Kind.FAILURE, start)]).profile
    nodes, relationships = 404, 640
    assert sum(step["dbHits"] for step in steps(profile)) < 5 * (nodes + relationships)
