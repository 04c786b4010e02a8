"""Gives each failure that lines speak of a node, and retires the nodes that none speaks of."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from fmea_graph.model.links import Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.graph.draft import Draft

Identity = tuple[str, Any, int | None]
"""A failure's key and kind, with a mode's function or an end effect's stated severity."""

Mention = tuple[Identity, str, int | None]
"""What a cell speaks of, its text, and the node that it stood for until now."""


def identity_of(failure: Failure) -> Identity:
    detail = failure.function if failure.kind == "mode" else failure.stated_severity
    return failure.key, failure.kind, detail


class Registry:
    """The failures of some texts in one project."""

    def __init__(self, draft: Draft, project: int, existing: Collection[Failure]) -> None:
        self.draft, self.project = draft, project
        self.unclaimed = {failure.id: failure for failure in existing}
        self.successors: dict[int, int] = {}
        """Where the mentions of each unclaimed node went."""
        self._by_identity = {identity_of(f): f for f in reversed(list(existing))}

    def assign(self, mentions: Collection[Mention]) -> dict[Identity, int]:
        """The node for each identity. Pass all mentions of a kind at once.

        A node that loses all its mentions to a new identity is renamed rather than replaced,
        so that correcting a typo keeps its id, its rating and the links made to it.
        """
        texts: dict[Identity, list[str]] = {}
        for identity, text, _ in mentions:
            texts.setdefault(identity, []).append(text)
        nodes = {i: self._by_identity[i] for i in texts if i in self._by_identity}
        for node in nodes.values():
            del self.unclaimed[node.id]
        for identity, _, previous in mentions if self.unclaimed else ():
            old = self.unclaimed.get(previous or 0)
            if old and old.kind == identity[1] and identity not in nodes:
                nodes[identity] = self.unclaimed.pop(old.id)
        return {i: self._put(i, _usual(names), nodes.get(i)) for i, names in texts.items()}

    def follow(self, previous: int | None, node: int | None) -> None:
        if previous in self.unclaimed and node is not None and previous is not None:
            self.successors.setdefault(previous, node)

    def retire(self) -> dict[int, int | None]:
        """Removes the nodes that nothing mentions, and gives the successor of each."""
        draft = self.draft
        alone = [f.id for f in self.unclaimed.values() if f.kind == "effect"]
        for holder in draft.holding([Link.BY_HAND], set(alone) - set(self.successors), Node):
            for effect in holder.linked if isinstance(holder, Line | Failure) else ():
                if effect in alone and effect not in self.successors:
                    self.unclaimed.pop(effect, None)
        for old in self.unclaimed.values():
            heir = draft.find(self.successors.get(old.id, 0), Failure)
            if heir and (old.influences or old.linked):
                influences = {**dict(old.influences), **dict(heir.influences)}
                linked = dict.fromkeys(heir.linked + old.linked)
                draft.update(
                    heir,
                    influences=tuple(pair for pair in influences.items() if pair[0] != heir.id),
                    linked=tuple(other for other in linked if other != heir.id),
                )
            draft.remove(old.id)
        return {old: self.successors.get(old) for old in self.unclaimed}

    def _put(self, identity: Identity, name: str, node: Failure | None) -> int:
        _, kind, detail = identity
        function, severity = (detail, None) if kind == "mode" else (None, detail)
        if node is None:
            node_id = self.draft.new_id(self.project, Failure)
            return self.draft.put(Failure(node_id, name, kind, function, severity)).id
        return self.draft.update(node, name=name, function=function, stated_severity=severity).id


def _usual(spellings: list[str]) -> str:
    """The commonest spelling, whatever the order in which they came."""
    if spellings.count(spellings[0]) == len(spellings):
        return spellings[0]
    counts = Counter(spellings)
    return min(counts, key=lambda spelling: (-counts[spelling], spelling))
