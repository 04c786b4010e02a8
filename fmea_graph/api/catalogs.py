"""Catalogues."""

from fmea_graph.api.base import Handle, ProjectHandle, T


class UsingCatalogs(ProjectHandle[T]):
    pass


class Catalogs(Handle[T]):
    pass
