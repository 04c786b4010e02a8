"""The report."""

from fmea_graph.api.base import ProjectHandle, T


class Reporting(ProjectHandle[T]):
    pass
