"""The ways to assess risk. With `revised`, each takes the revised inputs where there are any."""

from typing import TYPE_CHECKING, Literal, Unpack

from fmea_graph.api.base import T
from fmea_graph.api.methods.design import Designing, ImportingDesigns
from fmea_graph.api.methods.influence import Influences, InfluencesFromFiles
from fmea_graph.api.methods.profiles import Profiles, SettingProfiles
from fmea_graph.model.errors import InputError

if TYPE_CHECKING:
    from fmea_graph.model.assessments import Fixes, RiskMatrix
    from fmea_graph.services.common.edit import Edit, EditOptions

Goal = Literal["priority", "rpn"]


class Methods(Designing[T], Influences[T], Profiles[T]):
    def methods(self, *, revised: bool = False) -> T:
        """Each method to rank by: how many `lines` have its inputs, and what is `missing`."""
        from fmea_graph.services.methods.ranking import method_table

        with self._context(revised=revised) as context:
            return self._tabulate(method_table(context))

    def rank(
        self,
        by: str = "rpn",
        *,
        top: int | None = None,
        revised: bool = False,
        before_after: bool = False,
        threshold: float | None = None,
        critical_rpn: float | None = None,
        phase: str | None = None,
    ) -> T:
        """The lines that have what the method needs, worst first. Ties share a rank.

        `before_after` ranks as revised, and adds each earlier figure as `..._before`. The
        `threshold` of sensitivity and the `critical_rpn` of the RF index override the
        profile's. `phase` keeps the lines of one mission phase.
        """
        from fmea_graph.api.charts import with_chart_settings
        from fmea_graph.services.methods.ranking import rank

        for value, name, method in (
            (threshold, "threshold", "sensitivity"),
            (critical_rpn, "critical RPN", "rf"),
        ):
            if value is not None and by.strip().lower() != method:
                raise InputError(f"A {name} counts only when ranking by {method}.")
        options = {"threshold": threshold, "critical_rpn": critical_rpn, "phase": phase}
        with self._context(revised=revised or before_after, **options) as context:
            ranking = rank(context, by, top, before_after=before_after)
        return with_chart_settings(self._tabulate(ranking), ranking)

    def compare(
        self,
        by: str = "rpn",
        *,
        top: int | None = None,
        trials: int = 1000,
        seed: int = 0,
        revised: bool = False,
    ) -> T:
        """Each line's rank under every method that has its inputs, the widest `spread` first.

        `firmness` is the share of trials, with every O and D off by up to one, in which the line
        is among the `top` by the method `by`: by default 10, or a third of the lines if fewer.
        """
        from fmea_graph.services.methods.compare import compare

        with self._context(revised=revised) as context:
            return self._tabulate(compare(context, by=by, top=top, trials=trials, seed=seed))

    def matrix(
        self, rows: str = "severity", columns: str = "occurrence", *, revised: bool = False
    ) -> "RiskMatrix":
        """The risk matrix: failure modes counted on two ratings."""
        from fmea_graph.services.methods.matrix import risk_matrix

        with self._context(revised=revised) as context:
            return risk_matrix(context, rows, columns)

    def criticality_matrix(
        self, *, phase: str | None = None, revised: bool = False
    ) -> "RiskMatrix":
        """Failure modes counted on probability level and severity class, after MIL-STD-1629A."""
        from fmea_graph.services.methods.matrix import criticality_matrix

        with self._context(revised=revised, phase=phase) as context:
            return criticality_matrix(context)

    def single_points(self, *, revised: bool = False) -> T:
        """The lines that reach a class I or II effect with no compensating provision on the way."""
        from fmea_graph.services.methods.single_points import single_point_table

        with self._context(revised=revised) as context:
            return self._tabulate(single_point_table(context))

    def must_test(self, *, threshold: float | None = None, revised: bool = False) -> T:
        """The functions by K_S x test weight. One with a critical line must be tested."""
        from fmea_graph.services.methods.sensitivity import functions_to_test

        with self._context(revised=revised, threshold=threshold) as context:
            return self._tabulate(functions_to_test(context))

    def occurrence(self) -> T:
        """The lines that have failure counts, a Cpk or days between events, with their rating."""
        from fmea_graph.services.methods.occurrence import occurrence_table

        with self._context() as context:
            return self._tabulate(occurrence_table(context))

    def apply_occurrence(self, **how: Unpack["EditOptions"]) -> "Edit":
        """Sets the occurrence of each line in `occurrence()` to what its data gives."""
        from fmea_graph.services.methods.occurrence import apply_occurrences

        return apply_occurrences(self._db, how, self.name)

    def fixes(
        self,
        by: Goal | None = None,
        *,
        top: int | None = None,
        budget: float | None = None,
        occurrence: int | None = None,
        detection: int | None = None,
        revised: bool = False,
    ) -> "Fixes":
        """The causes whose improvement removes the most high-priority lines, or the most RPN.

        Gives the `top` 10, or the best choice whose action costs fit a `budget`. A fix lowers its
        lines to the given `occurrence` and `detection`; by default occurrence to its lowest.
        """
        from fmea_graph.services.methods.fixes import Improvement, fixes

        improvement = Improvement(occurrence, detection, revised)
        with self._context() as context:
            return fixes(
                context.view, [context.project], improvement, by=by, top=top, budget=budget
            )


class MethodsAcrossProjects(ImportingDesigns[T], InfluencesFromFiles[T], SettingProfiles[T]):
    def fixes(
        self,
        by: Goal | None = None,
        *,
        top: int | None = None,
        budget: float | None = None,
        occurrence: int | None = None,
        detection: int | None = None,
        revised: bool = False,
    ) -> "Fixes":
        """`Project.fixes` over all projects. The copies of a catalogue's cause count as one."""
        from fmea_graph.services.methods.fixes import Improvement, all_projects, fixes

        improvement = Improvement(occurrence, detection, revised)
        with self._db.view() as view:
            return fixes(view, all_projects(view), improvement, by=by, top=top, budget=budget)


def occurrence_from(
    *,
    failures: float | None = None,
    parts: float | None = None,
    cpk: float | None = None,
    days_between: float | None = None,
) -> int:
    """An occurrence of 1 to 10 from failures in so many parts, a Cpk, or days between events.

    If several kinds of data are given, the highest rating is returned.
    """
    from fmea_graph.services.methods import occurrence

    if (failures is None) != (parts is None):
        raise InputError("Give the failures and the parts together.")
    return occurrence.occurrence_from(failures, parts, cpk, days_between)
