"""Repeats an entry's cause and effect links in its copy, and keeps those that the project had."""

from collections.abc import Collection, Iterable, Mapping

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.origin import Joins, Origin
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.wording import some
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft

_MOST_NAMED = 5


def counterparts(draft: Draft, taken: Mapping[int, int], joins: Iterable[Joins]) -> dict[int, int]:
    """The copy of each mode and line that these joins name. The draft must be derived."""
    named = {node for j in joins for node in (j.cause, *j.linked, *j.cut) if node is not None}
    modes = draft.lines_of([node for node in named if ids.kind_of(node) == ids.Kind.FAILURE])
    originals = named.union(line.id for lines in modes.values() for line in lines)
    copied = draft.many([taken[node] for node in originals if node in taken], Line)
    found = {node: taken[node] for node in named if taken.get(node) in copied}
    for mode, lines in modes.items():
        if copies := [copied[taken[line.id]] for line in lines if taken.get(line.id) in copied]:
            found[mode] = copies[0].mode
    return found


def join_move(line: Line, base: Origin, new: Origin, taken: Collection[str]) -> tuple[Joins, Joins]:
    """From which joins to which, given the fields `taken`. A cause's join goes with its text."""
    if "cause" not in taken and line.said.cause != new.said.cause:
        return base.joins, replace(new.joins, cause=base.joins.cause)
    if "cause" in taken and line.cause_link is None:
        return replace(base.joins, cause=None), new.joins
    return base.joins, new.joins


def pin(draft: Draft, taken: Mapping[int, int], moves: Mapping[int, tuple[Joins, Joins]]) -> None:
    """Applies each line's move from old to new joins, as links by hand.

    Texts alone cannot distinguish two copies of one entry.
    """
    derive(draft)
    nodes = counterparts(draft, taken, (joins for pair in moves.values() for joins in pair))

    def followed(
        ours: tuple[int, ...], old: tuple[int, ...], new: tuple[int, ...], given: tuple[int, ...]
    ) -> tuple[int, ...]:
        before, after = ([nodes[n] for n in side if n in nodes] for side in (old, new))
        kept = [node for node in ours if node in after or node not in before]
        return tuple(dict.fromkeys([*kept, *(n for n in after if n not in (*before, *given))]))

    for line in draft.many(moves, Line).values():
        old, new = moves[line.id]
        draft.update(
            line,
            cause_link=_cause_link(draft, line, old.cause, new.cause, nodes),
            linked=followed(line.linked, old.linked, new.linked, (line.mode, *line.effects)),
            cut=followed(line.cut, old.cut, new.cut, ()),
        )
    derive(draft)


def _cause_link(
    draft: Draft, line: Line, old: int | None, new: int | None, nodes: Mapping[int, int]
) -> int | None:
    link, wanted = line.cause_link, nodes.get(new or 0)
    is_local = link is not None and (old is None or nodes.get(old, link) != link)
    if old == new or is_local or wanted in (line.cause, line.mode, *line.cut):
        return link
    if link and wanted is None and old not in nodes:
        # The original mode is gone. Its copied lines are only flagged, so the chain stays whole.
        return link if draft.one(link, Failure).key == text_key(line.said.cause or "") else None
    return wanted


def keep_joins(draft: Draft, project: int) -> list[str]:
    """Restores as a link by hand each join that a new or reworded mode undid. Gives the notes."""
    derive(draft)
    pairs = [(a, b) for a, b in draft.differences(Line) if a and b and a.project == project]
    named = {f for pair in pairs for line in pair for f in (line.cause, *line.named_effects)}
    modes = {i for i, failure in draft.many(named, Failure).items() if failure.kind == "mode"}
    kept, joined = [], []
    for old, new in pairs:
        same_cause = old.said.cause == new.said.cause and old.cause_link == new.cause_link is None
        lost = [] if _effect_texts(old) != _effect_texts(new) else old.effects
        lost = [e for e in lost if e in modes and e not in (*new.effects, *old.linked, *new.cut)]
        if same_cause and old.cause in modes and old.cause != new.cause:
            draft.update(new, cause_link=old.cause, linked=(*new.linked, *lost))
            kept.append(new)
        elif lost:
            draft.update(new, linked=(*new.linked, *lost))
            kept.append(new)
        elif modes & ({new.cause, *new.named_effects} - {old.cause, *old.named_effects}):
            joined += [new] if (old.cause_link, old.linked) == (new.cause_link, new.linked) else []
    derive(draft)
    moved = [b for a, b in pairs if a.item != b.item and a.said.item_path == b.said.item_path]
    return [
        *_note(_parted(pairs, modes), "No longer joined to a failure mode, as their texts changed"),
        *_note(moved, "Moved in the tree, as their sheet gives only the item's name"),
        *_note(joined, "Joined by their texts to a new failure mode"),
        *_note(kept, "Now linked by hand, to keep the joins that their texts no longer identify"),
        *_ambiguous(draft, project),
    ]


def _parted(pairs: list[tuple[Line, Line]], modes: set[int]) -> list[Line]:
    """Lines whose cause or effect was a mode until it was reworded."""
    found = []
    for old, new in pairs:
        reworded = (old.said.cause, _effect_texts(old)) != (new.said.cause, _effect_texts(new))
        before, after = (modes & {line.cause, *line.effects} for line in (old, new))
        if reworded and len(before) > len(after):
            found.append(new)
    return found


def _effect_texts(line: Line) -> tuple[object, ...]:
    return line.said.effect, line.said.other_effects, line.said.next_effect


def _note(lines: Collection[Line], what: str) -> list[str]:
    labels = [line.label for line in sorted(lines, key=lambda line: line.sheet_order)]
    return [f"{what}: {some(labels, _MOST_NAMED)}."] if labels else []


def _ambiguous(draft: Draft, project: int) -> list[str]:
    texts = {text_key(text): (text, modes) for text, modes in draft.unjoined.items()}
    loose = {f.key for f in draft.named(project, Failure, texts) if f.kind != "mode"}
    notes: list[str] = [
        Message(
            f"'{text}' is the text of {len(modes)} failure modes, so it joins none.",
            Remedy.LINK_ONE,
        )
        for key, (text, modes) in texts.items()
        if key in loose
    ]
    more = len(notes) - _MOST_NAMED
    rest = [f"The same applies to {counted(more, 'more text')}."] if more > 0 else []
    return notes[:_MOST_NAMED] + rest
