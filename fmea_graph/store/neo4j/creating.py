"""Creates the nodes of one write. Large numbers are committed early, hidden, to save memory.

Neo4j holds a transaction in its heap, and properties are most of that: 100,000 lines would
overflow 2 GB. So past a limit, nodes are committed beforehand under labels that nothing reads,
and the transaction itself only relabels them. Only the holder of the staging lock may do that, or
sweep such nodes away.
"""

from collections import Counter
from collections.abc import Iterable

from fmea_graph.model.errors import StoreError
from fmea_graph.store.batches import batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Connection
from fmea_graph.store.neo4j.locks import Locks
from fmea_graph.store.property_graph import Properties

MOST_DIRECT = 25_000
SWEEP = 10_000
STAGED = "FmeaGraphStaged"
_STAGING_SECONDS = 600


class NodeMaker:
    def __init__(self, locks: Locks) -> None:
        self._locks = locks
        self._count = 0
        self._staged: Counter[str] = Counter()

    def create(self, label: str, nodes: Iterable[Properties]) -> None:
        """Some are there only after `adopt`."""
        transaction = self._locks.transaction
        for batch in batches(nodes):
            if self._count < MOST_DIRECT or not self._locks.has_staging:
                transaction.rows(statement("store/create_nodes", label=label), rows=batch)
            else:
                with transaction.connection.transaction(_STAGING_SECONDS) as beside:
                    beside.rows(statement("store/stage_nodes", staged=STAGED + label), rows=batch)
                    beside.commit()
                self._staged[label] += len(batch)
            self._count += len(batch)

    def adopt(self) -> None:
        transaction = self._locks.transaction
        while self._staged:
            label, count = self._staged.popitem()
            text = statement("store/adopt_nodes", label=label, staged=STAGED + label)
            if transaction.rows(text)[0][0] != count:
                raise StoreError(
                    f"Someone deleted nodes in {transaction.location} while they were being "
                    "written. Nothing was changed."
                )


def sweep_staged(connection: Connection) -> None:
    """Deletes what large writes have removed, or staged in vain."""
    swept = SWEEP
    while swept == SWEEP:
        with connection.transaction(_STAGING_SECONDS) as transaction:
            swept = transaction.rows(statement("store/sweep", label=STAGED), most=SWEEP)[0][0]
            transaction.commit()
