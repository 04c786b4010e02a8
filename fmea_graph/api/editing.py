"""Editing by hand."""

from fmea_graph.api.base import Handle, ProjectHandle, T


class Editing(ProjectHandle[T]):
    pass


class AddingProjects(Handle[T]):
    pass
