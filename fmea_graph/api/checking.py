"""The review of an analysis."""

from fmea_graph.api.base import ProjectHandle, T


class Checking(ProjectHandle[T]):
    pass
