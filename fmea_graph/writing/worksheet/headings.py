"""A sheet's columns: those of its form, and one for whatever else the lines hold."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fmea_graph.model.exchange.cells import TITLES, levels, title_of
from fmea_graph.model.forms import Form, FormLayout, built_in_forms, export_layouts
from fmea_graph.model.profile import RATINGS

_ALWAYS_IN_CSV = (
    *("label", "item.0", "function", "mode", "effect", "cause", *RATINGS, "rpn", "ap"),
    *("prevention_control", "detection_control"),
    *("action.text", "action.owner", "action.due", "action.status"),
)
_CSV_FIELDS = [
    field if field in _ALWAYS_IN_CSV else f"{field}?"
    for field in TITLES
    if field not in ("item.1", "item.2")
]
_CSV = FormLayout("CSV", "", {"": _CSV_FIELDS})
_LAST_GROUP = "Further Data"


class Heading(NamedTuple):
    field: str
    title: str
    group: str = ""


def form_title(form: str, kind: str) -> str:
    return _for_kind(export_layouts()[form].title, kind)


def headings(
    form: str | None, kind: str, used: Collection[str], own: Sequence[str]
) -> list[Heading]:
    """`used` are the fields that some line fills, `own` the columns that we do not know.

    No form: the plain table of a CSV file.
    """
    layout = export_layouts()[form] if form else _CSV
    found = [
        Heading(field, _header(form, layout, field, kind), _for_kind(group, kind))
        for group, entries in layout.groups.items()
        for entry in entries
        if (field := entry.removesuffix("?")) == entry or field in used
    ]
    placed = {heading.field for heading in found}
    top = next(at for at, heading in enumerate(found) if heading.field.startswith("item."))
    above = [field for field in levels(used) if field not in placed]
    found[top:top] = [Heading(field, title_of(field), found[top].group) for field in above]
    placed.update(above, ["action.text", "action.kind"] if "action.prevention" in placed else [])
    rest = [field for field in TITLES if field in used and field not in placed]
    # A formula needs the cells that it multiplies.
    if "revised_rpn" in rest:
        rest = [f for f in TITLES if f in rest or (f in RATINGS and f not in placed)]
    found += [Heading(field, TITLES[field], _LAST_GROUP) for field in rest]
    taken = {heading.title.casefold() for heading in found}
    for name in dict.fromkeys([*own, *layout.own_columns]):
        title = title_of(f"extra.{name}")
        title = f"Own: {title}" if title.casefold() in taken else title
        found.append(Heading(f"extra.{name}", title, _LAST_GROUP))
    return found


def _header(form: str | None, layout: FormLayout, field: str, kind: str) -> str:
    def read_as(name: str | None) -> str | None:
        return (built_in_forms()[name] if name else Form()).header(field)

    choices = [layout.headers.get(field), read_as(form)]
    if kind == "process":
        choices = [layout.process_headers.get(field), read_as(layout.process_form), *choices]
    return next(filter(None, choices), None) or title_of(field)


def _for_kind(text: str, kind: str) -> str:
    return text.replace("{kind}", "Process" if kind == "process" else "Design")
