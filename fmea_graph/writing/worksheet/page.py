"""The content of an exported worksheet, for both XLSX and CSV."""

from collections.abc import Iterator
from typing import NamedTuple

import msgspec

from fmea_graph.model.exchange.cells import BLANK, FIGURES, WHOLE
from fmea_graph.model.profile import Profile
from fmea_graph.model.sheet import Cells
from fmea_graph.writing.worksheet.headings import Heading

NUMERIC = frozenset((*WHOLE, *FIGURES, "rpn", "revised_rpn", "criticality"))
_CONTINUED = ("function", "higher_function", "effect", "next_effect", "local_effect", "cause")


class PageRow(NamedTuple):
    key: str
    cells: Cells
    """A line with its first action, or just one additional action."""
    serial: int


class Page(msgspec.Struct, frozen=True):
    title: str
    project: str
    header: dict[str, str]
    profile: Profile
    headings: list[Heading]
    rows: list[PageRow]
    plain: bool
    """It has no ids, so whoever reads it would continue a blank cell from above."""
    ap_table: str | None = None
    """For each severity, occurrence and detection in turn, the number of its AP level."""

    def texts(self) -> Iterator[list[str]]:
        """Each row's cells, in the order of the columns."""
        fields = [heading.field for heading in self.headings]
        continued = [
            at
            for at, field in enumerate(fields)
            if field in (*_CONTINUED, "severity", "severity_class") or field.startswith("item.")
        ]
        above = [""] * len(fields)
        for row in self.rows:
            cells = row.cells
            if "action.text" in cells:
                column = "detection" if cells.get("action.kind") == "detection" else "prevention"
                cells = cells | {f"action.{column}": cells["action.text"]}
            texts = [cells.get(field, "") for field in fields]
            if self.plain and "mode" in cells:
                for at in continued:
                    if not texts[at] and above[at] not in ("", BLANK):
                        texts[at] = BLANK
                above = texts
            yield texts
