"""A net as MSR FMEA XML, DTD 2.1.2."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from fmea_graph.model.exchange.msr import Fault, Net, State
from fmea_graph.model.values import ActionValues
from fmea_graph.writing.exchange.markup import escaped
from fmea_graph.writing.exchange.packing import chunks

_STATES = {"open": "OPEN", "in-progress": "IN-PROGRESS", "done": "COMPLETED", "dropped": "REJECTED"}


def write_msr(stream: TextIO, net: Net) -> None:
    owners = dict.fromkeys(action.owner for action in net.actions.values() if action.owner)
    team = {name: f"member-{number}" for number, name in enumerate(owners, 1)}
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<MSRFMEA>\n' + _name(net.name) + "\n")
    if net.data:
        parts = "".join(f'<SD GID="data">{chunk}</SD>\n' for chunk in chunks(net.data))
        stream.write(
            f'<ADMIN-DATA><SDGS><SDG GID="fmea-graph">\n{parts}</SDG></SDGS></ADMIN-DATA>\n'
        )
    members = "".join(_object("TEAM-MEMBER", key, name, "") for name, key in team.items())
    if members:
        stream.write(
            _tag("COMPANIES", _tag("COMPANY", _tag("TEAM-MEMBERS", "\n" + members))) + "\n"
        )
    for group, objects in (
        ("FM-STRUCTURES", _structures(net)),
        ("FM-STRUCTURE-ELEMENTS", _elements(net)),
        ("FM-FUNCTIONS", _functions(net)),
        ("FM-FAULTS", (_fault(*pair) for pair in net.faults.items())),
        ("FM-ACTIONS", (_action(*pair, team) for pair in net.actions.items())),
    ):
        stream.write(f"<{group}>\n")
        stream.writelines(objects)
        stream.write(f"</{group}>\n")
    stream.write("</MSRFMEA>\n")


def _structures(net: Net) -> Iterator[str]:
    nested = {child for element in net.elements.values() for child in element.children}
    for key, element in net.elements.items():
        if key not in nested:
            root = _tag("FM-STRUCTURE-ROOT", _refs("FM-STRUCTURE-ELEMENT", [key]))
            yield _object("FM-STRUCTURE", f"structure-{key}", element.name, root)


def _elements(net: Net) -> Iterator[str]:
    for key, element in net.elements.items():
        body = _tag("FM-SE-DECOMPOSITION", _refs("FM-STRUCTURE-ELEMENT", element.children))
        body += _tag("FM-SE-FUNCTIONS", _refs("FM-FUNCTION", element.functions))
        yield _object("FM-STRUCTURE-ELEMENT", key, element.name, body)


def _functions(net: Net) -> Iterator[str]:
    for key, function in net.functions.items():
        body = _tag("FM-PREREQUISITES", _refs("FM-FUNCTION", function.prerequisites))
        body += _tag("FM-FAULT-REFS", _refs("FM-FAULT", function.faults))
        yield _object("FM-FUNCTION", key, function.name, body)


def _fault(key: str, fault: Fault) -> str:
    body = _tag("FM-CAUSES", _refs("FM-FAULT", fault.causes))
    body += _tag("FM-SIGNIFICANCE", _factor(fault.severity))
    body += _tag("FM-TASK-HISTORY", "".join(map(_state, fault.states)))
    return _object("FM-FAULT", key, fault.name, body)


def _state(state: State) -> str:
    prevention = _factor(state.occurrence) + _refs("FM-ACTION", state.prevention_actions)
    detection = _factor(state.detection) + _refs("FM-ACTION", state.detection_actions)
    actions = _tag("FM-OCCURRENCE-TASKS", prevention) + _tag("FM-DETECTION-TASKS", detection)
    return f"<FM-TASK-SETS><FM-TASK-SET>{actions}</FM-TASK-SET></FM-TASK-SETS>"


def _action(key: str, action: ActionValues, team: dict[str, str]) -> str:
    body = _tag("CATEGORY", "DETECTION" if action.kind == "detection" else "PREVENTION")
    body += _tag("FM-TASK-SCHEDULE", _tag("DATE-1", escaped(action.due or "")))
    body += _tag("FM-ACTION-STATE", _STATES[action.status])
    body += _refs("TEAM-MEMBER", [team[action.owner]] if action.owner else [])
    return _object("FM-ACTION", key, action.text, body)


def _object(kind: str, key: str, name: str | None, body: str) -> str:
    return f'<{kind} ID="{key}" F-ID-CLASS="{kind}">{_name(name)}{body}</{kind}>\n'


def _name(name: str | None) -> str:
    return f'<LONG-NAME><L-4 L="FOR-ALL">{escaped(name or "")}</L-4></LONG-NAME>'


def _refs(kind: str, keys: Iterable[str]) -> str:
    return "".join(f'<{kind}-REF ID-REF="{key}" F-ID-CLASS="{kind}"/>' for key in keys)


def _factor(rating: int | None) -> str:
    return "" if rating is None else _tag("RISK-PRIORITY-FACTOR", str(rating))


def _tag(name: str, body: str) -> str:
    return f"<{name}>{body}</{name}>" if body else ""
