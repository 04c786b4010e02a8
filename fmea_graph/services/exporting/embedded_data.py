"""The hidden data of a CSV or XML file, by which an import finds its edits."""

from collections.abc import Mapping, Sequence

import msgspec
from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.exchange.cells import differences
from fmea_graph.model.exchange.document import (
    Document,
    EmbeddedData,
    PartEntry,
    Ref,
    SourceEntry,
    Stamp,
)
from fmea_graph.model.exchange.msr import Net
from fmea_graph.model.exchange.versions import lowest_format
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.origin import Copy
from fmea_graph.model.profile import RATINGS, Profile, Scale
from fmea_graph.model.sheet import Cells
from fmea_graph.model.text import text_key
from fmea_graph.reading.exchange.net_rows import net_rows, visible_rows
from fmea_graph.services.exporting.document import ref_to
from fmea_graph.services.exporting.page import exported_cells
from fmea_graph.services.graph.view import View


def csv_data(view: View, lines: Sequence[Line], whole: EmbeddedData) -> dict[int, tuple[str, str]]:
    """By line, its source's name and its part of the document. So a row needs no other row."""
    document = whole.document
    sources = {
        s.id: SourceEntry(
            s.id, s.file, s.sheet, has_tree=s.has_tree, copy=s.copy and Copy(0, s.copy.version)
        )
        for s in document.sources
    }
    failures = {entry.failure: replace(entry, influences=()) for entry in document.failures}
    namesakes, profile = _namesakes(document), _scales(document.profile)
    version = lowest_format(document.lines)
    bare = Document(
        version, document.name, document.kind, profile=profile, last_line=document.last_line
    )
    found = {}
    for line, entry in zip(lines, document.lines, strict=True):
        serial, source = ids.serial_of(line.id), sources.get(entry.source or 0)
        nodes = view.many((line.mode, *line.effects) if failures else (), Failure).values()
        refs = (ref_to(view, node, line.project) for node in nodes)
        path = line.said.item_path
        part = replace(
            bare,
            sources=(source,) if source else (),
            structure=namesakes.get(text_key(path[0]), ()) if len(path) == 1 else (),
            failures=tuple(failures[ref] for ref in refs if ref in failures),
            lines=(replace(entry, origin=None),),
        )
        shown = {serial: whole.shown[serial]} if serial in whole.shown else {}
        data = msgspec.json.encode(EmbeddedData(part, whole.stamp, shown=shown)).decode()
        found[serial] = (source.name if source else "", data)
    return found


def _namesakes(document: Document) -> dict[str, tuple[PartEntry, ...]]:
    """Items without lines decide which item a bare name means. Two of each name are enough."""
    paths: dict[str, dict[tuple[str, ...], None]] = {}
    for entry in document.structure:
        for depth, name in enumerate(entry.part.item, 1):
            paths.setdefault(text_key(name), {})[entry.part.item[:depth]] = None
    return {
        key: tuple(PartEntry(Ref("item", item=p)) for p in list(own)[:2])
        for key, own in paths.items()
    }


def _scales(profile: Profile) -> Profile:
    """Without them, a rating of 12 would be refused and one of 5 misjudged."""
    scales = {rating: Scale(profile.limits(rating)) for rating in RATINGS}
    own = {rating: scale for rating, scale in scales.items() if scale != Scale()}
    return replace(Profile(), severity_rule=profile.severity_rule, **own)


def xml_data(net: Net, lines: Mapping[str, int], document: Document, stamp: Stamp) -> EmbeddedData:
    """An import compares the file with how this net reads, which is not all that lines say.

    `lines` has the line of each cause link.
    """
    keys = {row.key: lines.get(row.key, 0) for row in net_rows(net)}
    cells: dict[int | None, Cells] = {}
    actions: dict[int | None, list[Cells]] = {}
    for row in visible_rows(net, keys):
        action = {name: text for name, text in row.cells.items() if name.startswith("action.")}
        actions.setdefault(row.line, []).extend([action] if action else [])
        cells.setdefault(row.line, {n: text for n, text in row.cells.items() if n not in action})
    shown, shown_actions = {}, {}
    for entry in document.lines:
        if entry.id is not None and entry.id in cells:
            shown[entry.id] = differences(exported_cells(entry, {}), cells[entry.id])
            if entry.actions or actions[entry.id]:
                shown_actions[entry.id] = tuple(actions[entry.id])
    return EmbeddedData(document, stamp, shown=shown, shown_actions=shown_actions, keys=keys)
