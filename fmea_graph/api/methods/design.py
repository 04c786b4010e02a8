"""Axiomatic design: the correlation matrix, its coupling, and the trees of items and functions."""

from typing import TYPE_CHECKING, Unpack

from fmea_graph.api.base import Files, Handle, T, listed_files
from fmea_graph.api.methods.base import MethodHandle
from fmea_graph.model.paths import ItemName

if TYPE_CHECKING:
    from fmea_graph.model.assessments import Coupling, DesignMatrix
    from fmea_graph.services.common.edit import Edit, EditOptions


class Designing(MethodHandle[T]):
    def design_matrix(self, level: int | None = None) -> "DesignMatrix":
        """The correlation matrix on a level, from 1 at the top; by default the lowest."""
        from fmea_graph.services.methods.design import design_matrix

        with self._context() as context:
            return design_matrix(context.design, level)

    def design_coupling(self, level: int | None = None, *, strong: bool = False) -> "Coupling":
        """The coupled blocks of a level, by default the top. With `strong`, only a 9 counts."""
        from fmea_graph.services.methods.design import design_coupling

        with self._context() as context:
            return design_coupling(context.design, level, strong=strong)

    def design_items(self, *, critical_rpn: float | None = None, revised: bool = False) -> T:
        """The items of the matrix in tree order, with k, RF, and whether each needs a full FMEA."""
        from fmea_graph.services.methods.design import item_table

        with self._context(revised=revised, critical_rpn=critical_rpn) as context:
            return self._tabulate(item_table(context))

    def design_functions(self) -> T:
        """Every named function, with those that it supports."""
        from fmea_graph.services.methods.design import function_table

        with self._context() as context:
            return self._tabulate(function_table(context.design))

    def design_set(
        self,
        item: ItemName,
        function: str,
        strength: float | None,
        *,
        add: bool = False,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Sets a cell to 9, 3, 1 or 0, or with None removes it.

        `add` creates a missing item or function; write a new item as `Parent / Name`.
        """
        from fmea_graph.services.methods.design_edits import set_correlation

        return set_correlation(self._db, how, self.name, (item, function), strength, add=add)

    def design_support(
        self,
        function: str,
        upper: str,
        *,
        remove: bool = False,
        add: bool = False,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Puts a function under another in the function tree."""
        from fmea_graph.services.methods.design_edits import set_support

        return set_support(self._db, how, self.name, (function, upper), remove=remove, add=add)


class ImportingDesigns(Handle[T]):
    def design_import(
        self, files: Files, project: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Reads correlation matrices into a project, new or existing."""
        from fmea_graph.services.methods.design_edits import import_matrices

        return import_matrices(self._db, how, project, listed_files(files))
