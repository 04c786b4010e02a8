"""The dialogs that add, change and close an action."""

import asyncio
import re

from fmea_graph.model.profile import RATINGS
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form, Then
from fmea_graph.web.parts.scales import options, read_scales
from fmea_graph.web.session import PageSession, Record

_KINDS = ("prevention", "detection", "correction")
_STATUSES = {"open": "open", "in-progress": "in progress", "done": "done", "dropped": "dropped"}


def ask_for_action(session: PageSession, line: str | None = None, then: Then | None = None) -> None:
    def write(values: Record, based_on: int) -> Edit:
        line, text = values.pop("line"), values.pop("text")
        given: Record = {key: value or None for key, value in values.items()}
        return session.project.add_action(line, text, based_on=based_on, **given)

    with Form(session, "Add an action", write, verb="Add", then=then) as form:
        form.text("text", "What is to be done")
        form.text("line", "Line", line).props('placeholder="Its label in the worksheet"')
        _plan(form, {})


def edit_action(session: PageSession, action: Record) -> None:
    def write(_: Record, based_on: int) -> Edit | None:
        edited = form.edited()
        return (
            session.project.set_action(action["id"], based_on=based_on, **edited)
            if edited
            else None
        )

    with Form(session, f"Action {action['action']} on line {action['line']}", write) as form:
        form.text("text", "What is to be done", action["text"])
        _plan(form, action)
        form.choice("status", "Status", _STATUSES, action["status"])
        form.text("evidence", "Evidence", action["evidence"])


async def close_action(session: PageSession, action: Record) -> None:
    def write(values: Record, based_on: int) -> Edit:
        given = {key: value for key, value in values.items() if value != ""}
        return session.project.close_action(action["id"], based_on=based_on, **given)

    scales = await asyncio.to_thread(read_scales, session)
    with Form(session, f"Close action {action['action']}", write, verb="Mark as done") as form:
        blocks.hint(action["text"] or "")
        form.text(
            "evidence", "Evidence: what was done, and where that is shown", action["evidence"]
        )
        for rating in RATINGS:
            first = f" (first rated {action[rating]})" if action[rating] else ""
            form.choice(rating, f"Revised {rating}{first}", options(scales[rating]))


def _plan(form: Form, action: Record) -> None:
    due = action.get("due")
    # A sheet may give words, such as "next sprint", which a date field would hide.
    is_date = not due or re.fullmatch(r"\d{4}-\d\d-\d\d", due)
    with blocks.box("fields"):
        form.text("owner", "Owner", action.get("owner"))
        form.text("due", "Due", due, kind="date" if is_date else "text")
    form.choice("kind", "Kind", _KINDS, action.get("kind")).props("clearable")
