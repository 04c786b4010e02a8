"""Loads, checks, shows and sets rating profiles."""

import os
from pathlib import Path

from fmea_graph.analysis.profile_check import profile_problems
from fmea_graph.model.errors import InputError, NotFoundError, Problem
from fmea_graph.model.profile import Profile
from fmea_graph.model.profile_toml import built_in, built_in_names, parse_profile
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.model.wording import some
from fmea_graph.services.common.edit import Edit, EditOptions, finish, make_edit
from fmea_graph.services.common.lookup import find_or_add_project
from fmea_graph.services.common.scored_lines import LINE_COLUMNS
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.scales import (
    linked_on_other_scales,
    off_scale,
    rated_nodes,
    same_scales,
)
from fmea_graph.services.methods.registry import BUILT_IN

_LARGEST_FILE = 1_000_000
_TAKEN = {*LINE_COLUMNS, "rank", "category", "firmness"}.union(
    *((method.name, *method.columns) for method in BUILT_IN)
)


def load_profile(source: str | os.PathLike[str]) -> Profile:
    """A built-in profile by its name, or a TOML file."""
    if isinstance(source, str) and source in built_in_names():
        return built_in(source)
    path = Path(source)
    profile = parse_profile(_text(path), path.name)
    problems = profile_problems(profile)
    problems += [f"[methods] '{name}' is taken" for name in profile.methods if name in _TAKEN]
    if problems:
        raise InputError("The profile is refused.", [Problem(path.name, f) for f in problems[:20]])
    return profile


def built_in_table() -> Table:
    rows = [(name, built_in(name).description) for name in built_in_names()]
    return Table(("name", "description"), rows)


def set_profile(
    db: Database, how: EditOptions, name: str | None, source: str | os.PathLike[str]
) -> Edit:
    """Refused while the project holds a rating off the new scales, since none is converted."""
    profile = load_profile(source)

    def work(draft: Draft) -> Edit:
        project = find_or_add_project(draft, name)
        nodes = [] if same_scales(profile, project.profile) else rated_nodes(draft, project.id)
        if strays := list(dict.fromkeys(off_scale(nodes, profile))):
            raise InputError(
                f"'{project.name}' has {counted(len(strays), 'rating')} off the scales of "
                f"'{profile.name}': {some(strays)}. Ratings are never converted: change them first."
            )
        project = draft.update(project, profile=profile)
        notes = [
            f"It is linked to '{other.name}', which has another severity scale. Severities pass "
            "between them unconverted: give both the same scale."
            for other in linked_on_other_scales(draft, project, nodes)
        ]
        draft.files = () if source in built_in_names() else (Path(source).name,)
        is_new = draft.is_new(project.id)
        named = f"{'the new project ' * is_new}'{project.name}'"
        draft.summary = f"Set the profile of {named} to '{profile.name}'"
        return finish(draft, added=project if is_new else None, notes=notes)

    return make_edit(db, how, "profile", work, first=name is not None)


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except FileNotFoundError as error:
        known = ", ".join(built_in_names())
        message = f"'{path}' is neither a file nor a built-in profile. Built in: {known}."
        raise NotFoundError(message) from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
    if len(data) > _LARGEST_FILE:
        raise InputError(f"{path.name} is too large to be a profile.")
    try:
        # PowerShell's > writes UTF-16, and Notepad may put a mark before UTF-8.
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"{path.name} is not UTF-8 text. Save it as UTF-8.") from error
