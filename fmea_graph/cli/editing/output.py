"""Tells what an edit changed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from fmea_graph.cli.changes import change_text
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import cell_text
from fmea_graph.cli.terminal import say, wrapped
from fmea_graph.model.text import counted
from fmea_graph.model.wording import field_name
from fmea_graph.services.common.differences import Difference, table_of
from fmea_graph.services.common.edit import Edit

_MOST = 30
_IN_THE_TABLE = frozenset(
    ("item", "function", "mode", "effect", "cause", "occurrence", "detection", "severity")
) | {"rpn", "ap"}


def show_edit(edit: Edit, out: Output, *, dry_run: bool) -> None:
    out.result(table_of(edit.differences), json=edit, text=lambda: edit_text(edit, out.styled))
    for note in edit.notes:
        say(note)
    say_recorded(edit.change, dry_run=dry_run)


def say_recorded(change: int | None, *, dry_run: bool) -> None:
    if change:
        say(f"Recorded as change {change}.")
    elif dry_run:
        say("This was a dry run. Nothing was written.")


def edit_text(edit: Edit, styled: bool = False) -> Iterator[str]:
    yield from wrapped(edit.summary + ("" if edit.summary.endswith((".", "…")) else "."), "", "  ")
    rest = [
        row
        for row in edit.differences
        if row.kind != "line" or (row.field and row.field not in _IN_THE_TABLE)
    ]
    whole = [row for row in edit.differences if row.field is None]
    if len(whole) > 1:
        yield from _totals(whole)
    if len(whole) == 1 and not edit.changed and len(rest) == 1:
        return
    yield from difference_text(rest, "  ", most=_MOST)
    if edit.changed:
        first = (edit.differences or edit.changed)[0].project
        yield ""
        yield from change_text(edit.changed[:_MOST], home=first, styled=styled)
    if len(edit.changed) > _MOST:
        yield f"... and {counted(len(edit.changed) - _MOST, 'more line')}; see --format csv."


def difference_text(
    rows: Sequence[Difference], indent: str = "", *, most: int | None = None
) -> Iterator[str]:
    """A paragraph for each thing, with all its changed fields."""
    groups: dict[tuple[str, str], list[Difference]] = {}
    for row in rows:
        groups.setdefault((row.id, row.state), []).append(row)
    several = len({row.project for row in rows if row.kind != "project"}) > 1
    for group in list(groups.values())[:most]:
        row = group[0]
        name = row.name if row.kind in ("line", "action") else f"'{row.name}'"
        subject = f"{row.kind} {name}" + (f" in {row.project}" if several else "")
        if row.state == "changed":
            text = f"{subject[0].upper()}{subject[1:]}: {'; '.join(map(_field_text, group))}"
        else:
            gist = row.before or row.after
            text = f"{row.state.capitalize()} {subject}" + (f": {gist}" if gist else "")
        yield from wrapped(text, indent, indent + "    ")
    if most and len(groups) > most:
        yield f"{indent}... and {len(groups) - most:,} more"


def _totals(rows: Sequence[Difference]) -> Iterator[str]:
    for state in ("added", "removed"):
        if kinds := Counter(row.kind for row in rows if row.state == state):
            counts = ", ".join(counted(number, kind) for kind, number in kinds.items())
            yield from wrapped(f"In all, {state}: {counts}.", "", "  ")


def _field_text(row: Difference) -> str:
    group, dot, key = (row.field or "").partition(".")
    field = field_name(group)
    if dot:
        field = key if group == "extra" else f"{field} {key.replace('_', ' ').replace('.', ' ')}"
    if group == "profile" and any(map(_is_nested, (row.before, row.after))):
        return f"{field} changed"
    quoted = group not in ("ap", "stated_ap", "status", "kind", "due", "closed")
    before, after = (
        f"'{value}'" if quoted and isinstance(value, str) else _value_text(value)
        for value in (row.before, row.after)
    )
    if group == "baselines":
        return f"baseline '{key}' {'removed' if row.after is None else f'at change {after}'}"
    inherited = " (inherited)" if row.inherited and row.field == "severity" else ""
    return f"{field} {before} → {after}{inherited}"


def _is_nested(value: Any) -> bool:
    """A profile's tables and descriptions are too long for a sentence; JSON has them."""
    parts = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(part, dict) for part in parts)


def _value_text(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, list | tuple):
        parts = (" ".join(map(cell_text, v)) if isinstance(v, list | tuple) else v for v in value)
        return ", ".join(str(part).strip() for part in parts)
    return f"{value:g}" if isinstance(value, float) else str(value)
