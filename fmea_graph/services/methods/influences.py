"""Direct influences between failures: from files, from the net, and as stored judgements."""

import math
import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from fmea_graph.analysis.net_influence import STRONGEST, NetInfluence, net_influence
from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.matrices import InfluenceFile
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.wording import some
from fmea_graph.services.common.edit import Edit, EditOptions, edit, finish, make_edit
from fmea_graph.services.common.lookup import find_failure_or_line, find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.methods.criticality import inputs_of

Files = Sequence[str | os.PathLike[str]]
Links = dict[tuple[int, int], float]


def averaged(files: Files) -> InfluenceFile:
    """The mean of several people's matrices, with the factors in the order of the first."""
    import numpy as np

    from fmea_graph.reading.matrices.influence import read_influences

    matrices = [matrix for file in files for matrix in read_influences(file)]
    if not matrices:
        raise InputError("Name at least one matrix file.")
    first = matrices[0]
    if len(matrices) == 1:
        return first
    if problems := [problem for other in matrices[1:] for problem in _differences(first, other)]:
        raise InputError("Matrices can be averaged only over the same factors.", problems)
    total = np.zeros((len(first.names),) * 2)
    for matrix in matrices:
        place = {text_key(name): index for index, name in enumerate(matrix.names)}
        order = [place[text_key(name)] for name in first.names]
        total += np.array(matrix.cells)[np.ix_(order, order)]
    sources = some([matrix.source for matrix in matrices])
    notes = [note for matrix in matrices for note in matrix.notes]
    notes.append(f"The mean of {len(matrices)} matrices: {sources}.")
    return InfluenceFile(sources, first.names, (total / len(matrices)).tolist(), tuple(notes))


def failures_named(view: View, project: Project, names: Sequence[str]) -> list[list[Failure]]:
    """For each name, the failures with that id or whole text, else the mode of that line."""
    keys = list(map(text_key, names))
    by_text, by_label = defaultdict(list), defaultdict(list)
    for failure in view.named(project.id, Failure, keys):
        by_text[failure.key].append(failure)
    for line in view.named(project.id, Line, [key for key in keys if key not in by_text]):
        by_label[line.key].append(line.mode)
    for failure in view.many(map(ids.parse, names), Failure).values():
        by_text[ids.public(failure.id)] = [failure] if failure.project == project.id else []
    modes = view.many((mode for found in by_label.values() for mode in found), Failure)
    return [by_text[key] or [modes[mode] for mode in dict.fromkeys(by_label[key])] for key in keys]


def judgements(view: View, project: Project) -> Links:
    return {
        (failure.id, other): strength
        for failure in view.all(project.id, Failure)
        for other, strength in failure.influences
    }


def net_links(context: RankingContext) -> NetInfluence:
    """Within the project. With revised figures where the context asks for them."""
    steps = [
        (r.line, r.ratings[1], inputs_of(r.line, revised=context.revised).effect_probability)
        for r in context.lines
    ]
    return net_influence(steps, context.profile.limits("occurrence")[1])


def judgement_table(view: View, project: Project) -> Table:
    links = judgements(view, project)
    failures = view.many({end for link in links for end in link}, Failure)
    rows = [
        (failures[a].name, failures[b].name, strength, ids.public(a), ids.public(b))
        for (a, b), strength in links.items()
    ]
    notes = () if rows else (f"'{project.name}' has no stored judgements.",)
    return Table(("source", "target", "strength", "source_id", "target_id"), rows, notes)


@edit("influence")
def set_influence(draft: Draft, name: str, ends: tuple[str, str], strength: float | None) -> Edit:
    """None removes the judgement. Naming a line means its failure mode."""
    if strength is not None and not (math.isfinite(strength) and 0 <= strength <= STRONGEST):
        raise InputError(f"An influence is a number from 0 to {STRONGEST}, not {strength}.")
    project = find_project(draft, name)
    one, other = (_failure(draft, project, end) for end in ends)
    if one.id == other.id:
        raise InputError(f"'{one.name}' cannot influence itself.")
    pair = f"the influence of '{one.name}' on '{other.name}'"
    if strength is None and other.id not in dict(one.influences):
        raise InputError(f"There is no judgement of {pair}.")
    _store(draft, one, {other.id: strength})
    draft.summary = f"Removed {pair}" if strength is None else f"Set {pair} to {strength:g}"
    return finish(draft)


def import_influences(db: Database, how: EditOptions, name: str, files: Files) -> Edit:
    """Replaces the judgements among the files' factors."""
    matrix = averaged(files)

    def work(draft: Draft) -> Edit:
        draft.files = tuple(Path(file).name for file in files)
        _store_matrix(draft, find_project(draft, name), matrix)
        return finish(draft, notes=matrix.notes)

    return make_edit(db, how, "influence", work)


def _store_matrix(draft: Draft, project: Project, matrix: InfluenceFile) -> None:
    failures = _each_one_failure(draft, project, matrix)
    in_net = net_links(RankingContext(draft, project)).links
    for place, (failure, row) in enumerate(zip(failures, matrix.cells, strict=True)):
        if row[place]:
            raise InputError(f"'{failure.name}' cannot influence itself: make the diagonal 0.")
        # A 0 is stored only to override the net, or to keep a factor that has no influence.
        alone = not any(row) and not any(cells[place] for cells in matrix.cells)
        wanted = {
            other.id: strength if strength or (failure.id, other.id) in in_net else None
            for other, strength in zip(failures, row, strict=True)
        }
        if alone and len(failures) > 1:
            wanted[failures[place - 1].id] = 0
        _store(draft, failure, wanted)
    count = counted(len(failures), "failure")
    draft.summary = f"Stored the influences among {count} from {matrix.source}"


def _each_one_failure(view: View, project: Project, matrix: InfluenceFile) -> list[Failure]:
    problems = []
    taken: dict[int, str] = {}
    found = failures_named(view, project, matrix.names)
    for name, fits in zip(matrix.names, found, strict=True):
        if not fits:
            problems.append(f"'{name}' is neither a failure's text nor a line's label")
        elif len(fits) > 1:
            candidates = some([ids.public(failure.id) for failure in fits])
            problems.append(f"'{name}' fits several failures; name one of {candidates}")
        elif taken.setdefault(fits[0].id, name) != name:
            problems.append(f"'{name}' and '{taken[fits[0].id]}' are the same failure")
    if problems:
        raise InputError(
            f"Each factor must be one failure of '{project.name}'.",
            [Problem(matrix.source, problem) for problem in problems],
        )
    return [fits[0] for fits in found]


def _failure(view: View, project: Project, name: str) -> Failure:
    found = find_failure_or_line(view, project, name)
    return view.one(found.mode, Failure) if isinstance(found, Line) else found


def _store(draft: Draft, failure: Failure, strengths: Mapping[int, float | None]) -> None:
    merged = {**dict(failure.influences), **strengths}
    kept = sorted((other, float(value)) for other, value in merged.items() if value is not None)
    draft.update(failure, influences=tuple(kept))


def _differences(first: InfluenceFile, other: InfluenceFile) -> list[Problem]:
    problems = []
    for has, lacks, verb in ((first, other, "lacks"), (other, first, "adds")):
        known = set(map(text_key, lacks.names))
        if names := [f"'{name}'" for name in has.names if text_key(name) not in known]:
            problems.append(
                Problem(other.source, f"against {first.source}, it {verb} {some(names)}")
            )
    return problems
