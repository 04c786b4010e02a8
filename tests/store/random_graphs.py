"""Random edits of a graph that is held in a dict, with every kind of link."""

from msgspec.structs import replace

from fmea_graph.model.ids import Kind
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import links_of
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Project, Source
from fmea_graph.model.origin import Copy, Origin
from fmea_graph.model.values import ActionValues, LineValues
from tests.store.graphs import uid

WORDS = ["Wear", "Leak", "leak.", "Stall", "Riß", "裂纹", "Noise"]
PROJECTS = (1, 2)


class RandomGraph:
    def __init__(self, random):
        self.random = random
        self.nodes = {}
        self._serials = {}
        self._removed = []

    def first_step(self):
        put = [self._put(Project(number, f"p{number}")) for number in PROJECTS]
        for kind in (Item, Item, Function, Source, *[Failure] * 12, *[Line] * 10, Action):
            put += [self._add(kind, project) for project in PROJECTS]
        return put, []

    def step(self):
        """The nodes to put and the ids to remove."""
        before = dict(self.nodes)
        for _ in range(self.random.randint(1, 12)):
            self.random.choice([self._grow, self._edit, self._edit, self._remove, self._undo])()
        put = [node for node in self.nodes.values() if node != before.get(node.id)]
        return put, before.keys() - self.nodes.keys()

    def _grow(self):
        kind = self.random.choice([Item, Function, Failure, Line, Line, Action])
        self._add(kind, self.random.choice(PROJECTS))

    def _edit(self):
        node = self.random.choice(list(self.nodes.values()))
        self._put(self._make(type(node), node.id))

    def _remove(self):
        held = {
            other
            for node in self.nodes.values()
            for link, other in links_of(node)
            if link is not Link.FROM_CATALOG
        }
        free = [n for n in self._of(Line, Failure, Action) if n not in held]
        if free and len(self._of(Line)) > 5:
            self._removed.append(self.nodes.pop(self.random.choice(free)))

    def _undo(self):
        if self._removed:  # Last out, first in: whatever it links to is back already.
            self._put(self._removed.pop())

    def _add(self, kind, project):
        serial = self._serials[kind, project] = self._serials.get((kind, project), 0) + 1
        return self._put(self._make(kind, uid(Kind(kind.KIND), serial, project)))

    def _put(self, node):
        self.nodes[node.id] = node
        return node

    def _of(self, *kinds):
        return [node.id for node in self.nodes.values() if isinstance(node, kinds)]

    def _one(self, *kinds):
        return self.random.choice(self._of(*kinds))

    def _some(self, *kinds):
        found = self._of(*kinds)
        return tuple(
            self.random.sample(found, min(len(found), self.random.choice([0, 0, 0, 1, 2])))
        )

    def _maybe(self, *kinds):
        return next(iter(self._some(*kinds)), None)

    def _weighted(self, kind, weights):
        return tuple((other, self.random.choice(weights)) for other in self._some(kind))

    def _make(self, kind, node_id):
        word, rating = self.random.choice(WORDS), self.random.choice([None, 1, 7, 10])
        if kind is Project:
            return Project(node_id, word, header={"team": word}, checks_off=(word,))
        if kind is Source:
            return Source(node_id, word, extra_columns=(word,), copy=Copy(1, 2))
        if kind is Item:
            interfaces = self._weighted(Item, [None, "oil"])
            contributes = self._weighted(Function, [0.5, 1.0])
            return Item(node_id, word, self._maybe(Item), bool(rating), interfaces, contributes)
        if kind is Function:
            return Function(node_id, self._one(Item), word, supports=self._some(Function))
        if kind is Action:
            task = ActionValues(word, status=self.random.choice(["open", "done"]))
            return Action(node_id, self._one(Line), task, sheet_said=ActionValues("as imported"))
        if kind is Line:
            return self._line(node_id, word, rating)
        failure = Failure(node_id, word, "mode", self._maybe(Function), severity=rating)
        influences = self._weighted(Failure, [1.0, 2.5])
        return replace(failure, linked=self._some(Failure, Line), influences=influences)

    def _line(self, node_id, word, rating):
        label = self.random.choice([None, word])
        said = LineValues(word, label, (word, "x"), severity=rating, hours=0.1, rpn=12.0)
        entry = self._maybe(Line)
        return Line(
            node_id,
            replace(said, other_effects=((word, rating),), extra={word: word}),
            origin=entry and Origin(entry, self.random.randint(1, 3), said),
            cut=self._some(Failure),
            mode=self._one(Failure),
            cause=self.random.choice([None, self._one(Failure)]),
            named_effects=self._some(Failure),
            feeds=self._some(Line),
            severity=rating,
        )
