"""History, baselines and undo."""

from fmea_graph.api.base import Handle, ProjectHandle, T


class History(ProjectHandle[T]):
    pass


class WholeHistory(Handle[T]):
    pass
