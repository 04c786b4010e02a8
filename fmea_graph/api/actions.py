"""Recommended actions."""

from fmea_graph.api.base import ProjectHandle, T


class Actions(ProjectHandle[T]):
    pass
