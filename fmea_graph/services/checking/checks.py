"""Runs the rules on a project, and turns them off and on."""

from collections.abc import Collection, Sequence
from datetime import date

from msgspec.structs import astuple

from fmea_graph.model import ids
from fmea_graph.model.errors import DirectEditError, InputError, NotFoundError
from fmea_graph.model.nodes import Project
from fmea_graph.model.table import Table
from fmea_graph.services.actions import Day, as_of
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.direct_edits import direct_edits
from fmea_graph.services.checking.finding import Finding, RawFinding, Rule
from fmea_graph.services.checking.registry import DIRECT_EDIT, RULES
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import find_project, nearest
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.repair.diagnosis import Diagnosis
from fmea_graph.services.graph.view import View
from fmea_graph.store.scan_reader import MemoryReader

_COLUMNS = ("code", "level", "line", "message")
_DETAILS = Finding.__struct_fields__[3:]


def findings(
    view: View, project: Project, today: date, only: Collection[str] = ()
) -> list[Finding]:
    """Rule by rule, each in sheet order. A rule named in `only` runs even if it is turned off."""
    wanted = _codes(only) or {rule.code for rule in RULES}.difference(project.checks_off)
    context = CheckContext(view, project, today)
    return [
        _finding(view, rule, fault)
        for rule in RULES
        if rule.code in wanted or rule is DIRECT_EDIT
        for fault in sorted(rule.find(context), key=_sheet_order)
    ]


def check(
    db: Database, name: str | None, *, only: Collection[str], details: bool, today: Day
) -> Table:
    day, codes = as_of(today), _codes(only)
    try:
        if (scan := db.store.scan(if_small=True)) is None or not scan.changes:
            with db.view() as view:
                return _review(view, name, day, only, details, [])
    except DirectEditError:
        scan = db.store.scan() or db.store.contents()
        if not Diagnosis(scan, thorough=True).damage:
            raise
        scan.unverified = ids.projects_of(scan.nodes)
    diagnosis = Diagnosis(scan)
    if diagnosis.damage:
        note = "The other rules were not run. They need a whole graph, so repair it first."
        return _table(direct_edits(diagnosis), details, [note])
    # This project's wrong severities have a rule of their own.
    view = View(MemoryReader(scan))
    home = find_project(view, name).id
    elsewhere = direct_edits(diagnosis, but=home) if not codes or DIRECT_EDIT.code in codes else []
    return _review(view, name, day, only, details, elsewhere)


def check_database(db: Database, *, details: bool) -> Table:
    diagnosis = Diagnosis(db.store.scan() or db.store.contents(), thorough=True)
    return _table(direct_edits(diagnosis), details, [])


def _review(
    view: View,
    name: str | None,
    today: date,
    only: Collection[str],
    details: bool,
    first: list[Finding],
) -> Table:
    project = find_project(view, name)
    off = () if only else project.checks_off
    notes = [f"Turned off in this project: {', '.join(off)}."] if off else []
    return _table(first + findings(view, project, today, only), details, notes)


def _table(found: list[Finding], details: bool, notes: list[str]) -> Table:
    rows = [
        (f.code, f.level, f.line, f.message, *(astuple(f)[3:] if details else ())) for f in found
    ]
    return Table(_COLUMNS + _DETAILS if details else _COLUMNS, rows, tuple(notes))


def list_rules(db: Database, name: str | None) -> Table:
    with db.view() as view:
        off = find_project(view, name).checks_off
    rows = [(rule.code, rule.level, rule.title, rule.code not in off) for rule in RULES]
    return Table(("code", "level", "title", "on"), rows)


@edit("check")
def switch_rules(
    draft: Draft, name: str | None, *, off: Collection[str], on: Collection[str]
) -> Edit:
    off, on = _codes(off), _codes(on)
    if both := sorted(off & on):
        raise InputError(f"Turn {both[0]} either off or on, not both.")
    if DIRECT_EDIT.code in off:
        raise InputError(f"{DIRECT_EDIT.code} cannot be turned off, since all other rules need it.")
    project = find_project(draft, name)
    draft.update(project, checks_off=tuple(sorted(off.union(project.checks_off) - on)))
    turned = [f"{', '.join(sorted(c))} {word}" for c, word in ((off, "off"), (on, "on")) if c]
    draft.summary = f"Turned checks {' and '.join(turned)}"
    return finish(draft)


def _codes(given: Collection[str]) -> set[str]:
    known = [rule.code for rule in RULES]
    codes = {code.strip().lower() for code in given}
    for code in sorted(codes.difference(known)):
        raise NotFoundError(f"There is no rule '{code}'.", nearest(code, known) or known)
    return codes


def _sheet_order(fault: RawFinding) -> tuple[bool, Sequence[object]]:
    return fault.line is None, fault.line.sheet_order if fault.line else ()


def _finding(view: View, rule: Rule, fault: RawFinding) -> Finding:
    line = fault.line
    return Finding(
        code=rule.code,
        level=rule.level,
        line=line.label if line else None,
        id=ids.public(line.id) if line else None,
        place=view.place(line) if line else None,
        title=rule.title,
        problem=fault.problem,
        remedy=fault.remedy,
        commands=tuple(fault.commands),
    )
