"""The graph's rules worked out the slow and obvious way, sharing no code with the product."""

from collections import namedtuple

Row = namedtuple("Row", "label path mode effect severity cause")


def key(text):
    return " ".join(text.lower().split()).removesuffix(".")


def item_of(sheets, sheet, row):
    """A path, or for a bare name the one stated item of that name."""
    trees = {name for name, rows in sheets.items() if any(len(r.path) > 1 for r in rows)}
    if sheet in trees or len(row.path) != 1:
        return row.path
    stated = {r.path[:n] for name in trees for r in sheets[name] for n in range(1, len(r.path) + 1)}
    namesakes = [path for path in stated if path[-1] == row.path[0]]
    return namesakes[0] if len(namesakes) == 1 else row.path


def net_of(sheets):
    """Arrows and stated ratings, from nothing but the rows. Lines go by their labels."""
    rows = [(sheet, row) for sheet, listed in sheets.items() for row in listed]
    mode = {row.label: ("mode", item_of(sheets, sheet, row), key(row.mode)) for sheet, row in rows}

    def joined(text, sheet, row):
        found = {mode[r.label] for s, r in rows if s != sheet and key(r.mode) == key(text)}
        found.discard(mode[row.label])
        return found.pop() if len(found) == 1 else None

    cause = {
        row.label: joined(row.cause, sheet, row) or ("cause", key(row.cause))
        for sheet, row in rows
        if row.cause
    }
    ends = [r for s, r in rows if r.effect and not joined(r.effect, s, r)]
    arrows = {(node, label) for label, node in cause.items()} | set(mode.items())
    stated = {row.label: row.severity for _, row in rows}
    for sheet, row in rows:
        if row in ends:
            worst = [r.severity for r in ends if key(r.effect) == key(row.effect) and r.severity]
            severity = row.severity or max(worst, default=None)
            arrows.add((row.label, ("effect", key(row.effect), severity)))
            stated["effect", key(row.effect), severity] = severity
        elif row.effect:
            upper = joined(row.effect, sheet, row)
            arrows.add((row.label, upper))
            lines = [label for label, node in mode.items() if node == upper]
            if all(cause.get(label) != mode[row.label] for label in lines):
                arrows.update((row.label, label) for label in lines)
    return arrows, stated, {label: node[1] for label, node in mode.items()}


def reached(arrows, start):
    found = {start}
    while more := {head for tail, head in arrows if tail in found} - found:
        found |= more
    return found


def severities(arrows, stated, rated, effects, siblings=frozenset()):
    """The highest rating that each node reaches. `rated` holds the ratings made by hand.

    `siblings` lead from a mode to its lines under `worst-effect`. They put no line above another.
    """
    nodes = {n for arrow in arrows for n in arrow}
    plain = {node: reached(arrows, node) for node in nodes}
    reach = {node: reached(arrows | siblings, node) for node in nodes} if siblings else plain

    def own(node):
        if rated.get(node) or node in effects:
            return rated.get(node) or stated.get(node) or 0
        upper = {other for other in plain[node] if node not in plain[other]}
        upper = upper.union(*(reach[other] for other in upper if node not in reach[other]))
        above = [stated.get(other) or 0 for other in upper]
        return stated[node] if (stated.get(node) or 0) > max(above, default=0) else 0

    return {node: max(map(own, others)) or None for node, others in reach.items()}
