"""DEMATEL, and the judgements of influence that a project stores."""

from typing import TYPE_CHECKING, Unpack

from fmea_graph.api.base import Files, Handle, T, listed_files
from fmea_graph.api.methods.base import MethodHandle
from fmea_graph.model.errors import InputError

if TYPE_CHECKING:
    from fmea_graph.model.assessments import Dematel
    from fmea_graph.services.common.edit import Edit, EditOptions


class Influences(MethodHandle[T]):
    def dematel(
        self,
        files: Files = (),
        *,
        net: bool = False,
        normalise: str = "rows",
        damping: float = 1,
        threshold: float | None = None,
        top: int = 30,
        revised: bool = False,
    ) -> "Dematel":
        """DEMATEL of the files or, without any, of the stored judgements, with each RPN.

        With `net`, or with no judgements, it uses the failure net; a judgement overrides its link.
        `KnowledgeBase.dematel` explains the other arguments.
        """
        from fmea_graph.services.methods.dematel import Settings, of_files, of_project

        settings, given = Settings(normalise, damping, threshold, top), listed_files(files)
        if given and net:
            raise InputError(
                "To combine files with the failure net, first import their influences."
            )
        with self._context(revised=revised) as context:
            return (
                of_files(given, context, settings)
                if given
                else of_project(context, settings, net=net)
            )

    def influences(self) -> T:
        """The stored judgements of how strongly one failure influences another."""
        from fmea_graph.services.methods.influences import judgement_table

        with self._context() as context:
            return self._tabulate(judgement_table(context.view, context.project))

    def set_influence(
        self,
        source: str,
        target: str,
        strength: float | None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Stores a judgement from 0 to 4, or with None removes it."""
        from fmea_graph.services.methods.influences import set_influence

        return set_influence(self._db, how, self.name, (source, target), strength)

    def import_influences(
        self,
        files: Files,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Stores the mean of matrix files whose factors are failures or lines."""
        from fmea_graph.services.methods.influences import import_influences

        return import_influences(self._db, how, self.name, listed_files(files))


class InfluencesFromFiles(Handle[T]):
    def dematel(
        self,
        files: Files,
        *,
        normalise: str = "rows",
        damping: float = 1,
        threshold: float | None = None,
        top: int = 30,
    ) -> "Dematel":
        """DEMATEL of the mean of matrix files. It does not touch the database.

        `normalise` is `rows` or `rows-and-columns`. A `damping` below 1 makes any matrix converge.
        The `top` factors, the most prominent causes and effects in turn, get their total-relation
        matrix, and an arrow for each cell above the `threshold`: by default the mean of all T.
        """
        from fmea_graph.services.methods.dematel import Settings, of_files

        return of_files(listed_files(files), None, Settings(normalise, damping, threshold, top))
