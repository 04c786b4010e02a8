"""The ways to assess risk."""

from fmea_graph.api.base import Handle, ProjectHandle, T


class Methods(ProjectHandle[T]):
    def rank(self, by: str = "rpn", *, top: int | None = None, revised: bool = False) -> T:
        """The lines that have what the method needs, worst first. Ties share a rank."""
        from fmea_graph.services.ranking import rank

        return self._tabulate(rank(self._db, self.name, by, top=top, revised=revised))


class MethodsAcrossProjects(Handle[T]):
    pass
