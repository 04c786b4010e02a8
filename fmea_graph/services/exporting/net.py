"""A project as the failure net of MSR FMEA XML.

There, occurrence and detection belong to the cause and not to the link. So a cause that joins no
mode is one fault for each of its lines, and a mode carries the ratings of the first line above it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import Document, LineEntry
from fmea_graph.model.exchange.msr import END_EFFECTS, Element, Fault, Net, NetFunction, State
from fmea_graph.model.nodes import Failure, Function, Item, Line, Project
from fmea_graph.model.values import ActionValues
from fmea_graph.services.graph.view import View

_Lists = defaultdict[str, dict[str, None]]
_TOP = ("end-effects", END_EFFECTS)


def net_of(
    view: View, project: Project, document: Document, lines: Sequence[Line]
) -> tuple[Net, dict[str, int]]:
    """The net, and the line of each of its cause links."""
    builder = _Builder(view, project)
    for line, entry in zip(lines, document.lines, strict=True):
        builder.add(line, entry)
    return builder.finish(), builder.keys


def _key(node_id: int) -> str:
    return ids.public(node_id)


class _Builder:
    def __init__(self, view: View, project: Project) -> None:
        self.view, self.project = view, project
        self.net = Net(name=project.name)
        self.keys: dict[str, int] = {}
        self.causes: _Lists = defaultdict(dict)
        self.faults_of: _Lists = defaultdict(dict)
        self.lower: dict[tuple[int, str | None], dict[str | None, str]] = {}
        """The functions of each lower element that lines name beside their causes."""

    def add(self, line: Line, entry: LineEntry) -> None:
        mode, serial = self._fault(line.mode), ids.serial_of(line.id)
        uppers = (upper.mode for upper in self.view.many(line.feeds, Line).values())
        effects = list(self.view.many([*line.effects, *uppers], Failure).values())
        ends = [self._fault(effect.id) for effect in effects if effect.kind == "effect"]
        between = [self._fault(effect.id) for effect in effects if effect.kind != "effect"]
        for upper in (*ends, *between):
            if upper != mode:
                self.causes[upper][mode] = None
        cause = self.view.find(line.cause or 0, Failure)
        if cause is None:
            self.keys.setdefault(f"{mode}>", serial)
            return
        key = self._fault(cause.id) if cause.kind == "mode" else f"cause-{serial}"
        if key not in self.net.faults:
            self.net.faults[key] = Fault(line.said.cause)
            self.faults_of[self._lower_function(line)][key] = None
        if not self.net.faults[key].states:
            self.net.faults[key] = replace(self.net.faults[key], states=self._states(entry))
        self.causes[mode][key] = None
        self.keys.setdefault(f"{mode}>{key}", serial)

    def finish(self) -> Net:
        net, view = self.net, self.view
        children: _Lists = defaultdict(dict)
        performed: _Lists = defaultdict(dict)
        prerequisites: _Lists = defaultdict(dict)
        elements: dict[str, str | None] = {_TOP[0]: None}
        functions: dict[str, str | None] = {_TOP[1]: None}
        performed[_TOP[0]][_TOP[1]] = None
        for item in view.all(self.project.id, Item):
            elements[_key(item.id)] = item.name
            children[_key(item.parent) if item.parent else _TOP[0]][_key(item.id)] = None
        for function in view.all(self.project.id, Function):
            functions[_key(function.id)] = function.name
            performed[_key(function.item)][_key(function.id)] = None
            for upper in function.supports:
                prerequisites[_key(upper)][_key(function.id)] = None
        for number, ((item_id, name), own) in enumerate(self.lower.items(), 1):
            elements[f"lower-{number}"] = name
            children[_key(item_id)][f"lower-{number}"] = None
            for function_name, key in own.items():
                functions[key] = function_name
                performed[f"lower-{number}"][key] = None
        for key, name in elements.items():
            net.elements[key] = Element(name, tuple(children[key]), tuple(performed[key]))
        for key, name in functions.items():
            net.functions[key] = NetFunction(
                name, tuple(self.faults_of[key]), tuple(prerequisites[key])
            )
        for key, causes in self.causes.items():
            net.faults[key] = replace(net.faults[key], causes=tuple(causes))
        return net

    def _fault(self, failure_id: int) -> str:
        key = _key(failure_id)
        if key not in self.net.faults:
            failure = self.view.one(failure_id, Failure)
            self.net.faults[key] = Fault(failure.name, severity=failure.severity)
            own = failure.function if failure.project == self.project.id else None
            self.faults_of[_key(own) if own else _TOP[1]][key] = None
        return key

    def _lower_function(self, line: Line) -> str:
        own = self.lower.setdefault((line.item, line.said.lower_item), {})
        return own.setdefault(line.said.lower_function, f"lower-function-{ids.serial_of(line.id)}")

    def _states(self, entry: LineEntry) -> tuple[State, ...]:
        said, actions = entry.said, [(f"action-{a.id}", a.said) for a in entry.actions]
        controls = [
            (f"{action.kind}-control-{entry.id}", action)
            for action in (
                ActionValues(said.prevention_control, "prevention", status="done"),
                ActionValues(said.detection_control, "detection", status="done"),
            )
            if action.text
        ]
        first = self._state(said.occurrence, said.detection, controls)
        later = self._state(said.revised_occurrence, said.revised_detection, actions)
        return (first, later) if later != State() else (first,) if first != State() else ()

    def _state(
        self,
        occurrence: int | None,
        detection: int | None,
        actions: Iterable[tuple[str, ActionValues]],
    ) -> State:
        own = dict(actions)
        self.net.actions.update(own)
        detecting = tuple(key for key, action in own.items() if action.kind == "detection")
        return State(occurrence, detection, tuple(k for k in own if k not in detecting), detecting)
