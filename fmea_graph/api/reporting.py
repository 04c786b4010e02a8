"""Diagrams and the report."""

from fmea_graph.api.base import ProjectHandle, T


class Reporting(ProjectHandle[T]):
    def net_svg(self, name: str | None = None, *, lines: int = 30) -> str:
        """The failure net around a failure or a line as SVG, with at most so many `lines`.

        Without a name it is the whole net if that fits, else the part around the worst end
        effect. The diagram says what it leaves out. Boxes carry their ids as `data-id`, and
        arrows as `data-from` and `data-to`.
        """
        from fmea_graph.services.reporting.neighbourhood import net_svg

        return net_svg(self._db, self.name, name, lines)

    def blocks_svg(self) -> str:
        """The block diagram as SVG: items inside the items that hold them, and interfaces."""
        from fmea_graph.services.reporting.blocks import blocks_svg

        return blocks_svg(self._db, self.name)
