"""The findings of the checks. A click on one opens its line."""

from collections import Counter
from functools import partial

from nicegui import ui

from fmea_graph.model.table import Table
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.parts.grid import Column, Grid, column
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import for_page

_COLUMNS = (
    Column("level", "Level", "tag", 96),
    column("line"),
    Column("problem", "Finding"),
    Column("remedy", "What to do"),
)
# The worksheet hides some of these columns until they are asked for.
_CELL_TO_FIX = {
    "wrong-rpn": "stated_rpn",
    "wrong-ap": "stated_ap",
    "stated-severity": "stated_severity",
    "no-action": "no_action_reason",
    "no-control": "detection_control",
    "no-effect": "effect",
    "no-cause": "cause",
    "rarer-than-cause": "occurrence",
}


async def show(session: PageSession) -> None:
    await _Checks(session).panel.refresh()


class _Checks:
    def __init__(self, session: PageSession) -> None:
        self._session = session
        self._code: str | None = None
        self._rules: list[Record] = []
        with blocks.box("full"):
            with blocks.box("bar"):
                blocks.heading("Checks", 1)
                ui.space()
                blocks.quiet_button("Choose the rules", "rule", self._choose_rules)
            self.panel = blocks.Panel(self._load, self._draw, "fill")
        session.on_change(self.panel.refresh)

    def _load(self) -> Table:
        self._rules = self._session.project.check_rules().records()
        return self._session.project.check(details=True)

    def _draw(self, table: Table) -> None:
        findings = [{**found, "remedy": for_page(found["remedy"])} for found in table.records()]
        if findings:
            self._list(blocks.box("split"), findings, self._code)
        else:
            blocks.empty("verified", "No findings", "The analysis passes every rule that is on.")
        blocks.notes(table.notes)

    def _list(self, body: ui.element, findings: list[Record], code: str | None) -> None:
        counts = Counter((f["code"], f["level"], f["title"]) for f in findings)
        self._code = code = code if any(code == rule[0] for rule in counts) else None
        with body.clear():
            with blocks.box("side"):
                for (key, level, name), n in [((None, "", "All"), len(findings)), *counts.items()]:
                    choose = partial(self._list, body, findings, key)
                    with blocks.side_entry(choose, current=key == code):
                        ui.label(name).classes("grow")
                        ui.label(f"{n:,}").classes("tag").props["data-value"] = level
            with blocks.box("stack fill"):
                shown = [finding for finding in findings if code in (None, finding["code"])]
                Grid(_COLUMNS, shown, on_row=self._open, fill=True)
                blocks.hint("Click a finding to go to its line.")

    def _open(self, finding: Record) -> None:
        self._session.open_line(finding, _CELL_TO_FIX.get(finding["code"]))

    def _choose_rules(self) -> None:
        def write(_: Record, based_on: int) -> None:
            edited = form.edited()
            on = [code for code in edited if edited[code]]
            self._session.project.check_switch(off=edited.keys() - on, on=on, based_on=based_on)

        with Form(self._session, "Rules that this project is checked by", write) as form:
            for rule in self._rules:
                tick = ui.checkbox(f"{rule['title']} ({rule['level']})", value=rule["on"])
                form.add(rule["code"], tick.props("dense"))
