"""Joins the lines of an XML file by its ids, where their texts alone would join them otherwise."""

from collections.abc import Sequence

from fmea_graph.model.nodes import Failure, Function, Line, Project
from fmea_graph.model.sheet import FailureIds, Sheet
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.merging import Merged


def link_by_ids(draft: Draft, project: Project, results: Sequence[tuple[Sheet, Merged]]) -> None:
    """For a derived draft. What was edited or unlinked in the project is kept."""
    for file in dict.fromkeys(
        sheet.file for sheet, _ in results if sheet.failure_ids or sheet.supports
    ):
        own = [pair for pair in results if pair[0].file == file]
        by_ids = [
            (line, sheet.failure_ids[row - 1])
            for sheet, merged in own
            for line in draft.many(merged.lines, Line).values()
            if (row := draft.row(line))
        ]
        modes = {row_ids.mode: line.mode for line, row_ids in by_ids}
        in_file = set(modes.values())
        for line, row_ids in by_ids:
            _join_cause(draft, line, modes.get(row_ids.cause or ""), in_file)
            _join_effects(draft, draft.one(line.id, Line), row_ids, modes, in_file)
        for sheet, _ in own:
            _support(draft, project, sheet)
        derive(draft)
        named = {
            text
            for line, _ in by_ids
            for text in (line.said.cause, *(e[0] for e in effects_said(line.said)))
        }
        draft.unjoined = {text: m for text, m in draft.unjoined.items() if text not in named}


def _join_cause(draft: Draft, line: Line, mode: int | None, in_file: set[int]) -> None:
    if line.cause is None or line.said.cause != (line.sheet_said or line.said).cause:
        return
    if mode and mode != line.cause and mode not in line.cut and line.cause_link is None:
        draft.update(line, cause_link=mode)
    elif not mode and line.cause_link is None and line.cause in in_file:
        draft.update(line, cut=(*line.cut, line.cause))


def _join_effects(
    draft: Draft, line: Line, row_ids: FailureIds, modes: dict[str, int], in_file: set[int]
) -> None:
    said = effects_said(line.said)
    if said != effects_said(line.sheet_said or line.said):
        return
    wanted = {modes[key] for key in row_ids.effects if key in modes} - {line.mode}
    linked, cut = list(line.linked), list(line.cut)
    for key, (_, stated, _), node in zip(row_ids.effects, said, line.named_effects, strict=False):
        effect = draft.one(node, Failure)
        mode = modes.get(key)
        if mode and mode != node and mode not in (*cut, *linked, line.mode):
            linked.append(mode)
        if node in wanted or node in cut:
            continue
        # A namesake: another mode, or an end effect whose rating is not this one's.
        if node in in_file or (effect.kind == "effect" and effect.stated_severity != stated):
            cut.append(node)
    draft.update(line, linked=tuple(linked), cut=tuple(cut))


def _support(draft: Draft, project: Project, sheet: Sheet) -> None:
    names = [name for pair in sheet.supports for path, _ in pair for name in path]
    tree = Tree(draft, project.id, names)
    for pair in sheet.supports:
        lower, upper = (tree.function(tree.item(path), name) for path, name in pair)
        function = draft.one(lower, Function)
        if upper not in (lower, *function.supports):
            draft.update(function, supports=(*function.supports, upper))
