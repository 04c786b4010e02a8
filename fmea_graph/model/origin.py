"""What a copy remembers of the catalogue that it came from."""

from fmea_graph.model.statement import Record, Statement


class Origin(Record, frozen=True):
    """Of one line."""

    line: int
    """The catalogue's line. It may have been removed since."""
    version: int
    said: Statement
    """What the copy took from that version: the base for merging an update."""


class Copy(Record, frozen=True):
    """Of one use of a catalogue entry."""

    catalog: int
    version: int
