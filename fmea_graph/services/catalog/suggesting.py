"""`catalog suggest`: the failure modes and causes that similar items have, and this one lacks.

An index of name words, functions and modes finds the similar items, and each item is compared with
a bounded number of others. So the work grows with the lines, not with their square.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from math import sqrt
from typing import Any

from rapidfuzz.distance import OSA

from fmea_graph.model import ids
from fmea_graph.model.nodes import Function, Item, Line, Project
from fmea_graph.model.paths import ItemName
from fmea_graph.model.table import Table
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.catalog.entries import Entry, uses_in
from fmea_graph.services.catalog.words import sense
from fmea_graph.services.common.lookup import find_item, find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View

COLUMNS = (
    *("item", "item_path", "kind", "mode", "cause", "effect", "function"),
    *("source", "source_item", "source_line", "source_line_id", "similarity", "reason"),
)
_PER_FEATURE = 20
"""The most items that one word, function or mode leads to. Catalogues come first."""
_COMPARED = 12
_DONORS = 5
_LEAST_SIMILARITY = 0.5
_PER_DONOR = 1000
"""The most modes and causes of one item that are looked through for another."""
_FEW_TEXTS = 100
"""Up to this many, an item's own texts are also searched for misspellings of a suggestion."""

Sense = frozenset[str]


@dataclass
class _Part:
    """An item, by the words of its name, its functions and its failure modes."""

    item: Item
    name: Sense
    functions: set[Sense] = field(default_factory=set)
    modes: set[Sense] = field(default_factory=set)
    lines: dict[tuple[Sense, Sense | None], Line] = field(default_factory=dict)
    """The first line of each mode and cause."""

    def features(self) -> Iterator[tuple[str, object]]:
        yield "name", self.name
        yield from (("word", word) for word in self.name)
        yield from (("function", function) for function in self.functions)
        yield from (("mode", mode) for mode in self.modes)


def suggest(db: Database, name: str | None, item: ItemName | None, top: int) -> Table:
    require_count("top", top)
    with db.view() as view:
        project = find_project(view, name)
        entry = Entry(view, project, None if item is None else find_item(view, project, item))
        sense_of = cache(sense)
        projects = sorted(view.projects(), key=lambda p: (p.kind != "catalog", p.id == project.id))
        parts = {p.item.id: p for other in projects for p in _parts(view, other, sense_of)}
        index = _index(parts.values())
        order = {item: place for place, item in enumerate(parts)}
        declined = _declined(view, project)
        rows = []
        for part in (parts[item.id] for item in entry.items):
            rows += _rows(view, part, _similar(part, index, parts, order), declined, top)
    return Table(COLUMNS, rows, () if rows else ("No similar item has anything more.",))


def _parts(view: View, project: Project, sense_of: Callable[[str], Sense]) -> Iterable[_Part]:
    parts = {}
    for item in view.all(project.id, Item):
        # "Pump 2" is a pump like "Pump 1".
        name = frozenset(w for w in sense_of(item.name) if not w.isdigit()) if item.name else None
        parts[item.id] = _Part(item, name or frozenset())
    for function in view.all(project.id, Function):
        if function.name:
            parts[function.item].functions.add(sense_of(function.name))
    for line in view.lines(project.id):
        part, mode, cause = parts[line.item], sense_of(line.said.mode), line.said.cause
        part.modes.add(mode)
        part.lines.setdefault((mode, sense_of(cause) if cause else None), line)
    return parts.values()


def _index(parts: Iterable[_Part]) -> dict[object, list[int]]:
    index: dict[object, list[int]] = {}
    for part in parts:
        for feature in part.features() if part.lines else ():
            if len(items := index.setdefault(feature, [])) < _PER_FEATURE:
                items.append(part.item.id)
    return index


def _declined(view: View, project: Project) -> set[int]:
    """The catalogues' lines whose copies someone has removed from the project."""
    pairs = [pair for _, copy in uses_in(view, project.id) for pair in copy.pairs().items()]
    present = view.many([copied for _, copied in pairs], Line)
    return {original for original, copied in pairs if copied and copied not in present}


def _similar(
    part: _Part, index: dict[object, list[int]], parts: dict[int, _Part], order: dict[int, int]
) -> list[tuple[float, str, _Part]]:
    shared: Counter[int] = Counter()
    for feature in part.features():
        shared.update(index.get(feature, []) * (3 if feature[0] == "name" and part.name else 1))
    del shared[part.item.id]
    nearest = sorted(shared, key=lambda item: (-shared[item], order[item]))[:_COMPARED]
    found = [(*_similarity(part, parts[item]), parts[item]) for item in nearest]
    found = [match for match in found if match[0] >= _LEAST_SIMILARITY]
    return sorted(found, key=lambda match: (-match[0], order[match[2].item.id]))[:_DONORS]


def _similarity(one: _Part, other: _Part) -> tuple[float, str]:
    """The best of three signs. One shared mode alone is no sign: all sorts of things leak."""
    modes = len(one.modes & other.modes)
    by_name = _overlap(one.name, other.name)
    signs = [
        (by_name, "same name" if by_name == 1 else "similar name"),
        (0.9 * _overlap(one.functions, other.functions), "same function"),
        (0.9 * _overlap(one.modes, other.modes) * (modes > 1), f"{modes} modes in common"),
    ]
    value, reason = max(signs, key=lambda sign: sign[0])
    return round(value, 2), reason


def _overlap(one: Set[object], other: Set[object]) -> float:
    """The cosine of two sets."""
    both = len(one & other)
    return both / sqrt(len(one) * len(other)) if both else 0.0


def _rows(
    view: View, part: _Part, donors: list[tuple[float, str, _Part]], declined: set[int], top: int
) -> list[tuple[Any, ...]]:
    rows: list[tuple[Any, ...]] = []
    seen: set[tuple[Sense, Sense | None]] = set()
    path = view.path(part.item.id)
    for similarity, reason, donor in donors:
        for (mode, cause), line in islice(donor.lines.items(), _PER_DONOR):
            if (mode, cause) in part.lines or (mode, cause) in seen:
                continue
            seen.add((mode, cause))
            if line.id in declined or not (kind := _lack(part, mode, line)):
                continue
            said = line.said
            ours = (path[-1] if path else None, path or None)
            texts = (said.mode, said.cause, said.effect, said.function)
            source = (view.project_of(line).name, donor.item.name, line.label, ids.public(line.id))
            rows.append((*ours, kind, *texts, *source, similarity, reason))
            if len(rows) == top:
                return rows
    return rows


def _lack(part: _Part, mode: Sense, line: Line) -> str | None:
    """`mode` if the item lacks the line's mode, `cause` if it lacks only its cause."""
    few = [own.said for own in part.lines.values()] if len(part.lines) <= _FEW_TEXTS else []
    same_mode = [said for said in few if _alike(said.mode, line.said.mode)]
    if mode not in part.modes and not same_mode:
        return "mode"
    cause = line.said.cause
    return "cause" if cause and not any(_alike(s.cause or "", cause) for s in same_mode) else None


def _alike(one: str, other: str) -> bool:
    """The same except for a typing error. `Pin 3 open` is not `Pin 4 open`."""
    if OSA.distance(one, other, processor=str.casefold, score_cutoff=1) > (len(one) >= 8):
        return False
    return list(filter(str.isdigit, one)) == list(filter(str.isdigit, other))
