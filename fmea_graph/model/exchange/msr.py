"""An analysis as MSR FMEA XML holds it: flat lists of objects that refer to each other by id."""

import msgspec

from fmea_graph.model.values import ActionValues, Record

END_EFFECTS = "end-effects-function"
"""The id of the placeholder function to which our own files give the end effects."""


class Element(Record, frozen=True):
    name: str | None
    children: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()


class NetFunction(Record, frozen=True):
    name: str | None
    faults: tuple[str, ...] = ()
    prerequisites: tuple[str, ...] = ()


class State(Record, frozen=True):
    """The ratings of a cause at one time, with the actions that led to them."""

    occurrence: int | None = None
    detection: int | None = None
    prevention_actions: tuple[str, ...] = ()
    detection_actions: tuple[str, ...] = ()


class Fault(Record, frozen=True):
    """An effect, a mode or a cause."""

    name: str | None
    causes: tuple[str, ...] = ()
    severity: int | None = None
    states: tuple[State, ...] = ()
    """The first is the initial one."""


class Net(msgspec.Struct):
    elements: dict[str, Element] = msgspec.field(default_factory=dict)
    functions: dict[str, NetFunction] = msgspec.field(default_factory=dict)
    faults: dict[str, Fault] = msgspec.field(default_factory=dict)
    actions: dict[str, ActionValues] = msgspec.field(default_factory=dict)
    name: str | None = None
    data: str | None = None
    """In an export of ours, its packed `EmbeddedData`."""
