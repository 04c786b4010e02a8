"""Joins the levels, by deciding which cells name the same failure.

Which failure a cell names depends only on the other cells with the same text. So after a change,
every mention of the changed texts is joined again, and the order of the files does not matter.
"""

from collections import Counter
from collections.abc import Mapping
from functools import cache

from msgspec.structs import replace

from fmea_graph.model.links import MENTIONS
from fmea_graph.model.nodes import Failure, Line, Source
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.identity import Mention, Registry
from fmea_graph.services.graph.structure import Place

Target = int | Mention
"""A node, or a failure that is yet to be given one."""


def effects_said(said: LineValues) -> list[tuple[str, int | None, str]]:
    """Text, stated severity and kind of each effect, in the order of `Line.named_effects`."""
    found = [] if said.effect is None else [(said.effect, said.severity, "effect")]
    if said.other_effects:
        found += [(text, severity, "effect") for text, severity in said.other_effects]
    if said.next_effect is not None:
        found.append((said.next_effect, None, "next-effect"))
    return found


def join(
    draft: Draft,
    project: int,
    texts: set[str],
    edited: Mapping[int, Line],
    places: Mapping[int, Place],
) -> dict[int, int | None]:
    """Joins every mention of `texts`. Gives the successor of each failure that it removed."""
    return _Joiner(draft, project, texts, edited).run(places)


def _node(target: Target) -> int:
    return target.node if isinstance(target, Mention) else target


class _Joiner:
    def __init__(
        self, draft: Draft, project: int, texts: set[str], edited: Mapping[int, Line]
    ) -> None:
        self.draft = draft
        self.key = cache(text_key)
        self.keys = set(map(self.key, texts))
        existing = draft.named(project, Failure, self.keys)
        self.registry = Registry(draft, project, existing)
        others = draft.linking_to(MENTIONS, [failure.id for failure in existing], Line)
        lines = {line.id: line for line in others if line.project == project} | dict(edited)
        self.lines = [lines[line_id] for line_id in sorted(lines)]
        sources = draft.many({line.source for line in self.lines}, Source).values()
        self.copies = {source.id for source in sources if source.copy is not None}
        self.sheets: dict[str, dict[int, set[int | None]]] = {}
        """The modes of each text, with the sources that state each."""
        self.candidates: dict[tuple[str, int | None], list[int]] = {}
        self.mentions: dict[tuple[str, str, int | None, int | None], Mention] = {}

    def run(self, places: Mapping[int, Place]) -> dict[int, int | None]:
        modes = self._modes(places)
        causes = list(map(self._cause, self.lines, modes))
        effects = self._effects(modes)
        self.registry.assign(self.mentions.values())
        for line, mode, target, targets in zip(self.lines, modes, causes, effects, strict=True):
            cause = target.node if isinstance(target, Mention) else target
            named = tuple(map(_node, targets)) if targets else ()
            item = place[0] if (place := places.get(line.id)) else line.item
            if self.registry.unclaimed:
                self._follow(line, cause, named)
            self.draft.put(replace(line, item=item, mode=mode, cause=cause, named_effects=named))
        return self.registry.retire()

    def _modes(self, places: Mapping[int, Place]) -> list[int]:
        # The lines of one mode mostly say it alike, so each way of saying it is looked at once.
        ways = [(n.said.mode, places.get(n.id), n.mode, n.source) for n in self.lines]
        mentions: dict[tuple[str, Place | None, int, int | None], Mention] = {}
        for way, cells in Counter(ways).items():
            text, place, previous, _ = way
            if (key := self.key(text)) in self.keys:
                function = place[1] if place else self.draft.one(previous, Failure).function
                mentions[way] = Mention((key, "mode", function), text, previous, cells)
        self.registry.assign(mentions.values())
        for (_, _, previous, source), mention in mentions.items():
            sheets = self.sheets.setdefault(mention.identity[0], {})
            sheets.setdefault(mention.node, set()).add(source)
            self.registry.follow(previous, mention.node)
        return [found.node if (found := mentions.get(way)) else way[2] for way in ways]

    def _cause(self, line: Line, mode: int) -> Target | None:
        text = line.said.cause
        if line.cause_link is not None or text is None:
            return line.cause_link
        key = self.key(text)
        if key not in self.keys:
            return line.cause
        joined = self._only_mode(text, key, line, mode) if key in self.sheets else None
        if joined is not None and joined not in line.cut:
            return joined
        return self._mention(text, "cause", None, line.cause)

    def _effects(self, modes: list[int]) -> list[list[Target]]:
        found: list[list[Target]] = []
        unrated: list[tuple[list[Target], int, str, int | None]] = []
        for line, mode in zip(self.lines, modes, strict=True):
            targets: list[Target] = []
            for text, severity, kind in effects_said(line.said):
                slot = len(targets)
                previous = line.named_effects[slot] if slot < len(line.named_effects) else 0
                key = self.key(text)
                if key not in self.keys:
                    targets.append(previous)
                elif key in self.sheets and (
                    joined := self._linked_mode(key, line) or self._only_mode(text, key, line, mode)
                ):
                    targets.append(joined)
                elif kind == "effect" and severity is None:
                    unrated.append((targets, slot, text, previous))
                    targets.append(0)
                else:
                    targets.append(self._mention(text, kind, severity, previous))
            found.append(targets)
        stated = {m.identity for m in self.mentions.values() if m.identity[2] is not None}
        worst = {key: severity for key, _, severity in sorted(stated)}
        for targets, slot, text, before in unrated:
            targets[slot] = self._mention(text, "effect", worst.get(self.key(text)), before)
        return found

    def _mention(self, text: str, kind: str, severity: int | None, previous: int | None) -> Mention:
        way = (text, kind, severity, previous)
        if (mention := self.mentions.get(way)) is None:
            mention = self.mentions[way] = Mention((self.key(text), kind, severity), text, previous)
        mention.cells += 1
        return mention

    def _linked_mode(self, key: str, line: Line) -> int | None:
        """An effect is the mode of its text to which the line was linked by hand."""
        linked = (self.registry.successors.get(other, other) for other in line.linked)
        return next((mode for mode in linked if mode in self.sheets[key]), None)

    def _only_mode(self, text: str, key: str, line: Line, own_mode: int) -> int | None:
        """The failure mode of that text on another sheet, when there is exactly one."""
        if (candidates := self.candidates.get((key, line.source))) is None:
            candidates = self.candidates[key, line.source] = self._candidates(key, line.source)
        others = candidates[:3]
        if own_mode in others:
            others.remove(own_mode)
        if len(others) > 1:
            self.draft.unjoined[text] = candidates
        return others[0] if len(others) == 1 else None

    def _candidates(self, key: str, source: int | None) -> list[int]:
        # A line that was added by hand is on no sheet, so it can join any other line.
        modes = self.sheets[key]
        found = [mode for mode, sources in modes.items() if source is None or sources != {source}]
        # Two uses of one catalogue entry have the same texts, and must not join each other.
        if source in self.copies and any(source in sources for sources in modes.values()):
            return [mode for mode in found if not self.copies.issuperset(modes[mode])]
        return found

    def _follow(self, line: Line, cause: int | None, effects: tuple[int, ...]) -> None:
        """For each failure that will be removed, notes where its mentions have moved."""
        moves = [(line.cause, cause)]
        if len(effects) == len(line.named_effects):
            moves += zip(line.named_effects, effects, strict=True)
        for previous, node in moves:
            old = self.registry.unclaimed.get(previous or 0)
            if old and old.kind != "mode":
                self.registry.follow(previous, node)
