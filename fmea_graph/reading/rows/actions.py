"""Reads a row's actions, with their owner, dates and status."""

import datetime
import re
from functools import cache, lru_cache
from itertools import compress
from typing import Any, cast

import msgspec

from fmea_graph.model.values import ActionStatus, ActionValues
from fmea_graph.reading.roles import ACTION_DETAILS, ACTIONS, REVISED_RATINGS
from fmea_graph.reading.rows.ratings import is_unrated, whole_number
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import vocabulary

_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?(?:[ T]00:00(?::00)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
_NAMED_MONTH = re.compile(
    rf"(?:(?P<day>\d\d?)\.?[ -])?(?P<month>{_MONTH})[a-z]*\.?[ -](?:(?P<later>\d\d?),? )?"
    r"(?P<year>\d{4})",
    re.ASCII | re.IGNORECASE,
)
_DATE_AT_END = re.compile(
    r"(.*?)[\s,;/(–-]*(\d{1,4}[-/.年]\d\d?[-/.月]\d{1,4}日?|\d\d?/\d{4}"
    rf"|(?:\d\d?[ -])?\b(?i:{_MONTH})[a-z]*"
    r"\.?[ -](?:\d\d?,? )?\d{2,4}"
    r"|(?:Q[1-4]|[CK]W ?\d\d?)[ /-]*\d{2,4})\)?",
    re.DOTALL,
)


def iso_date(text: str) -> str:
    """The ISO date where the text is certainly one, else the text. 03/04/2027 stays as it is."""
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := _YEAR_LAST.fullmatch(text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] != "." and day <= 12 and day != month:
            if month <= 12:
                return text
            day, month = month, day
    elif found := _NAMED_MONTH.fullmatch(text):
        month = _MONTHS.index(found["month"].lower()) + 1
        day, year = int(found["day"] or found["later"] or 0), int(found["year"])
    else:
        return text
    try:
        return datetime.date(year, month, day).isoformat()
    except ValueError:
        return text


def read_actions(table: SourceTable) -> list[tuple[ActionValues, ...]]:
    """For each row, its actions. They share the row's owner and dates."""
    texts = [(at, kind) for role, kind in ACTIONS.items() for at in table.roles.get(role, ())]
    details = [role for role in ACTION_DETAILS if role in table.roles]
    if not texts and not details:
        return [()] * len(table)
    kinds = [kind for _, kind in sorted(texts)]
    columns = [at for at, _ in sorted(texts)] + table.columns(details)
    described = lru_cache(maxsize=None)(_details)

    @cache
    def actions(*cells: str) -> tuple[ActionValues, ...]:
        shared = described(tuple(zip(details, cells[len(kinds) :], strict=True)))
        found = tuple(
            ActionValues(text, cast(Any, kind), **shared)
            for text, kind in zip(cells, kinds, strict=False)
            if text and not _is_nothing(text)
        )
        # An owner or a date is worth keeping without an action; a form's preset status is not.
        return found or (
            (ActionValues(**shared),) if shared.keys() - {"status", "status_text"} else ()
        )

    found = list(map(actions, *(table.cells[at] for at in columns)))
    if "evidence" in details and "status" not in details:
        _close_rerated(table, found)
    return found


def _close_rerated(table: SourceTable, actions: list[tuple[ActionValues, ...]]) -> None:
    """A form with no status column shows a finished action by what was taken and new ratings."""
    ratings = [table.cells[at] for at in table.columns(REVISED_RATINGS)]
    evidence, exported = table.texts("evidence"), table.exported()
    for row in compress(range(len(table)), evidence):
        said = not (exported[row] or _is_nothing(evidence[row]) or _status(evidence[row]))
        if said and any(whole_number(cells[row]) for cells in ratings):
            actions[row] = tuple(msgspec.structs.replace(a, status="done") for a in actions[row])


def _is_nothing(text: str) -> bool:
    return len(text) < 20 and (
        is_unrated(text) or (not any(map(str.isdigit, text)) and vocabulary().is_a("none", text))
    )


def _details(cells: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    said: dict[str, Any] = {role: text for role, text in cells if text.strip("-–—")}
    if both := said.pop("owner_due", None):
        found = _DATE_AT_END.fullmatch(both) if len(both) < 300 else None
        owner, due = found.groups() if found else (both, "")
        said = {role: text for role, text in (("owner", owner), ("due", due)) if text} | said
    for role in said.keys() & {"due", "closed"}:
        said[role] = _from_serial(said[role]) or iso_date(said[role])
    if "status" in said:
        said["status_text"] = said.pop("status")
    status = _status(said.get("status_text") or said.get("evidence", ""))
    if status is None and "status_text" not in said and re.search(r"\d", said.get("closed", "")):
        status = "done"
    return said | ({"status": status} if status else {})


def _from_serial(text: str) -> str | None:
    """A date that has lost its format shows as the days since the end of 1899."""
    if not re.fullmatch(r"[3-5]\d{4}", text, re.ASCII):
        return None
    return (datetime.date(1899, 12, 30) + datetime.timedelta(int(text))).isoformat()


def _status(text: str) -> ActionStatus | None:
    if re.fullmatch(r"\d+ ?%", text):
        return "done" if text.startswith("100") else "open" if text[0] == "0" else "in-progress"
    if text in ("✓", "✔", "✅"):
        return "done"
    first = re.split(r"[(:,;\n]| - ", text)[0]
    return cast(ActionStatus | None, vocabulary().label("status", first))
