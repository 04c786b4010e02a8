"""Makes one node for each failure that lines name, and removes the nodes that no line names."""

from collections import Counter
from collections.abc import Collection
from typing import Any

import msgspec

from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.graph.draft import Draft

Identity = tuple[str, Any, int | None]
"""A failure's key and kind, with a mode's function or an end effect's stated severity."""


class Mention(msgspec.Struct, gc=False):
    """Cells that name one failure in one spelling."""

    identity: Identity
    text: str
    previous: int | None
    """The node that they named until now."""
    cells: int = 0
    node: int = 0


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

    def assign(self, mentions: Collection[Mention]) -> None:
        """Sets the `node` of each. Pass all mentions of a kind at once.

        A node that loses all its mentions to a new identity is renamed rather than replaced,
        so that correcting a typo keeps its id, its rating and the links made to it.
        """
        alike: dict[Identity, list[Mention]] = {}
        for mention in mentions:
            alike.setdefault(mention.identity, []).append(mention)
        nodes = {i: node for i, node in self._by_identity.items() if i in alike}
        for node in nodes.values():
            del self.unclaimed[node.id]
        for mention in mentions if self.unclaimed else ():
            old = self.unclaimed.get(mention.previous or 0)
            if old and old.kind == mention.identity[1] and mention.identity not in nodes:
                nodes[mention.identity] = self.unclaimed.pop(old.id)
        for identity, group in alike.items():
            node_id = self._put(identity, _usual(group), nodes.get(identity))
            for mention in group:
                mention.node = node_id

    def follow(self, previous: int | None, node: int | None) -> None:
        if previous in self.unclaimed and node is not None and previous is not None:
            self.successors.setdefault(previous, node)

    def retire(self) -> dict[int, int | None]:
        """Removes the nodes that nothing mentions, and gives the successor of each."""
        draft = self.draft
        alone = [f.id for f in self.unclaimed.values() if f.kind == "effect"]
        for holder in draft.linking_to([Link.BY_HAND], set(alone) - set(self.successors), Node):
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


def _usual(mentions: list[Mention]) -> str:
    """The commonest spelling, whatever the order in which they came."""
    if len(mentions) == 1:
        return mentions[0].text
    counts: Counter[str] = Counter()
    for mention in mentions:
        counts[mention.text] += mention.cells
    return min(counts, key=lambda spelling: (-counts[spelling], spelling))
