"""Which texts are one failure, and so where the levels join.

What a cell stands for depends only on the other cells with the same text. So a change is settled
by working out afresh every mention of the texts that it touches, and no order of files matters.
"""

from collections.abc import Mapping
from functools import cache

from msgspec.structs import replace

from fmea_graph.model.links import MENTIONS
from fmea_graph.model.nodes import Failure, Line, Source
from fmea_graph.model.statement import Statement
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.identity import Identity, Mention, Registry
from fmea_graph.services.graph.structure import Place

Target = int | Identity
"""A node, or a failure that is yet to be given one."""


def effects_said(said: Statement) -> list[tuple[str, int | None, str]]:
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
    """Joins every mention of `texts`. Gives the failures that went, each with its successor."""
    return _Joiner(draft, project, texts, edited).run(places)


class _Joiner:
    def __init__(
        self, draft: Draft, project: int, texts: set[str], edited: Mapping[int, Line]
    ) -> None:
        self.draft = draft
        self.key = cache(text_key)
        self.keys = set(map(self.key, texts))
        existing = draft.named(project, Failure, self.keys)
        self.registry = Registry(draft, project, existing)
        others = draft.holding(MENTIONS, [failure.id for failure in existing], Line)
        lines = {line.id: line for line in others if line.project == project} | dict(edited)
        self.lines = sorted(lines.values(), key=lambda line: line.id)
        self.sheets: dict[str, dict[int, set[int | None]]] = {}
        """The modes of each text, with the sources that state each."""
        self.candidates = cache(self._candidates)
        self.mentions: list[Mention] = []

    def run(self, places: Mapping[int, Place]) -> dict[int, int | None]:
        modes = self._modes(places)
        causes = [self._cause(line, mode) for line, mode in zip(self.lines, modes, strict=True)]
        effects = self._effects(modes)
        nodes = self.registry.assign(self.mentions)
        for line, mode, cause, targets in zip(self.lines, modes, causes, effects, strict=True):
            cause_id = nodes[cause] if isinstance(cause, tuple) else cause
            named = tuple([nodes[t] if isinstance(t, tuple) else t for t in targets])
            item = places[line.id][0] if line.id in places else line.item
            if self.registry.unclaimed:
                self._follow(line, cause_id, named)
            self.draft.put(replace(line, item=item, mode=mode, cause=cause_id, named_effects=named))
        return self.registry.retire()

    def _modes(self, places: Mapping[int, Place]) -> list[int]:
        mentions: dict[int, Mention] = {}
        for line in self.lines:
            if (key := self.key(line.said.mode)) in self.keys:
                place = places.get(line.id)
                function = place[1] if place else self.draft.one(line.mode, Failure).function
                mentions[line.id] = ((key, "mode", function), line.said.mode, line.mode)
        nodes = self.registry.assign(mentions.values())
        modes = []
        for line in self.lines:
            mode = line.mode
            if mention := mentions.get(line.id):
                mode = nodes[mention[0]]
                self.sheets.setdefault(mention[0][0], {}).setdefault(mode, set()).add(line.source)
                self.registry.follow(line.mode, mode)
            modes.append(mode)
        return modes

    def _cause(self, line: Line, mode: int) -> Target | None:
        text = line.said.cause
        if line.cause_link is not None or text is None:
            return line.cause_link
        key = self.key(text)
        if key not in self.keys:
            return line.cause
        joined = self._only_mode(text, key, line, mode)
        if joined is not None and joined not in line.cut:
            return joined
        return self._mention((key, "cause", None), text, line.cause)

    def _effects(self, modes: list[int]) -> list[list[Target]]:
        found: list[list[Target]] = []
        unrated: list[tuple[list[Target], int, str, int | None]] = []
        worst: dict[str, int] = {}
        for line, mode in zip(self.lines, modes, strict=True):
            targets: list[Target] = []
            for slot, (text, severity, kind) in enumerate(effects_said(line.said)):
                previous = line.named_effects[slot] if slot < len(line.named_effects) else 0
                key = self.key(text)
                if key not in self.keys:
                    targets.append(previous)
                elif joined := self._linked_mode(key, line) or self._only_mode(
                    text, key, line, mode
                ):
                    targets.append(joined)
                elif kind == "effect" and severity is None:
                    unrated.append((targets, slot, text, previous))
                    targets.append(0)
                else:
                    if severity is not None:
                        worst[key] = max(severity, worst.get(key, severity))
                    targets.append(self._mention((key, kind, severity), text, previous))
            found.append(targets)
        for targets, slot, text, before in unrated:
            key = self.key(text)
            targets[slot] = self._mention((key, "effect", worst.get(key)), text, before)
        return found

    def _mention(self, identity: Identity, text: str, previous: int | None) -> Identity:
        self.mentions.append((identity, text, previous))
        return identity

    def _linked_mode(self, key: str, line: Line) -> int | None:
        """An effect is the mode of its text to which the line was linked by hand."""
        modes = self.sheets.get(key, ()) if line.linked else ()
        linked = (self.registry.successors.get(other, other) for other in line.linked)
        return next((mode for mode in linked if mode in modes), None)

    def _only_mode(self, text: str, key: str, line: Line, own_mode: int) -> int | None:
        """The failure mode of that text on another sheet, when there is exactly one."""
        if key not in self.sheets:
            return None
        candidates = self.candidates(key, line.source)
        others = [mode for mode in candidates[:3] if mode != own_mode]
        if len(others) > 1:
            self.draft.unjoined[text] = candidates
        return others[0] if len(others) == 1 else None

    def _candidates(self, key: str, source: int | None) -> list[int]:
        # A line that was added by hand stands on no sheet, so every other line is on another.
        modes = self.sheets[key]
        found = [mode for mode, sources in modes.items() if source is None or sources != {source}]
        # Two uses of one catalogue entry have the same texts, and must not join each other.
        if self._is_copy(source) and any(source in sources for sources in modes.values()):
            return [mode for mode in found if not all(map(self._is_copy, modes[mode]))]
        return found

    def _is_copy(self, source: int | None) -> bool:
        return source is not None and self.draft.one(source, Source).copy is not None

    def _follow(self, line: Line, cause: int | None, effects: tuple[int, ...]) -> None:
        """Notes where the mentions of failures that are about to go have moved."""
        moves = [(line.cause, cause)]
        if len(effects) == len(line.named_effects):
            moves += zip(line.named_effects, effects, strict=True)
        for previous, node in moves:
            old = self.registry.unclaimed.get(previous or 0)
            if old and old.kind != "mode":
                self.registry.follow(previous, node)
