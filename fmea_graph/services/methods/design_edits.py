"""Fills and edits a project's correlation matrix and its function tree."""

import os
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from pathlib import PurePath

from fmea_graph.analysis.correlation import STRENGTHS, Level, function_depths
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.matrices import CorrelationFile, Path
from fmea_graph.model.nodes import Function, Item, Project
from fmea_graph.model.paths import ItemName
from fmea_graph.model.text import counted, text_key
from fmea_graph.services.common.edit import Edit, EditOptions, edit, finish, make_edit
from fmea_graph.services.common.item_paths import find_or_add_item
from fmea_graph.services.common.lookup import (
    find_function,
    find_item,
    find_or_add_project,
    find_project,
)
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import set_supports, with_uppers
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.methods.design_model import Design


def import_matrices(
    db: Database, how: EditOptions, name: str | None, files: Sequence[str | os.PathLike[str]]
) -> Edit:
    """Replaces the row of each item that the files name, and adds what the trees lack."""
    from fmea_graph.reading.matrices.correlation import read_correlations

    if not files:
        raise InputError("Name at least one matrix file.")
    matrices = [matrix for file in files for matrix in read_correlations(file)]

    def work(draft: Draft) -> Edit:
        project = find_or_add_project(draft, name)
        # The deepest first, so that a bare name in an upper level's file finds its place.
        for matrix in sorted(matrices, key=lambda matrix: -max(map(len, matrix.items))):
            _import(draft, project, matrix)
        draft.files = tuple(PurePath(file).name for file in files)
        draft.summary = "Imported " + "; ".join(
            f"the links of {counted(len(matrix.items), 'item')} to "
            f"{counted(len(matrix.functions), 'function')} from {matrix.source}"
            for matrix in matrices
        )
        return finish(draft)

    return make_edit(db, how, "design import", work, first=name is not None)


@edit("design set")
def set_correlation(
    draft: Draft, name: str, cell: tuple[ItemName, str], strength: float | None, *, add: bool
) -> Edit:
    """0 says that there is no link; None takes the cell out. `add` makes what is unknown."""
    if strength is not None and strength not in STRENGTHS:
        raise InputError(f"A strength is 9, 3, 1 or 0, not {strength}.")
    project = find_project(draft, name)
    item = (find_or_add_item if add else find_item)(draft, project, cell[0])
    _set_cell(draft, project, item, _find_function(draft, project, cell[1], add=add), strength)
    return finish(draft)


@edit("design support")
def set_support(draft: Draft, name: str, ends: tuple[str, str], *, remove: bool, add: bool) -> Edit:
    project = find_project(draft, name)
    lower, upper = (_find_function(draft, project, end, add=add) for end in ends)
    if remove and upper.id not in lower.supports:
        raise InputError(f"'{lower.name}' does not support '{upper.name}'.")
    if remove:
        draft.update(lower, supports=tuple(f for f in lower.supports if f != upper.id))
    else:
        set_supports(draft, lower.id, (*lower.supports, upper.id))
    draft.summary = f"'{lower.name}' {'no longer' if remove else 'now'} supports '{upper.name}'"
    return finish(draft)


def _set_cell(
    draft: Draft, project: Project, owner: Item, column: Function, strength: float | None
) -> None:
    design = Design(draft, project)
    level = _level_for(design, owner, column)
    row = dict(level.rows.get(owner.id, {})) if level else {}
    pair = f"the link of '{owner.name}' to '{column.name}'"
    if strength is None and column.id not in row:
        raise InputError(f"The matrix does not hold {pair}.")
    if strength is None:
        del row[column.id]
    else:
        row[column.id] = strength
    _store_row(draft, owner.id, row, level.functions if level else (), design.depth)
    draft.summary = f"Removed {pair}" if strength is None else f"Set {pair} to {strength:g}"


def _import(draft: Draft, project: Project, matrix: CorrelationFile) -> None:
    tree = Tree(draft, project.id, {name for path in matrix.items for name in path})
    heads = {path[0]: _full_path(draft, tree, path[0]) for path in matrix.items}
    columns = _columns(draft, project, tree, matrix.functions)
    depth = function_depths({f.id: f.supports for f in with_uppers(draft, set(columns)).values()})
    rows = {
        tree.item(heads[path[0]] + path[1:]): {
            f: s for f, s in zip(columns, cells, strict=True) if s
        }
        for path, cells in zip(matrix.items, matrix.cells, strict=True)
    }
    # An empty column still counts among the level's functions.
    empty = set(columns).difference(*rows.values())
    next(iter(rows.values())).update(dict.fromkeys(empty, 0))
    for item, row in rows.items():
        _store_row(draft, item, row or {columns[0]: 0}, columns, depth)


def _full_path(draft: Draft, tree: Tree, head: str) -> Path:
    """A name joins the item of that name when there is exactly one, as in a worksheet."""
    namesakes = tree.named(text_key(head))
    return draft.path(namesakes[0].id) if len(namesakes) == 1 else (head,)


def _columns(draft: Draft, project: Project, tree: Tree, paths: Sequence[Path]) -> list[int]:
    """A function that is new belongs to the product as a whole: to the unnamed item."""
    names = {text_key(name): name for path in paths for name in path}
    namesakes = defaultdict(list)
    for function in draft.named(project.id, Function, names):
        namesakes[function.key].append(function.id)
    nodes = {
        key: namesakes[key][0] if len(namesakes[key]) == 1 else tree.function(tree.item(()), name)
        for key, name in names.items()
    }
    chains = [[nodes[text_key(name)] for name in path] for path in paths]
    for chain in chains:
        for upper, lower in pairwise(chain):
            set_supports(draft, lower, (upper,))
    return [chain[-1] for chain in chains]


def _store_row(
    draft: Draft,
    item: int,
    row: dict[int, float],
    columns: Collection[int],
    depth: defaultdict[int, int],
) -> None:
    """A row's deepest function gives its level, so a row that lacks one gets a 0 there."""
    deepest = max(columns, key=depth.__getitem__, default=None)
    if row and deepest and max(depth[function] for function in row) < depth[deepest]:
        row = row | {deepest: 0}
    cells = tuple(sorted((function, float(strength)) for function, strength in row.items()))
    draft.update(draft.one(item, Item), contributes=cells)


def _level_for(design: Design, item: Item, function: Function) -> Level | None:
    """The level of the item's row, else the lowest that has the function."""
    own = next((level for level in design.levels if item.id in level.rows), None)
    holding = [level for level in design.levels if function.id in level.functions]
    if own and holding and own not in holding:
        raise InputError(
            f"'{item.name}' is on level {design.levels.index(own) + 1} and '{function.name}' on "
            f"level {design.levels.index(holding[-1]) + 1}. A link joins two on one level."
        )
    return own or (holding[-1] if holding else None)


def _find_function(draft: Draft, project: Project, name: str, *, add: bool) -> Function:
    """Among namesakes, the one that is already in the matrix or the tree counts."""
    kept = [f for f in draft.named(project.id, Function, [text_key(name)]) if f.kept and f.name]
    try:
        return kept[0] if len(kept) == 1 else find_function(draft, project, name)
    except NotFoundError:
        if not (add and text_key(name)):
            raise
    tree = Tree(draft, project.id, ())
    return draft.one(tree.function(tree.item(()), name.strip()), Function)
