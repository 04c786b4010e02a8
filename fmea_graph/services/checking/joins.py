"""Rules on the joins between levels: those that were not made, and those that could not be."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.text import counted
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted, some
from fmea_graph.services.checking.wording import one_letter_apart

# A mode such as "Leaking" may stand under thousands of items; a few of them make the point.
_CANDIDATES = 4
_ROLES = {"cause": "cause", "effect": "effect", "next-effect": "next-higher effect"}


class _Mention(NamedTuple):
    """A cause or an effect that has joined no failure mode, on one line."""

    line: Line
    failure: Failure


def ambiguous_joins(context: CheckContext) -> Iterator[RawFinding]:
    modes = _Modes(context)
    for mentions in _mentions(context):
        if unclear := [(m, found) for m in mentions if len(found := modes.elsewhere(m)) > 1]:
            (line, failure), found = unclear[0]
            names = [_described(context, mode) for mode in found]
            yield RawFinding(
                line,
                f"The {_ROLES[failure.kind]} {quoted(failure.name)}{_others(len(unclear))} fits "
                f"several modes and joins none: {some(names, most=_CANDIDATES)}"
                f"{', among others' * (len(found) == _CANDIDATES)}.",
                "Join it to the right one",
                [_join(context, _Mention(line, failure), found[0])],
            )


def likely_links(context: CheckContext) -> Iterator[RawFinding]:
    """Within one sheet nothing is joined, nor are texts that differ in spelling."""
    modes = _Modes(context)
    for mentions in _mentions(context):
        clear = (mention for mention in mentions if len(modes.elsewhere(mention)) < 2)
        if likely := [(m, mode) for m in clear if (mode := modes.likeliest(m))]:
            (line, failure), mode = likely[0]
            yield RawFinding(
                line,
                f"The {_ROLES[failure.kind]} {quoted(failure.name)}{_others(len(likely))} reads "
                f"like the mode {_described(context, mode, named=True)}, but is not linked to it.",
                "If they are one failure, link them, so that severity is inherited",
                list(dict.fromkeys(_join(context, *pair) for pair in likely[:_CANDIDATES])),
            )


def missing_modes(context: CheckContext) -> Iterator[RawFinding]:
    modes, seen = _Modes(context), set()
    for mentions in _mentions(context):
        for mention in mentions if mentions[0].failure.kind == "next-effect" else ():
            line, effect = mention
            parent = context.items.get(context.items[line.item].parent or 0)
            if (effect.id, parent) in seen or modes.elsewhere(mention) or modes.likeliest(mention):
                continue
            seen.add((effect.id, parent))
            of = quoted(parent.name) if parent else "an item above"
            yield RawFinding(
                line,
                f"The next-higher effect {quoted(effect.name)} is no failure mode of {of} yet.",
                "Add it there, and the two levels join",
                [context.commands.add_line(parent, None, effect.name)],
            )


class _Modes:
    """The project's failure modes by their texts."""

    def __init__(self, context: CheckContext) -> None:
        self.context = context
        self.by_sheet: dict[str, dict[int | None, list[Failure]]] = defaultdict(dict)
        self.by_wording: dict[int, list[Failure]] = defaultdict(list)
        self.near: dict[tuple[int, str, int | None], list[Failure]] = defaultdict(list)
        self.feeding: dict[int, dict[int, Failure]] = defaultdict(dict)
        for line in context.lines:
            for upper in line.feeds:
                self.feeding[upper][line.mode] = context.failures[line.mode]
        for mode_id, lines in context.lines_of.items():
            mode, wording = context.failures[mode_id], context.wordings[mode_id]
            item = context.item_of(mode)
            for source in {line.source: None for line in lines}:
                self.by_sheet[context.keys[mode_id]].setdefault(source, []).append(mode)
            self.by_wording[wording].append(mode)
            self.near[wording, "of", item.id].append(mode)
            self.near[wording, "under", item.parent].append(mode)

    def elsewhere(self, mention: _Mention) -> list[Failure]:
        """The first few modes of the same text on other sheets."""
        line, failure = mention
        sheets = self.by_sheet.get(self.context.keys[failure.id], {})
        found: dict[int, Failure] = {}
        for source, modes in sheets.items():
            if source is None or source != line.source:
                found |= {m.id: m for m in islice(modes, _CANDIDATES + 1) if m.id != line.mode}
            if len(found) >= _CANDIDATES:
                break
        return list(found.values())[:_CANDIDATES]

    def likeliest(self, mention: _Mention) -> Failure | None:
        """The only mode so worded on the next level, else of the same item, else anywhere."""
        line, failure = mention
        wording = self.context.wordings[failure.id]
        parent = self.context.items[line.item].parent
        level = ("under", line.item) if failure.kind == "cause" else ("of", parent)
        for modes in (
            self.near.get((wording, *level), []),
            self.near.get((wording, "of", line.item), []),
            self.by_wording.get(wording, []),
        ):
            others = [mode for mode in modes[:3] if mode.id != line.mode]
            if len(others) == 1:
                linked = others[0].id in (*line.cut, *line.effects, line.cause)
                return None if linked else others[0]
        return self._misspelt_beneath(mention) if failure.kind == "cause" else None

    def _misspelt_beneath(self, mention: _Mention) -> Failure | None:
        """Of a line that already feeds this one, a letter more or less in any word is a typo."""
        line, cause = mention
        found = [
            mode
            for mode in self.feeding.get(line.id, {}).values()
            if mode.id not in (line.mode, *line.cut) and one_letter_apart(mode.key, cause.key)
        ]
        return found[0] if len(found) == 1 else None


def _mentions(context: CheckContext) -> Iterator[list[_Mention]]:
    """By failure. An effect on a line that was linked upward by hand needs no join."""
    for failure_id, lines in context.lines_naming.items():
        failure = context.failures.get(failure_id)
        if failure and failure.kind != "mode":
            loose = (n for n in lines if failure.kind == "cause" or not _is_linked(context, n))
            if mentions := [_Mention(line, failure) for line in loose]:
                yield mentions


def _is_linked(context: CheckContext, line: Line) -> bool:
    return bool(line.linked or context.failures[line.mode].linked)


def _join(context: CheckContext, mention: _Mention, mode: Failure) -> str:
    line, failure = mention
    if failure.kind != "cause":
        return context.commands.run("link", line, mode)
    # A cause of the same text is joined on one line; another wording only as a whole.
    same = context.keys[failure.id] == context.keys[mode.id]
    return context.commands.run("link", mode, line if same else failure)


def _described(context: CheckContext, mode: Failure, *, named: bool = False) -> str:
    item, label = context.item_of(mode).name, context.lines_of[mode.id][0].label
    if named:
        return f"{quoted(mode.name)}{f' of {quoted(item)}' if item else ''} ({label})"
    return f"that of {quoted(item)} ({label})" if item else f"that of {label}"


def _others(lines: int) -> str:
    return f", here and on {counted(lines - 1, 'more line')}," if lines > 1 else ""
