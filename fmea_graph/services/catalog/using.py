"""`catalog use`: brings an entry into a project as a copy that remembers where it came from."""

from collections.abc import Sequence
from itertools import count

import msgspec
from msgspec.structs import replace

from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Item, Line, Project, Source
from fmea_graph.model.origin import Copy
from fmea_graph.model.paths import ItemName, path_text
from fmea_graph.model.text import counted, text_key
from fmea_graph.services.catalog.entries import Entry, find_catalog, item_at
from fmea_graph.services.catalog.fields import texts_of
from fmea_graph.services.catalog.joins import keep_joins
from fmea_graph.services.catalog.places import below, path_key
from fmea_graph.services.catalog.report import CatalogReport
from fmea_graph.services.catalog.shared_fields import scale_notes
from fmea_graph.services.catalog.sync import Choices, CopySync
from fmea_graph.services.common.edit import edit
from fmea_graph.services.common.item_paths import checked_name, new_path
from fmea_graph.services.common.lookup import find_item, find_line, find_or_add_project, item_named
from fmea_graph.services.common.outcome import changed_lines
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.structure import Path, lines_under, subtree
from fmea_graph.services.graph.view import View


class Wanted(msgspec.Struct, frozen=True):
    item: ItemName | None = None
    """The entry. Without it the catalogue's only entry, else all of it."""
    lines: Sequence[str] = ()
    parent: ItemName | None = None
    name: str | None = None


@edit("catalog use")
def use(draft: Draft, catalog_name: str, project_name: str | None, wanted: Wanted) -> CatalogReport:
    if wanted.name is not None and not text_key(wanted.name):
        raise InputError("The copy needs a name. Give one, or leave it out to keep the entry's.")
    catalog = find_catalog(draft, catalog_name)
    project = _destination(draft, project_name, catalog)
    entry, lines = _chosen(draft, catalog, wanted)
    root, present, notes = _place(draft, project, entry, lines, wanted)
    copy = Copy(
        catalog.id,
        catalog.version,
        item=entry.item.id if entry.item else None,
        entry=entry.path,
        path=root,
        picked=bool(wanted.lines),
    )
    sheet = path_text(root) or None
    source = Source(draft.new_id(project.id, Source), catalog.name, sheet, has_tree=True)
    source = replace(source, copy=copy)
    sync = CopySync(draft, draft.put(source), copy, Choices())
    sync.taken.update(present)
    sync.add([line for line in lines if line.id not in present])
    sync.join()
    notes += [*keep_joins(draft, project.id), *scale_notes(catalog, project)]
    changed = changed_lines(draft)
    notes += _advice(draft, catalog, project, list(sync.taken.values()))
    what = counted(len(lines) - len(present), "line")
    version = f" version {catalog.version}" if catalog.kind == "catalog" else ""
    draft.summary = f"Copied {what} from '{catalog.name}'{version} to '{project.name}'"
    draft.summary += f" as {sheet}" if sheet else ""
    return CatalogReport(project.name, draft.summary, None, changed, [], notes)


def _destination(draft: Draft, name: str | None, catalog: Project) -> Project:
    project = find_or_add_project(draft, name)
    if project.id == catalog.id:
        raise InputError(Message(f"'{catalog.name}' cannot use itself.", Remedy.NAME_PROJECT))
    return draft.update(project, profile=catalog.profile) if draft.is_new(project.id) else project


def _chosen(view: View, catalog: Project, wanted: Wanted) -> tuple[Entry, list[Line]]:
    picked = {line.id: line for line in (find_line(view, catalog, n) for n in wanted.lines)}
    if wanted.item is not None:
        item: Item | None = find_item(view, catalog, wanted.item)
    else:
        tops = view.many({line.item for line in picked.values()}, Item).values()
        only = list(tops) if picked else [i for i in view.all(catalog.id, Item) if not i.parent]
        item = only[0] if len(only) == 1 and only[0].name else None
    entry = Entry(view, catalog, item)
    if outside := [line for line in picked.values() if entry.inner_path(line.item) is None]:
        raise InputError(f"Line {outside[0].label} is not part of {entry.title}.")
    if not entry.items:
        raise InputError(f"'{catalog.name}' is empty. Publish or import something into it first.")
    return entry, list(picked.values()) or entry.lines


def _place(
    view: View, project: Project, entry: Entry, lines: list[Line], wanted: Wanted
) -> tuple[Path, dict[int, int], list[str]]:
    """Where the copy goes, and the project's lines there that the entry would only repeat."""
    parent, notes = _parent(view, project, wanted.parent)
    root = parent + _own_name(view, project, entry, wanted, parent)
    present = _present(view, project, entry, lines, root)
    again = len(present) == len(lines) or any(line.origin for line in present.values())
    if present and again and wanted.name is None and not wanted.lines:
        stem = entry.path[-1] if entry.path else entry.project.name
        roots = ((*parent, f"{stem} {number}") for number in count(2))
        root = next(path for path in roots if not item_at(view, project, path))
        text = f"'{project.name}' has it already, so this one is '{root[-1]}'."
        notes.append(Message(text, Remedy.CHOOSE_NAME))
        return root, {}, notes
    if present and len(present) == len(lines):
        where = f"'{path_text(root)}'" if root else f"'{project.name}'"
        raise InputError(Message(f"{where} has all of that already.", Remedy.NAME_COPY))
    if present:
        notes.append(f"Left out {counted(len(present), 'line')} that it has already.")
    return root, dict.fromkeys(present, 0), notes


def _parent(view: View, project: Project, name: ItemName | None) -> tuple[Path, list[str]]:
    if name is None:
        return (), []
    if item := item_named(view, project, name):
        return view.path(item.id), []
    path = new_path(view, project, name)
    return path, [f"'{project.name}' had no item '{path_text(path)}', so it is new."]


def _own_name(view: View, project: Project, entry: Entry, wanted: Wanted, parent: Path) -> Path:
    """Without a parent, a name that one item of the project has means that item."""
    if wanted.name is None:
        return entry.path[-1:]
    namesakes = [] if parent else view.named(project.id, Item, [text_key(wanted.name)])
    if len(namesakes) == 1:
        return view.path(namesakes[0].id)
    return (checked_name(view, project, wanted.name),)


def _present(
    view: View, project: Project, entry: Entry, lines: list[Line], root: Path
) -> dict[int, Line]:
    """By the entry's line: one at the same place that is its copy, or says the same."""
    if not root:
        ours = view.all(project.id, Line)
    elif item := item_at(view, project, root):
        ours = lines_under(view, [inner.id for inner in subtree(view, item.id)])
    else:
        return {}
    view.load_items(line.item for line in (*ours, *lines))
    known: dict[object, Line] = {}
    for line in ours:
        path = path_key(below(root, view.path(line.item)) or ())
        known[path, texts_of(line.said)] = known[path, line.origin and line.origin.line] = line
    found = {}
    for line in lines:
        path = path_key(entry.inner_path(line.item) or ())
        if twin := known.get((path, line.id)) or known.get((path, texts_of(line.said))):
            found[line.id] = twin
    return found


def _advice(view: View, catalog: Project, project: Project, nodes: list[int]) -> list[str]:
    notes: list[str] = []
    if waiting := sum(line.provisional for line in view.many(nodes, Line).values()):
        text = (
            f"The catalogue's default severity counts for {counted(waiting, 'line')}, until "
            f"you link them to an upper level or an effect of '{project.name}'."
        )
        notes.append(Message(text, Remedy.LINK_UPWARDS))
    if catalog.kind != "catalog":
        text = (
            f"'{catalog.name}' is a {catalog.kind} FMEA, not a catalogue: the copy still follows "
            "it, but without version numbers."
        )
        notes.append(Message(text, Remedy.MAKE_CATALOG, project=catalog.name))
    return notes
