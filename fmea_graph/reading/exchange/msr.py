"""MSR FMEA XML as a net. No DTD is loaded, and no entity that the file declares is expanded."""

import codecs
import re
from collections.abc import Iterator
from html.entities import entitydefs
from typing import Any
from xml.etree.ElementTree import Element as Xml
from xml.etree.ElementTree import ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser
from msgspec.structs import replace

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.exchange.msr import Element, Fault, Net, NetFunction, State
from fmea_graph.model.text import counted
from fmea_graph.model.values import ActionStatus, ActionValues
from fmea_graph.reading import limits
from fmea_graph.reading.cells import cell_text, quoted
from fmea_graph.reading.vocabulary import vocabulary

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_DATE = re.compile(r"(\d{4})[.-](\d\d)[.-](\d\d)(?:[ T][\d:.+\-Z]*)?")
_FUNCTIONS = ("FM-FUNCTION-REF", "FM-CHARACTERISTIC-REF")


def read_net(file: str, data: bytes, encoding: str | None = None) -> Net:
    builder = _Builder(file)
    parser: Any = DefusedXMLParser(target=builder, encoding="utf-8")
    parser.entity.update(entitydefs)  # such as &auml;, which the absent DTD would declare
    parser.parser.specified_attributes = True
    try:
        text = _as_utf8(data, encoding)
        parser.feed(text.lstrip())
        root = parser.close()
    except DefusedXmlException as error:
        cause = "it declares entities, which are not read, as they can expand without end"
        raise limits.unreadable(file, cause) from error
    except (ParseError, ValueError, LookupError) as error:
        raise limits.unreadable(file, f"this is not valid XML: {error}") from error
    return builder.finish(root)


def _as_utf8(data: bytes, encoding: str | None) -> bytes:
    """A byte-order mark outranks the declaration: some exports have both, and they differ."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    declared = found[1].decode() if (found := _DECLARED.match(data)) else "utf-8"
    name = marked or encoding or declared
    if codecs.lookup(name).name in ("punycode", "idna"):
        raise LookupError(f"unknown encoding: {name}")
    return data.decode(name).encode()


class _Builder(TreeBuilder):
    """Turns each object into a record as soon as it is complete, and lets go of its XML."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file, self.net, self.depth, self.count = file, Net(), 0, 0
        self.language: str | None = None
        self.members: dict[str, str | None] = {}
        self.problems: list[Problem] = []

    def start(self, tag: Any, attrs: Any, /) -> Xml:
        tag = tag.rpartition("}")[2]
        if self.depth == 0 and tag != "MSRFMEA":
            cause = f"this is not MSR FMEA XML: it begins with {quoted(tag)}, not 'MSRFMEA'"
            raise limits.unreadable(self.file, cause)
        self.depth, self.count = self.depth + 1, self.count + 1
        if self.depth > limits.NESTING or self.count > limits.CELLS:
            cause = f"it is nested more than {limits.NESTING} deep, or has too many elements"
            raise limits.unreadable(self.file, cause)
        return super().start(tag, attrs)

    def end(self, tag: Any, /) -> Xml:
        self.depth -= 1
        node = super().end(tag.rpartition("}")[2])
        if (key := node.get("ID")) is not None and self._take(key, node):
            node.clear()
        return node

    def finish(self, root: Xml) -> Net:
        net = self.net
        net.name = self._name(root)
        ours = root.findall("ADMIN-DATA/SDGS/SDG[@GID='fmea-graph']/SD")
        net.data = "".join((part.text or "").strip().removeprefix("~") for part in ours) or None
        for key, action in net.actions.items():
            owners = (self.members.get(member) for member in (action.owner or "").split("\0"))
            net.actions[key] = replace(action, owner=", ".join(filter(None, owners)) or None)
        self.problems += [Problem(self.file, cause, None, key) for key, cause in _dangling(net)]
        if self.problems:
            raise InputError(
                f"{self.file} has {counted(len(self.problems), 'problem')}.", self.problems
            )
        return net

    def _take(self, key: str, node: Xml) -> bool:
        net = self.net
        record: Any
        kept: Any
        if node.tag == "FM-STRUCTURE-ELEMENT":
            children = _refs(node.findall("FM-SE-DECOMPOSITION"), "FM-STRUCTURE-ELEMENT-REF")
            own = node.findall("FM-SE-FUNCTIONS") + node.findall("FM-SE-CHARACTERISTICS")
            record, kept = (
                Element(self._name(node), children, _refs(own, *_FUNCTIONS)),
                net.elements,
            )
        elif node.tag in ("FM-FUNCTION", "FM-CHARACTERISTIC"):
            faults = _refs(node.findall("FM-FAULT-REFS"), "FM-FAULT-REF")
            lower = _refs(node.findall("FM-PREREQUISITES"), *_FUNCTIONS)
            record, kept = NetFunction(self._name(node), faults, lower), net.functions
        elif node.tag == "FM-FAULT":
            record, kept = self._fault(key, node), net.faults
        elif node.tag == "FM-ACTION":
            record, kept = self._action(node), net.actions
        elif node.tag == "TEAM-MEMBER":
            record, kept = self._name(node), self.members
        else:
            return False
        if kept.setdefault(key, record) != record:
            self.problems.append(Problem(self.file, f"two {node.tag} have this ID", None, key))
        return True

    def _fault(self, key: str, node: Xml) -> Fault:
        states = []
        for state in node.findall("FM-TASK-HISTORY/FM-TASK-SETS"):
            prevention = state.findall("FM-TASK-SET/FM-OCCURRENCE-TASKS")
            detection = state.findall("FM-TASK-SET/FM-DETECTION-TASKS")
            ratings = (self._rating(key, prevention), self._rating(key, detection))
            actions = (_refs(prevention, "FM-ACTION-REF"), _refs(detection, "FM-ACTION-REF"))
            states.append(State(*ratings, *actions))
        causes = _refs(node.findall("FM-CAUSES"), "FM-FAULT-REF")
        severity = self._rating(key, node.findall("FM-SIGNIFICANCE"))
        return Fault(self._name(node), causes, severity, tuple(states))

    def _rating(self, key: str, holders: list[Xml]) -> int | None:
        """The worst, where there are several. 0 is how an unrated fault is stored."""
        ratings = []
        for holder in holders:
            text = (holder.findtext("RISK-PRIORITY-FACTOR") or "").strip()
            if found := re.fullmatch(r"([0-9]{1,4})(?:[.,]0*)?", text):
                ratings.append(int(found[1]))
            elif text.strip("-?"):
                cause = f"the rating {quoted(text)} is not a whole number"
                self.problems.append(Problem(self.file, cause, None, key))
        return max(ratings, default=None) or None

    def _action(self, node: Xml) -> ActionValues:
        due = cell_text(node.findtext("FM-TASK-SCHEDULE/DATE-1") or "")
        word = " ".join(
            text for part in node.findall("FM-ACTION-STATE") for text in part.itertext()
        )
        word = cell_text(word)
        status: Any = vocabulary().label(
            "status", word.replace("-", " ").replace("_", " ").lower()[:60]
        )
        known: ActionStatus = status or "open"
        return ActionValues(
            self._name(node),
            owner="\0".join(_refs([node], "TEAM-MEMBER-REF")),
            due=("-".join(day.groups()) if (day := _DATE.fullmatch(due)) else due) or None,
            status=known,
            status_text=None if status else word or None,
        )

    def _name(self, node: Xml) -> str | None:
        """In the language of the file's first name, else in any."""
        names = [
            (n.get("L"), cell_text("".join(n.itertext()))) for n in node.findall("LONG-NAME/L-4")
        ]
        names = [pair for pair in names if pair[1]]
        if not names:
            return cell_text(node.findtext("SHORT-NAME") or "") or None
        self.language = self.language or names[0][0]
        return dict(reversed(names)).get(self.language, names[0][1])


def _refs(holders: list[Xml], *tags: str) -> tuple[str, ...]:
    found = (ref.get("ID-REF") for holder in holders for ref in holder.iter() if ref.tag in tags)
    return tuple(dict.fromkeys(filter(None, found)))


def _dangling(net: Net) -> Iterator[tuple[str, str]]:
    """A lost cause or action would be a silent gap in the analysis."""
    for key, fault in net.faults.items():
        for cause in fault.causes:
            if cause not in net.faults:
                yield key, f"its cause {quoted(cause)} is not in the file"
        for state in fault.states:
            for action in (*state.prevention_actions, *state.detection_actions):
                if action not in net.actions:
                    yield key, f"its action {quoted(action)} is not in the file"
