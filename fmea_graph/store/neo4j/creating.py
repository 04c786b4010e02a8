"""Creates any number of nodes as part of one transaction, in little of the server's memory.

Neo4j holds a transaction in its heap, and properties are most of that: 100,000 lines would
overflow 2 GB. So past a limit, nodes are committed beforehand under a label that nothing reads,
and the transaction itself only relabels them. If it fails, the next write sweeps them away.
"""

from collections.abc import Iterable

from fmea_graph.model.errors import StoreError
from fmea_graph.store.batches import batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Transaction
from fmea_graph.store.property_graph import Properties

MOST_DIRECT = 25_000
_STAGING_SECONDS = 600


class NodeMaker:
    def __init__(self, transaction: Transaction) -> None:
        self._transaction = transaction
        self._count = 0

    def create(self, label: str, nodes: Iterable[Properties]) -> None:
        for batch in batches(nodes):
            if self._count < MOST_DIRECT:
                self._transaction.rows(statement("store/create_nodes", label=label), rows=batch)
            else:
                self._adopt(label, self._stage(batch))
            self._count += len(batch)

    def _stage(self, batch: list[Properties]) -> list[str]:
        with self._transaction.connection.transaction(_STAGING_SECONDS) as beside:
            staged: list[str] = beside.value("stage_nodes", rows=batch)
            beside.commit()
        return staged

    def _adopt(self, label: str, staged: list[str]) -> None:
        text = statement("store/adopt_nodes", label=label)
        if self._transaction.rows(text, staged=staged)[0][0] != len(staged):
            raise StoreError(
                f"Someone deleted nodes in {self._transaction.location} while they were being "
                "written. Nothing was changed."
            )
