"""Both stores answer as a dict and networkx do, and so alike, after every random change."""

from concurrent.futures import ThreadPoolExecutor
from random import Random

import networkx
import pytest

from fmea_graph.model.changes import Past
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INWARD, link_properties, links_of
from fmea_graph.model.nodes import NODE_TYPES, Failure, Item, Project, Source
from tests.store.graphs import write
from tests.store.random_graphs import PROJECTS, RandomGraph

ARROWS = {Link.CAUSES, Link.SHOWS_AS, Link.RESULTS_IN, Link.FEEDS}


def edges(nodes):
    for node in nodes.values():
        for link, other in links_of(node):
            if other in nodes:
                ends = (other, node.id) if link in INWARD else (node.id, other)
                yield *ends, link, link_properties(node, link, other)


def check_finding(reader, nodes, random):
    ordered = [nodes[node_id] for node_id in sorted(nodes)]
    assert reader.get(nodes) == nodes
    project, kind = random.choice(PROJECTS), random.choice(NODE_TYPES)
    own = [n for n in ordered if type(n) is kind and (kind is Project or n.project == project)]
    assert reader.all(project, kind) == own
    assert reader.count(project, kind) == len(own)
    keys = {"leak", "裂纹", "unknown"}
    assert reader.named(project, kind, keys) == [node for node in own if node.key in keys]
    links, others = random.sample(list(Link), 5), random.sample(sorted(nodes), 20)
    holders = [n for n in ordered if any(k in links and o in others for k, o in links_of(n))]
    assert reader.linking_to(links, others) == holders


def check_reach(reader, nodes, random):
    net = networkx.DiGraph((start, end) for start, end, link, _ in edges(nodes) if link in ARROWS)
    net.add_nodes_from(nodes)
    for direction, onward in (("up", networkx.descendants), ("down", networkx.ancestors)):
        starts = random.sample(sorted(nodes), random.choice([1, 3, 25]))
        reached = set(starts).union(*(onward(net, start) for start in starts))
        assert reader.reach(starts, direction) == {node_id: nodes[node_id] for node_id in reached}


@pytest.mark.long
@pytest.mark.on_each_version
@pytest.mark.parametrize("seed", range(3))
def test_every_answer(store, seed):
    random = Random(seed)
    graph = RandomGraph(random)
    changes, past = [write(store, *graph.first_step()).change], []
    for _ in range(30):
        applied = write(store, *graph.step())
        changes.append(applied.change)
        past += [Past(applied.change.number, *was) for was in sorted(applied.before.items())]
        with store.read() as reader:
            check_finding(reader, graph.nodes, random)
            check_reach(reader, graph.nodes, random)
            asked, after = random.sample(sorted(graph.nodes), 20), random.randrange(len(changes))
            assert reader.changes(after) == changes[after:]
            assert reader.past_in(after) == [was for was in past if was.change == after]
            expected = [was for was in past if was.id in asked and was.change > after]
            assert reader.past_of(asked, after) == expected
            first = [p for n, p in enumerate(expected) if all(p.id != q.id for q in expected[:n])]
            assert reader.first_past_of(asked, after) == first


@pytest.mark.parametrize("seed", range(2))
def test_a_read_of_neo4j_keeps_its_state_through_later_changes(neo4j_store, seed):
    random = Random(seed)
    graph = RandomGraph(random)
    write(neo4j_store, *graph.first_step())
    with ThreadPoolExecutor() as pool:
        for _ in range(4):
            with neo4j_store.read() as reader:
                then, revision = dict(graph.nodes), reader.revision()
                for _ in range(5):
                    pool.submit(write, neo4j_store, *graph.step()).result(60)
                    for check in random.sample([check_finding, check_reach], 2):
                        check(reader, then, random)
                    assert reader.changes()[-1].number == reader.revision() == revision


@pytest.mark.long
@pytest.mark.on_each_version
def test_neo4j_holds_exactly_the_links_and_roles(neo4j_server, neo4j_store):
    graph = RandomGraph(Random(7))
    write(neo4j_store, *graph.first_step())
    for _ in range(60):
        write(neo4j_store, *graph.step())
        expected = [(a, b, link.name, carried) for a, b, link, carried in edges(graph.nodes)]
        for node in graph.nodes.values():
            if type(node) is Source:
                expected.append((node.project, node.id, "HAS_SOURCE", {}))
            elif type(node) is Item and node.parent is None:
                expected.append((node.project, node.id, "HAS_ITEM", {}))
        stored = neo4j_server.run("MATCH (a)-[r]->(b) RETURN a.uid, b.uid, type(r), properties(r)")
        assert sorted(tuple(row.values()) for row in stored) == sorted(expected)

        roles = {n.id: {"FmeaGraph", "Failure"} for n in graph.nodes.values() if type(n) is Failure}
        for start, end, name, _ in expected:
            if name == "CAUSES":
                roles[start].add("Cause")
            elif name in ("SHOWS_AS", "RESULTS_IN"):
                roles[end].add("FailureMode" if name == "SHOWS_AS" else "Effect")
        labelled = neo4j_server.run("MATCH (f:Failure) RETURN f.uid AS uid, labels(f) AS labels")
        assert {row["uid"]: set(row["labels"]) for row in labelled} == roles
