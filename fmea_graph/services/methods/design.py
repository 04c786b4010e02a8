"""Shows a project's axiomatic design: its matrices, their coupling, and its two trees."""

from msgspec.structs import replace

from fmea_graph.analysis.rf_index import needs_fmea, rf_index
from fmea_graph.model import ids
from fmea_graph.model.assessments import Coupling, DesignBlock, DesignMatrix, DesignRow
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Function
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.model.wording import some
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.methods.design_model import Design

_ITEM_COLUMNS = ("id", "item", "item_path", "level", "factor", "k", "rpn", "rf", "needs_fmea")
_FUNCTION_COLUMNS = ("id", "function", "item", "supports")
_VERDICTS = {
    "uncoupled": "each item serves one function",
    "decoupled": "design the functions in this order, and none disturbs an earlier one",
    "coupled": "the functions of a coupled block must be designed together",
}


def design_matrix(design: Design, number: int | None) -> DesignMatrix:
    """Of the level with that number, from 1 at the top; else of the lowest."""
    count = len(_require_matrix(design).levels)
    number = count if number is None else number
    if number not in range(1, count + 1):
        raise InputError(f"The matrix has {counted(count, 'level')}; there is no level {number}.")
    level = design.levels[number - 1]
    functions = sorted(level.functions, key=design.function_order)
    rows = tuple(
        DesignRow(
            design.name(item),
            design.view.path(item),
            tuple(_whole(level.rows[item].get(function, 0)) for function in functions),
            design.factor[item],
            design.k[item],
            item in level.rolled_up,
        )
        for item in sorted(level.rows, key=design.item_order)
    )
    uppers = (", ".join(map(design.function_name, design.supports[f])) for f in functions)
    note = f"Level {number} of {count}."
    if rolled := len(level.rolled_up):
        note += f" In {counted(rolled, 'row')}, each cell is the largest beneath it."
    names = tuple(map(design.function_name, functions))
    return DesignMatrix(number, count, names, tuple(u or None for u in uppers), rows, (note,))


def design_coupling(design: Design, number: int | None, *, strong: bool) -> Coupling:
    """Of the top level, unless another is named. With `strong`, only a 9 counts as a link."""
    from fmea_graph.analysis.coupling import coupling

    matrix = design_matrix(design, 1 if number is None else number)
    cells = [[s if s >= 9 or not strong else 0 for s in row.strengths] for row in matrix.rows]
    if not any(map(any, cells)):
        raise InputError(f"Level {matrix.level} has no {'strong ' * strong}link.")
    kind, found = coupling(cells)
    blocks = tuple(
        DesignBlock(
            step,
            tuple(matrix.rows[item].item for item in block.items),
            tuple(matrix.functions[function] for function in block.functions),
            len(block.functions) > 1,
        )
        for step, block in enumerate(found, 1)
    )
    items = [item for block in found for item in block.items]
    functions = [function for block in found for function in block.functions]
    ordered = replace(
        matrix,
        functions=tuple(matrix.functions[function] for function in functions),
        supports=tuple(matrix.supports[function] for function in functions),
        rows=tuple(
            replace(matrix.rows[item], strengths=tuple(cells[item][f] for f in functions))
            for item in items
        ),
    )
    counting = ", counting strong links alone" * strong
    notes = [f"Level {matrix.level} of {matrix.levels} is {kind}{counting}: {_VERDICTS[kind]}."]
    if len(items) != len(functions):
        shape = f"{counted(len(items), 'item')} for {counted(len(functions), 'function')}"
        notes.append(f"The matrix is not square: it has {shape}.")
    if unserved := [name for n, name in enumerate(matrix.functions) if n not in functions]:
        notes.append(f"No item serves: {some(unserved)}.")
    if idle := [row.item for row, links in zip(matrix.rows, cells, strict=True) if not any(links)]:
        notes.append(f"Left out, with no link that counts: {some(idle)}.")
    return Coupling(kind, blocks, ordered, tuple(notes))


def item_table(context: RankingContext) -> Table:
    """The items of the matrix in tree order, each with the highest RPN of its own lines."""
    design = _require_matrix(context.design)
    worst: dict[int, float] = {}
    for rated in context.lines:
        if rated.score.rpn is not None:
            worst[rated.line.item] = max(rated.score.rpn, worst.get(rated.line.item, 0))
    level_of = {item: n for n, level in enumerate(design.levels, 1) for item in level.rows}
    rows = []
    for item in sorted(design.k, key=design.item_order):
        k, rpn = design.k[item], worst.get(item)
        rf = None if rpn is None else rf_index(rpn, context.thresholds.critical_rpn, k)
        names = ids.public(item), design.name(item), design.view.path(item)
        verdict = None if rf is None else needs_fmea(rf)
        rows.append((*names, level_of[item], design.factor[item], k, rpn, rf, verdict))
    unrated = len(design.k.keys() - worst.keys())
    notes = (f"No RF for {counted(unrated, 'item')} without a rated line.",) if unrated else ()
    return Table(_ITEM_COLUMNS, rows, notes)


def function_table(design: Design) -> Table:
    """Every named function, with those that it supports."""
    functions = {f.id: f for f in design.view.all(design.project.id, Function) if f.name}
    rows = [
        (
            ids.public(function.id),
            function.name,
            design.items[function.item].name,
            tuple(functions[upper].name for upper in function.supports if upper in functions),
        )
        for function in functions.values()
    ]
    return Table(_FUNCTION_COLUMNS, rows)


def _require_matrix(design: Design) -> Design:
    if not design.levels:
        text = f"'{design.project.name}' has no correlation matrix."
        raise NotFoundError(Message(text, Remedy.IMPORT_CORRELATIONS))
    return design


def _whole(strength: float) -> float:
    return int(strength) if strength == int(strength) else strength
