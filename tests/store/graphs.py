"""Graphs written straight to a store, past the rules that the services add."""

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, ChangeSet, runs
from fmea_graph.model.ids import Kind
from fmea_graph.model.nodes import NODE_TYPES, Action, Failure, Function, Item, Line, Project
from fmea_graph.model.values import ActionValues, LineValues


def uid(kind, serial, project=1):
    return ids.base(project, kind) + serial


ITEM = uid(Kind.ITEM, 1)
FUNCTION = uid(Kind.FUNCTION, 1)
WEAR, LEAK, STALL = (uid(Kind.FAILURE, serial) for serial in (1, 2, 3))
LINE = uid(Kind.LINE, 1)
ACTION = uid(Kind.ACTION, 1)


def frame():
    return [Project(1, "pump"), Item(ITEM, "Seal"), Function(FUNCTION, ITEM, "Hold oil")]


def pump():
    """One line: Wear causes Leak, which results in Stall."""
    said = LineValues(
        "Leak", "A1", ("Seal",), "Hold oil", "Stall", "Wear", 8, 3, 4, extra={"Note": "x"}
    )
    return [
        *frame(),
        Failure(WEAR, "Wear", "cause", severity=8),
        Failure(LEAK, "Leak", "mode", function=FUNCTION, severity=8),
        Failure(STALL, "Stall", "effect", stated_severity=8, severity=8),
        Line(LINE, said, item=ITEM, mode=LEAK, cause=WEAR, named_effects=(STALL,), severity=8),
        Action(ACTION, LINE, ActionValues("Harden the shaft")),
    ]


def ladder(levels, width):
    """Each failure causes every failure of the level above: width ** levels paths."""
    failure = {
        (level, place): uid(Kind.FAILURE, 1 + level * width + place)
        for level in range(levels + 1)
        for place in range(width)
    }
    nodes = frame() + [Failure(node_id, f"F{at}", "mode") for at, node_id in failure.items()]
    joins = [
        (cause, failure[level + 1, place])
        for (level, _), cause in failure.items()
        if level < levels
        for place in range(width)
    ]
    for serial, (cause, mode) in enumerate(joins, 1):
        nodes.append(Line(uid(Kind.LINE, serial), LineValues("m"), mode=mode, cause=cause))
    return nodes


def change_set(reader, put=(), remove=()):
    after = {node.id: node for node in put} | dict.fromkeys(remove)
    last = {base: reader.last_id(base) for base in set(map(ids.base_of, after))}
    created = {node_id for node_id in after if node_id > last[ids.base_of(node_id)]}
    stored = reader.get(after.keys() - created)
    number = reader.revision() + 1
    change = Change(number, "2026-01-01T00:00:00Z", "Quality", "test", f"Change {number}")
    before = {node_id: stored.get(node_id) for node_id in after.keys() - created}
    projects = tuple(sorted(ids.projects_of(after)))
    return ChangeSet(replace(change, created=runs(created), projects=projects), before, after)


def write(store, put=(), remove=()):
    with store.write() as writer:
        changes = change_set(writer, put, remove)
        writer.apply(changes)
    return changes


def everything(store):
    """The nodes, the changes and the past."""
    with store.read() as reader:
        projects = reader.all(0, Project)
        nodes = projects + [
            node for p in projects for kind in NODE_TYPES[1:] for node in reader.all(p.id, kind)
        ]
        changes = reader.changes()
        return nodes, changes, [past for c in changes for past in reader.past_in(c.number)]
