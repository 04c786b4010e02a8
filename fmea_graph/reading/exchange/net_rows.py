"""The lines of a failure net.

Each cause link whose cause carries ratings, or has no causes of its own, is one line, with the
effects of its mode. A link from an end effect to a mode adds none.
"""

from collections import Counter, deque
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from msgspec.structs import replace

from fmea_graph.model.errors import InputError
from fmea_graph.model.exchange.cells import action_cells, line_cells
from fmea_graph.model.exchange.document import VisibleRow
from fmea_graph.model.exchange.msr import END_EFFECTS, Fault, Net, State
from fmea_graph.model.sheet import FailureIds, Place
from fmea_graph.model.text import text_key
from fmea_graph.model.values import ActionValues, LineValues
from fmea_graph.reading import limits

_MOST_STEPS = limits.CELLS // 4
_Kind = Literal["prevention", "detection"]


class NetRow(NamedTuple):
    ids: FailureIds
    said: LineValues
    actions: tuple[ActionValues, ...]
    level: int
    """How far its mode lies below the top of the net."""

    @property
    def key(self) -> str:
        return f"{self.ids.mode}>{self.ids.cause or ''}"


def net_rows(net: Net) -> list[NetRow]:
    return list(_Rows(net).rows())


def visible_rows(net: Net, keys: Mapping[str, int]) -> list[VisibleRow]:
    """The net as the rows of an exported worksheet. `keys` gives the line of each link."""
    found = []
    for number, row in enumerate(net_rows(net), 1):
        if (line := keys.get(row.key)) != 0:
            first, *more = [action_cells(action) for action in row.actions] or [{}]
            found.append(VisibleRow(number, line, line_cells(row.said) | first))
            found += [VisibleRow(number, line, cells, at) for at, cells in enumerate(more, 1)]
    return found


def element_paths(net: Net) -> dict[str, tuple[str, ...]]:
    """Siblings of one name are numbered, since an item is identified by its path."""
    nested = {child for element in net.elements.values() for child in element.children}
    paths: dict[str, tuple[str, ...]] = {}
    taken: Counter[tuple[tuple[str, ...], str]] = Counter()
    for start in sorted(net.elements, key=nested.__contains__):
        waiting = deque([(start, tuple[str, ...]())])
        while waiting:
            key, above = waiting.popleft()
            if key in paths or key not in net.elements:
                continue
            if len(above) >= limits.NESTING:
                raise InputError(f"The structure tree is more than {limits.NESTING} levels deep.")
            paths[key] = above
            if name := net.elements[key].name:
                taken[above, text_key(name)] += 1
                count = taken[above, text_key(name)]
                paths[key] = (*above, name if count == 1 else f"{name} ({count})")
            waiting.extend((child, paths[key]) for child in net.elements[key].children)
    return paths


def function_places(net: Net) -> dict[str, Place]:
    paths = element_paths(net)
    owners = {f: key for key, element in reversed(net.elements.items()) for f in element.functions}
    return {
        key: (paths[owners[key]] if key in owners else (), function.name)
        for key, function in net.functions.items()
    }


def is_rated(fault: Fault) -> bool:
    return any(s.occurrence is not None or s.detection is not None for s in fault.states)


class _Rows:
    def __init__(self, net: Net) -> None:
        self.net, self.faults, self.steps = net, net.faults, 0
        self.above: dict[str, list[str]] = {key: [] for key in net.faults}
        for key, fault in net.faults.items():
            for cause in fault.causes:
                self.above[cause] += [key] if cause != key else []
        places = function_places(net)
        self.places: dict[str, Place] = {}
        for key, function in net.functions.items():
            for fault_key in function.faults:
                self.places.setdefault(fault_key, places[key])
        self.ends = self._ends()
        self.links = {key: causes for key in net.faults if (causes := self._lines_of(key))}

    def rows(self) -> Iterator[NetRow]:
        levels = self._levels()
        ordered = [key for key in (*self.places, *self.faults) if key in self.links]
        for mode in sorted(dict.fromkeys(ordered), key=levels.__getitem__):
            effects = self._effects(mode)
            said = self._mode_said(mode, effects)
            self._spend(len(self.links[mode]) * (len(effects) + 1))
            for cause in self.links[mode]:
                ids = FailureIds(mode, cause, tuple(effects))
                yield NetRow(
                    ids, *(self._with_cause(said, cause) if cause else (said, ())), levels[mode]
                )

    def _ends(self) -> set[str]:
        """The faults at the top that are end effects, rather than modes with no effect yet."""
        tops = {key for key, above in self.above.items() if not above and self.faults[key].causes}
        if END_EFFECTS in self.net.functions:
            return tops & set(self.net.functions[END_EFFECTS].faults)
        return {top for top in tops if any(self.faults[c].causes for c in self.faults[top].causes)}

    def _lines_of(self, key: str) -> list[str | None]:
        """The cause of each line that has this fault as its mode."""
        fault, above = self.faults[key], self.above[key]
        if not fault.causes:
            # A mode that has no cause yet would else be lost.
            under_end = any(upper in self.ends and not self._is_line(upper, key) for upper in above)
            return [None] if under_end or not above else []
        return [cause for cause in fault.causes if self._is_line(key, cause)]

    def _is_line(self, mode: str, key: str) -> bool:
        cause = self.faults[key]
        if mode not in self.ends:
            return is_rated(cause) or not cause.causes
        if cause.causes or not is_rated(cause):
            return False
        return all(upper in self.ends for upper in self.above[key][:100])

    def _levels(self) -> dict[str, int]:
        levels: dict[str, int] = {}
        tops = [key for key, above in self.above.items() if not above]
        for starts in (tops, *([key] for key in self.faults)):  # a loop has no top
            waiting = deque((key, 0 if key in self.ends else 1) for key in starts)
            while waiting:
                key, level = waiting.popleft()
                if key not in levels:
                    levels[key] = level
                    waiting.extend((cause, level + 1) for cause in self.faults[key].causes)
        return levels

    def _effects(self, mode: str) -> list[str]:
        """Those right above it, the worst first. Through one with no line, those above that too."""
        found = sorted(self.above[mode], key=lambda key: -(self._severity(key) or 0))
        seen = {mode, *found}
        for key in found:
            if key not in self.links:
                self._spend(len(self.above[key]))
                higher = [upper for upper in self.above[key] if upper not in seen]
                seen.update(higher)
                found += higher
        return found

    def _severity(self, key: str) -> int | None:
        """Below the top, 1 is what some programs store for "inherited"."""
        severity = self.faults[key].severity
        return None if severity == 1 and self.above[key] else severity

    def _mode_said(self, mode: str, effects: list[str]) -> LineValues:
        path, function = self.places.get(mode, ((), None))
        rated = [(self._name(key), self._severity(key)) for key in effects]
        own = self._severity(mode)
        # A figure that only repeats what lies above is inherited, not stated.
        highest = max((severity or 0 for _, severity in rated), default=0)
        stated = [
            (name, None if self.above[key] and severity == self._highest_above(key) else severity)
            for key, (name, severity) in zip(effects, rated, strict=True)
        ]
        effect, severity = stated[0] if stated else (None, None)
        return LineValues(
            self._name(mode),
            item_path=path,
            function=function,
            effect=effect,
            severity=own if own is not None and own > highest else severity,
            other_effects=tuple(stated[1:]),
            higher_function=self.places.get(effects[0], ((), None))[1] if effects else None,
        )

    def _highest_above(self, key: str) -> int:
        self._spend(len(self.above[key]))
        return max(self._severity(upper) or 0 for upper in self.above[key])

    def _with_cause(
        self, said: LineValues, key: str
    ) -> tuple[LineValues, tuple[ActionValues, ...]]:
        first, *later = self.faults[key].states or (State(),)
        path, function = self.places.get(key, ((), None))
        controls = {*first.prevention_actions, *first.detection_actions}
        actions: dict[str, _Kind] = {}
        for state in later:
            actions |= dict.fromkeys(state.prevention_actions, "prevention")
            actions |= dict.fromkeys(state.detection_actions, "detection")
        self._spend(len(actions) + len(controls) + len(later))
        values = (
            replace(self.net.actions[a], kind=k) for a, k in actions.items() if a not in controls
        )
        return replace(
            said,
            cause=self._name(key),
            lower_item=path[-1] if path and path != said.item_path else None,
            lower_function=function,
            occurrence=first.occurrence,
            detection=first.detection,
            prevention_control=self._texts(first.prevention_actions),
            detection_control=self._texts(first.detection_actions),
            revised_occurrence=next(filter(None, (s.occurrence for s in reversed(later))), None),
            revised_detection=next(filter(None, (s.detection for s in reversed(later))), None),
        ), tuple(values)

    def _texts(self, actions: tuple[str, ...]) -> str | None:
        return "\n".join(filter(None, (self.net.actions[key].text for key in actions))) or None

    def _name(self, key: str) -> str:
        return self.faults[key].name or f"Unnamed fault {key}"

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > _MOST_STEPS:
            raise InputError(
                f"The failure net would make more than {_MOST_STEPS:,} links, since it pairs the "
                "causes of each mode with its effects. XLSX, CSV and YAML have no such limit."
            )
