"""Imports a document's header, profile and switched-off checks, and checks its lines by them."""

from msgspec.structs import replace

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.merge import Fields, fields_of, with_fields
from fmea_graph.model.nodes import Line, Project
from fmea_graph.reading.exchange.documents import check_document, value_problems
from fmea_graph.services.importing.exports.context import Reimport

_SETTINGS = ("header", "profile", "checks_off")


def import_settings(context: Reimport) -> None:
    """A project that has other lines keeps its own profile, and all of its header."""
    from fmea_graph.analysis.profile_check import profile_problems

    draft, document, file = context.draft, context.file.document, context.file.file
    project, lines = draft.one(context.project, Project), draft.all(context.project, Line)
    theirs = replace(project, **{name: getattr(document, name) for name in _SETTINGS})
    if draft.is_new(project.id) and not lines:
        wanted = theirs
    elif context.file.embedded and context.file.embedded.partial:
        wanted = project
    elif context.related or not lines:
        wanted = with_fields(project, context.incoming_changes(project, _fields(theirs), _fields))
    else:
        wanted = replace(project, header=document.header | project.header)
    if wanted.profile != project.profile:
        paired = set(context.lines.values())
        causes = profile_problems(wanted.profile) or [
            f"line {line.label}: {cause}"
            for line in lines
            if line.id not in paired
            for cause in value_problems(line.said, wanted.profile)
        ]
        if causes:
            problems = [Problem(file, cause) for cause in causes]
            raise InputError(f"The profile in {file} cannot be used.", problems)
    check_document(file, document, wanted.profile)
    draft.put(wanted)


def _fields(project: Project) -> Fields:
    return {name: v for name, v in fields_of(project).items() if name.split(".")[0] in _SETTINGS}
