"""Scans all of our nodes in Neo4j, and writes the repairs back."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.errors import StoreError
from fmea_graph.model.kinds import Link
from fmea_graph.store.batches import batches
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.neo4j.audit.classifying import Classified
from fmea_graph.store.neo4j.audit.comparing import compare, own_labels
from fmea_graph.store.neo4j.audit.damage_messages import DISOWNED, damage_in
from fmea_graph.store.neo4j.audit.raw_nodes import Found, FoundLink
from fmea_graph.store.neo4j.connection import Session, Statements, code_of
from fmea_graph.store.neo4j.creating import NodeMaker
from fmea_graph.store.neo4j.graph_edit import GraphWriter
from fmea_graph.store.neo4j.locks import WRITE_SECONDS, Locks
from fmea_graph.store.property_graph import Containment
from fmea_graph.store.scan import Damage, Scan

_TYPES = "|".join(link.name for link in (*Link, *Containment))
_TRIES = 2


def scan_without_locks(session: Session) -> Scan | None:
    """None if others kept writing meanwhile, since half a change would look like damage."""
    for _ in range(_TRIES):
        before = _stamp(session)
        try:
            with session.transaction(WRITE_SECONDS, read_only=True) as transaction:
                graph = scanned(transaction)
        except StoreError as error:
            if "EntityNotFound" not in code_of(error):
                raise
        else:
            # The first reading brings the bookmark of any commit that the scan may have seen.
            if _stamp(session) == before == _stamp(session):
                return with_damage(graph, session)
    return None


def scanned(transaction: Statements) -> Classified:
    found = _scan(transaction, "scan")
    graph = Classified(found, transaction.location)
    if lost := sorted(graph.scan.lost):
        more = _scan(transaction, "scan_unlabelled", uids=lost, ids=list(map(ids.public, lost)))
        graph = Classified(found + more, transaction.location) if more else graph
    return graph


def with_damage(graph: Classified, session: Session) -> Scan:
    scan = graph.scan
    if scan.changes:
        scan.damage += damage_in(graph, compare(graph.placed, scan))
        scan.damage += [Damage(None, f"The index {n} is missing.") for n in _dropped(session)]
    return scan


def write_repaired(locks: Locks, graph: Classified, repaired: Scan) -> None:
    """In the transaction that `graph` was read in."""

    def send(name: str, rows: Iterable[Any]) -> None:
        for batch in batches(rows):
            locks.transaction.rows(statement(f"audit/{name}"), rows=batch)

    differences = compare(graph.placed, repaired)
    send("set_nodes", ([s.element, sorted(own_labels(s)), [DISOWNED], {}] for s in graph.strangers))
    send("set_nodes", (list(fix[1:]) for fix in differences.wrong))
    send("set_links", ([fix.link.element, fix.properties] for fix in differences.wrong_links))
    send("delete_links", (fix.link.element for fix in differences.extra_links))
    new = defaultdict(list)
    for wanted in differences.missing:
        new[wanted.label].append(wanted.properties)
    maker = NodeMaker(locks)
    for label, nodes in new.items():
        maker.create(label, nodes)
    GraphWriter(locks.transaction, maker).create_links(differences.missing_links)
    send("delete_nodes", (found.element for found in differences.extra.values()))


def _scan(transaction: Statements, name: str, **parameters: Any) -> list[Found]:
    with transaction.result(statement(f"audit/{name}", types=_TYPES), parameters) as result:
        return [
            Found(element, labels, properties, list(map(FoundLink._make, links)))
            for element, labels, properties, links in result
        ]


def _stamp(session: Session) -> Any:
    return session.rows(statement("audit/stamp"))[0][0]


def _dropped(session: Session) -> list[str]:
    try:
        present = session.rows(statement("audit/indexes"))[0][0]
    except StoreError as error:
        if "Forbidden" in code_of(error):
            return []  # A role that may only read may not list them.
        raise
    wanted = (f"fmea_graph_{name}" for name in statements_in("schema"))
    return [name for name in wanted if name not in present]
