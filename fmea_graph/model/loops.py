"""Finds the loops of a net, and an order in which to work through it."""

from collections.abc import Iterator, Mapping, Sequence

_DONE = 1 << 62


def components(successors: Mapping[int, Sequence[int]]) -> Iterator[list[int]]:
    """The strongly connected components, each after all that it reaches (Tarjan).

    Successors that are not keys are passed over. Every write runs this, and importing networkx
    for it would take longer than the rest of a small command.
    """
    low: dict[int, int] = {}
    open_nodes: list[int] = []
    is_seen = low.__contains__
    for root in successors:
        if root in low:
            continue
        if all(map(is_seen, successors[root])):  # By far the commonest case.
            low[root] = _DONE
            yield [root]
            continue
        low[root] = len(low)
        trail = [(root, low[root], len(open_nodes), iter(successors[root]))]
        open_nodes.append(root)
        while trail:
            node, number, position, remaining = trail[-1]
            for other in remaining:
                if other in low:
                    if low[other] < low[node]:
                        low[node] = low[other]
                elif other in successors:
                    low[other] = len(low)
                    trail.append((other, low[other], len(open_nodes), iter(successors[other])))
                    open_nodes.append(other)
                    break
            else:
                trail.pop()
                if low[node] == number:
                    component = open_nodes[position:]
                    del open_nodes[position:]
                    for member in component:
                        low[member] = _DONE
                    yield component
                elif low[node] < low[trail[-1][0]]:
                    low[trail[-1][0]] = low[node]
