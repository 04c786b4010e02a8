"""Exports."""

from fmea_graph.api.base import ProjectHandle, T


class Exporting(ProjectHandle[T]):
    pass
