"""The coupling of a design matrix, after Suh's independence axiom.

A matrix is uncoupled if it can be ordered to a diagonal, decoupled if to a triangle, and else
coupled. Each item is given to one function. Functions whose items disturb one another in a
circle form a coupled block, and the blocks are put in an order in which none disturbs an
earlier one. Spare items join a function's group; a spare function is coupled to the group of
the item that serves it best.

>>> coupling([[9, 3], [0, 9]])
('decoupled', [Block(items=[0], functions=[0]), Block(items=[1], functions=[1])])
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Literal, NamedTuple

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

Kind = Literal["uncoupled", "decoupled", "coupled"]
Links = dict[int, dict[int, float]]


class Block(NamedTuple):
    """Coupled if it has several functions."""

    items: list[int]
    functions: list[int]


def coupling(matrix: Sequence[Sequence[float]], at_least: float = 0) -> tuple[Kind, list[Block]]:
    """Rows are items and columns functions. Those with no link that counts are in no block."""
    links = {
        item: {function: cell for function, cell in enumerate(row) if cell and cell >= at_least}
        for item, row in enumerate(matrix)
    }
    links = {item: row for item, row in links.items() if row}
    serves = _peel(links)
    serves |= _match(links, serves)
    disturbs = _disturbances(links, serves)
    order = nx.condensation(disturbs)
    members = {node: sorted(order.nodes[node]["members"]) for node in order}
    items = defaultdict(list)
    for item in sorted(serves):
        items[serves[item]].append(item)
    blocks = [
        Block([item for function in members[node] for item in items[function]], members[node])
        for node in nx.lexicographical_topological_sort(order, key=lambda node: members[node][0])
    ]
    if any(len(block.functions) > 1 for block in blocks):
        return "coupled", blocks
    return "decoupled" if disturbs.number_of_edges() else "uncoupled", blocks


def _peel(links: Links) -> dict[int, int]:
    """Assigns each item that affects only one unassigned function. Those are designed last."""
    touching = defaultdict(list)
    for item, row in links.items():
        for function in row:
            touching[function].append(item)
    left = {item: set(row) for item, row in links.items()}
    ready = deque(item for item, functions in left.items() if len(functions) == 1)
    serves = {}
    while ready:
        for function in list(left[ready.popleft()]):
            for item in touching[function]:
                left[item].remove(function)
                if not left[item]:
                    serves[item] = function
                elif len(left[item]) == 1:
                    ready.append(item)
    return serves


def _match(links: Links, serves: dict[int, int]) -> dict[int, int]:
    """Pairs as many of the remaining items and functions as it can, by the strongest links."""
    items = [item for item in links if item not in serves]
    if not items:
        return {}
    functions = sorted(
        {function for item in items for function in links[item]} - {*serves.values()}
    )
    cells = np.array([[links[item].get(function, 0) for function in functions] for item in items])
    choice = cells.argmax(axis=1)
    rows, columns = linear_sum_assignment(cells + (cells > 0) * cells.sum(), maximize=True)
    paired = cells[rows, columns] > 0
    choice[rows[paired]] = columns[paired]
    return {item: functions[column] for item, column in zip(items, choice, strict=True)}


def _disturbances(links: Links, serves: dict[int, int]) -> "nx.DiGraph[int]":
    """An arrow from each function to the others that its items touch."""
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(sorted({function for row in links.values() for function in row}))
    for item, own in serves.items():
        graph.add_edges_from((own, other) for other in links[item] if other != own)
    for spare in graph.nodes - set(serves.values()):
        best = max(links, key=lambda item: links[item].get(spare, 0))
        graph.add_edge(spare, serves[best])
    return graph
