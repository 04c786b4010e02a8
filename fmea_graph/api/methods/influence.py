"""DEMATEL, and the judgements of influence that a project stores."""

from typing import TYPE_CHECKING, Unpack

from fmea_graph.api.base import Files, Handle, T, listed_files
from fmea_graph.api.methods.base import Studying
from fmea_graph.model.errors import InputError

if TYPE_CHECKING:
    from fmea_graph.model.assessments import Dematel
    from fmea_graph.services.common.edit import Edit, EditOptions


class Influences(Studying[T]):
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
        """DEMATEL with each failure's RPN beside it: of the files, else of stored judgements.

        With `net`, or with no judgements, it is of the failure net, which they override.
        `KnowledgeBase.dematel` explains the other arguments.
        """
        from fmea_graph.services.methods.dematel import Settings, of_files, of_project

        settings, given = Settings(normalise, damping, threshold, top), listed_files(files)
        if given and net:
            raise InputError("To lay files over the failure net, first store their influences.")
        with self._study(revised=revised) as study:
            return (
                of_files(given, study, settings) if given else of_project(study, settings, net=net)
            )

    def influences(self) -> T:
        """The stored judgements of how strongly one failure influences another."""
        from fmea_graph.services.methods.influences import judgement_table

        with self._study() as study:
            return self._tabulate(judgement_table(study.view, study.project))

    def set_influence(
        self,
        source: str,
        target: str,
        strength: float | None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Stores a judgement from 0 to 4, or with None takes it back."""
        from fmea_graph.services.methods.influences import set_influence

        return set_influence(self._db, self.name, (source, target), strength, **how)

    def import_influences(
        self,
        files: Files,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Stores the mean of matrix files whose factors are failures or lines."""
        from fmea_graph.services.methods.influences import import_influences

        return import_influences(self._db, self.name, listed_files(files), **how)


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
