"""Finds catalogues, their copies and their entries. An entry is an item's subtree or a project."""

from functools import cached_property

from fmea_graph.model.errors import NotFoundError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Item, Line, Project, Source
from fmea_graph.model.origin import Copy
from fmea_graph.model.paths import path_text
from fmea_graph.model.text import text_key
from fmea_graph.services.catalog.places import below
from fmea_graph.services.common.lookup import listed, nearest, project_named
from fmea_graph.services.graph.structure import Path, lines_under, subtree
from fmea_graph.services.graph.view import View


class Entry:
    def __init__(self, view: View, project: Project, item: Item | None) -> None:
        self.view, self.project, self.item = view, project, item
        self.path: Path = view.path(item.id) if item else ()

    @property
    def title(self) -> str:
        return f"'{path_text(self.path)}'" if self.item else f"all of '{self.project.name}'"

    @cached_property
    def items(self) -> list[Item]:
        if self.item is None:
            return self.view.all(self.project.id, Item)
        return subtree(self.view, self.item.id)

    @cached_property
    def lines(self) -> list[Line]:
        """In sheet order."""
        if self.item is None:
            return self.view.lines(self.project.id)
        lines = lines_under(self.view, [item.id for item in self.items])
        return sorted(lines, key=lambda line: line.sheet_order)

    def inner_path(self, item: int) -> Path | None:
        """The item's path below the entry; None if it lies elsewhere."""
        return below(self.path, self.view.path(item))


def find_catalog(view: View, name: str) -> Project:
    """Any project can be copied from, so this finds any project."""
    if catalog := project_named(view, name):
        return catalog
    names = [project.name for project in catalogs(view)]
    if not names:
        raise NotFoundError(Message(f"There is no catalogue '{name}'.", Remedy.GET_CATALOG))
    raise NotFoundError(f"There is no catalogue '{name}'.", nearest(name, names) or listed(names))


NO_CATALOG_YET = Message("There is no catalogue yet.", Remedy.GET_CATALOG)


def catalogs(view: View) -> list[Project]:
    return [project for project in view.projects() if project.kind == "catalog"]


def uses_in(view: View, project: int) -> list[tuple[Source, Copy]]:
    """The copies that a project holds."""
    found = [(source, source.copy) for source in view.all(project, Source) if source.copy]
    # A copy that was imported from another database has lost its catalogue.
    return [(source, copy) for source, copy in found if copy.catalog and not copy.published_from]


def uses_of(view: View, catalog: int) -> list[tuple[Source, Copy]]:
    """The copies of a catalogue's entries, in all projects."""
    uses = (use for project in view.projects() for use in uses_in(view, project.id))
    return [(source, copy) for source, copy in uses if copy.catalog == catalog]


def publications(view: View, catalog: int, project: int) -> list[tuple[Source, Copy]]:
    """The entries that a project has published to a catalogue."""
    sources = view.all(catalog, Source)
    return [(s, s.copy) for s in sources if s.copy and s.copy.published_from == project]


def entry_of(view: View, catalog: Project, copy: Copy) -> Entry | None:
    """What a copy was taken from, as it is now. None if its item is gone."""
    if copy.item is None:
        return Entry(view, catalog, None)
    item = view.find(copy.item, Item) or _by_its_lines(view, copy)
    item = item or item_at(view, catalog, copy.entry)
    return Entry(view, catalog, item) if item else None


def item_at(view: View, project: Project, path: Path) -> Item | None:
    namesakes = view.named(project.id, Item, [text_key(path[-1])]) if path else []
    return next((item for item in namesakes if below(path, view.path(item.id)) == ()), None)


def _by_its_lines(view: View, copy: Copy) -> Item | None:
    """Renaming an item in a sheet makes a new one, to which all its lines move."""
    pairs = copy.pairs()
    theirs = view.many(pairs, Line)
    found: set[int | None] = set()
    for line in view.many([pairs[original] for original in theirs], Line).values():
        base = line.published if copy.published_from else line.origin
        if base and base.line in theirs:
            item: int | None = theirs[base.line].item
            for _ in base.said.item_path[1 if copy.published_from else 0 :]:
                item = view.one(item, Item).parent if item else None
            found.add(item)
    return view.find(found.pop() or 0, Item) if len(found) == 1 else None
