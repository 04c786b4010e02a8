"""Diagrams and the report."""

from datetime import date
from pathlib import Path

from fmea_graph.api.base import FilePath, Names, ProjectHandle, T, listed_names


class Reporting(ProjectHandle[T]):
    def report(
        self,
        file: FilePath,
        *,
        without: Names = (),
        today: date | str | None = None,
    ) -> Path:
        """Writes the report: one HTML file that needs nothing else, and prints well.

        `without` leaves out sections: `blocks`, `risks`, `matrix`, `chains`, `analyses`,
        `actions`, `findings`, `worksheet` or `scales`. It is dated, and actions are overdue, as
        of `today`.
        """
        from fmea_graph.services.reporting.report import write_report

        return write_report(self._db, self.name, Path(file), listed_names(without), today)

    def report_html(self, *, without: Names = (), today: date | str | None = None) -> str:
        """The text of the file that `report` writes."""
        from fmea_graph.services.reporting.report import report_html

        return report_html(self._db, self.name, listed_names(without), today)

    def net_svg(self, name: str | None = None, *, max_lines: int = 30) -> str:
        """The failure net around a failure or a line as SVG, of at most `max_lines` lines.

        Without a name it is the whole net if that fits, else the part around the worst end
        effect. The diagram says what it leaves out. Boxes carry their ids as `data-id`, and
        arrows as `data-from` and `data-to`.
        """
        from fmea_graph.services.tracing.neighbourhood import net_svg

        return net_svg(self._db, self.name, name, max_lines)

    def blocks_svg(self) -> str:
        """The block diagram as SVG: items inside the items that hold them, and interfaces."""
        from fmea_graph.services.reporting.blocks import blocks_svg

        return blocks_svg(self._db, self.name)
