"""Axiomatic design: the correlation matrix, its coupling, and the trees of items and functions."""

from typing import TYPE_CHECKING

from fmea_graph.api.base import Handle, T
from fmea_graph.api.methods_base import Files, Studying, paths
from fmea_graph.services.naming import find_or_add_project, find_project

if TYPE_CHECKING:
    from fmea_graph.model.assessments import Coupling, DesignMatrix


class Designing(Studying[T]):
    def design_matrix(self, level: int | None = None) -> "DesignMatrix":
        """The correlation matrix on a level, from 1 at the top; by default the lowest."""
        from fmea_graph.services.methods.design import design_matrix

        with self._study() as study:
            return design_matrix(study.design, level)

    def design_coupling(self, level: int | None = None, *, strong: bool = False) -> "Coupling":
        """The coupled blocks of a level, by default the top. With `strong`, only a 9 counts."""
        from fmea_graph.services.methods.design import design_coupling

        with self._study() as study:
            return design_coupling(study.design, level, strong=strong)

    def design_items(self, *, critical_rpn: float | None = None, revised: bool = False) -> T:
        """The items of the matrix in tree order, with k, RF, and whether each needs a full FMEA."""
        from fmea_graph.services.methods.design import item_table

        with self._study(revised=revised, critical_rpn=critical_rpn) as study:
            return self._tabulate(item_table(study))

    def design_functions(self) -> T:
        """Every named function, with those that it supports."""
        from fmea_graph.services.methods.design import function_table

        with self._study() as study:
            return self._tabulate(function_table(study.design))

    def design_set(
        self,
        item: str,
        function: str,
        strength: float | None,
        *,
        add: bool = False,
        why: str | None = None,
        based_on: int | None = None,
    ) -> str:
        """Sets a cell to 9, 3, 1 or 0, or with None takes it out. Says what it did.

        `add` makes an item or function that is unknown; write a new item as `Parent / Name`.
        """
        from fmea_graph.services.methods.design_edits import set_correlation

        with self._change("design set", why, based_on) as (draft, project):
            set_correlation(draft, project, item, function, strength, add=add)
        return draft.summary

    def design_support(
        self,
        function: str,
        upper: str,
        *,
        remove: bool = False,
        add: bool = False,
        why: str | None = None,
        based_on: int | None = None,
    ) -> str:
        """Puts a function under another in the function tree. Says what it did."""
        from fmea_graph.services.methods.design_edits import set_support

        with self._change("design support", why, based_on) as (draft, project):
            set_support(draft, project, function, upper, remove=remove, add=add)
        return draft.summary


class ImportingDesigns(Handle[T]):
    def design_import(
        self, files: Files, project: str | None = None, *, why: str | None = None
    ) -> str:
        """Reads correlation matrices into a project, new or existing. Says what it did."""
        from fmea_graph.services.methods.design_edits import import_matrices, read_matrices

        matrices = read_matrices(paths(files))
        with self._db.change("design import", why=why, may_be_first=project is not None) as draft:
            found = (
                find_project(draft, None)
                if project is None
                else find_or_add_project(draft, project)
            )
            import_matrices(draft, found, matrices)
        return draft.summary
