"""What the sections of a report share: one state of the project, and how its lines are shown."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from fmea_graph.analysis.risk_matrix import palette
from fmea_graph.model.assessments import Fixes, Ranking
from fmea_graph.model.errors import FmeaError, text_of
from fmea_graph.model.messages import NO_REMEDIES
from fmea_graph.model.nodes import Action, Failure, N, Project
from fmea_graph.model.table import Table
from fmea_graph.services.checking.checks import findings
from fmea_graph.services.checking.finding import Finding
from fmea_graph.services.graph.view import View
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.methods.fixes import Improvement, fixes
from fmea_graph.services.methods.ranking import method_table, rank
from fmea_graph.services.methods.ratings import may_be_on_a_short_scale
from fmea_graph.services.methods.single_points import single_point_table
from fmea_graph.store.base import Reader
from fmea_graph.writing.charts.ranking import first_lines
from fmea_graph.writing.report.document import Cell, Column, Grid, Value, grid_of

TOP = 10
LINE = Column("Line", 6)
RATING_COLUMNS = tuple(Column(letter, 3, "center") for letter in "SOD")
SCORE_COLUMNS = (Column("RPN", 4.5, "right"), Column("AP", 4, "center"))


class _CachingView(View):
    """Many analyses ask for all lines, and each would otherwise read and hold its own copy."""

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self._all: dict[tuple[int, type], list[Any]] = {}

    def all(self, project: int, kind: type[N]) -> list[N]:
        if (project, kind) not in self._all:
            self._all[project, kind] = super().all(project, kind)
        return list(self._all[project, kind])


class ReportContext:
    def __init__(self, reader: Reader, project: Project, today: date) -> None:
        self.view, self.project, self.today = _CachingView(reader), project, today
        self.ranking = RankingContext(self.view, project)
        self.ap_colours = palette(project.profile.ap_levels[::-1], project.profile)

    @cached_property
    def revised(self) -> RankingContext:
        return RankingContext(self.view, self.project, revised=True)

    @cached_property
    def failures(self) -> list[Failure]:
        return self.view.all(self.project.id, Failure)

    @cached_property
    def worst_effects(self) -> list[Failure]:
        """The rated end effects that lines lead to: by severity, then by their lines' RPN."""
        risk: dict[int, float] = {}
        for rated in self.ranking.lines:
            for effect in {*rated.line.effects, rated.line.severity_from or 0}:
                risk[effect] = risk.get(effect, 0) + (rated.score.rpn or 0)
        named = self.view.many(risk, Failure).values()
        effects = [f for f in named if f.kind == "effect" and f.severity is not None]
        return sorted(effects, key=lambda f: (-(f.severity or 0), -risk[f.id], f.id))

    @cached_property
    def actions(self) -> dict[int, list[Action]]:
        """By line."""
        found = defaultdict(list)
        for action in self.view.all(self.project.id, Action):
            found[action.line].append(action)
        return dict(found)

    @cached_property
    def findings(self) -> list[Finding]:
        return findings(self.view, self.project, self.today)

    @cached_property
    def usable(self) -> dict[str, int]:
        """How many lines have the inputs of each method."""
        return {row["method"]: row["lines"] for row in method_table(self.ranking).records()}

    @cached_property
    def may_be_on_a_short_scale(self) -> bool:
        return may_be_on_a_short_scale(self.ranking)

    @cached_property
    def top_risks(self) -> Ranking | None:
        """By the most informative method for which there is data."""
        methods = ("ap", "rpn", "criticality", "severity")[self.may_be_on_a_short_scale :]
        by = next((method for method in methods if self.usable[method]), None)
        return rank(self.ranking, by, TOP, before_after=False) if by else None

    @cached_property
    def fixes(self) -> Fixes | None:
        """From the revised ratings, or it would recommend what an action has already done."""
        if not self.usable["rpn"]:
            return None
        improvement = Improvement(revised=True)
        return fixes(self.view, [self.project], improvement, by=None, top=TOP, budget=None)

    @cached_property
    def is_revised(self) -> bool:
        pairs = zip(self.ranking.lines, self.revised.lines, strict=True)
        return any(now.ratings != then.ratings for now, then in pairs)

    @cached_property
    def single_points(self) -> Table | None:
        classed = any(rated.line.said.severity_class for rated in self.ranking.lines)
        return single_point_table(self.ranking) if classed else None

    def ap(self, level: str | None) -> Cell:
        return Cell(level, colour=self.ap_colours.get(level or ""))

    def ranking_grid(self, table: Table, more: Sequence[tuple[Column, str]], most: int) -> Grid:
        """The first lines of a table, with additional columns by their keys."""
        texts = (Column("Failure mode", 20), Column("Effect", 18), Column("Cause", 18))
        columns = [Column("Rank", 4.5, "right"), LINE, *texts, *(column for column, _ in more)]
        rows: list[list[Value]] = [
            [
                *(row.get("rank"), row["line"], Cell(row["mode"], below=row["item"])),
                *(row["effect"], row["cause"]),
                *(self.ap(row[key]) if key == "ap" else row.get(key) for _, key in more),
            ]
            for row in first_lines(table, most)
        ]
        return grid_of(columns, rows)


def for_readers(notes: Iterable[FmeaError | str]) -> list[str]:
    """Without their remedies, which are for whoever runs the program."""
    return [text_of(note, NO_REMEDIES) for note in notes]


def cut_note(shown: int, total: int, noun: str = "lines") -> list[str]:
    return [f"The first {shown} of {total:,} {noun}."] if total > shown else []
