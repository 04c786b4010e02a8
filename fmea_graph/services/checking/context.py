"""The project under review, read once and indexed for all rules."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cached_property

from fmea_graph.analysis.scoring import scorer
from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import above
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project
from fmea_graph.services.checking.commands import Commands
from fmea_graph.services.checking.wording import alike
from fmea_graph.services.graph.arrows import successors
from fmea_graph.services.graph.view import View

# What sheets put in a cell to say that there is nothing, as `text_key` leaves it.
_NOTHING = frozenset(
    {
        *("-", "--", "—", "–", "/", "?", "n/a", "na", "n.a", "nil", "no", "none", "tbd", "tba"),
        *("no control", "no controls", "no current control", "no current controls"),
        *("no action", "no actions", "none required", "not applicable", "not detected"),
        *("kein", "keine", "aucun", "aucune", "néant", "ninguno", "ninguna", "nenhum", "nenhuma"),
        *("nessuno", "nessuna", "brak", "нет", "无", "無", "暂无", "なし", "없음"),
    }
)


def says_something(key: str) -> bool:
    return bool(key) and key not in _NOTHING


class CheckContext:
    def __init__(self, view: View, project: Project, today: date) -> None:
        self.view, self.project, self.today = view, project, today
        self.score = scorer(project.profile)
        self.lines = view.lines(project.id)
        self.failures = {failure.id: failure for failure in view.all(project.id, Failure)}
        self.functions = {function.id: function for function in view.all(project.id, Function)}
        self.items = {item.id: item for item in view.all(project.id, Item)}
        self.actions = view.all(project.id, Action)

    @cached_property
    def commands(self) -> Commands:
        names = Counter(
            [*(line.key or line.label.lower() for line in self.lines), *self.keys.values()]
        )
        several = len(self.view.projects()) > 1
        return Commands(self.project.name if several else None, names)

    @cached_property
    def keys(self) -> dict[int, str]:
        """Of the failures."""
        return {failure.id: failure.key for failure in self.failures.values()}

    @cached_property
    def wordings(self) -> dict[int, int]:
        """A number for each failure, which those share whose texts read alike."""
        texts = list(dict.fromkeys(self.keys.values()))
        groups = dict(zip(texts, alike(texts), strict=True))
        return {failure: groups[key] for failure, key in self.keys.items()}

    @cached_property
    def lines_of(self) -> dict[int, list[Line]]:
        """By failure mode."""
        return _grouped((line.mode, line) for line in self.lines)

    @cached_property
    def lines_naming(self) -> dict[int, list[Line]]:
        """By each failure that they name as a cause or an effect."""
        return _grouped(
            (failure, line)
            for line in self.lines
            for failure in (line.cause, *line.effects)
            if failure is not None
        )

    @cached_property
    def actions_of(self) -> dict[int, list[Action]]:
        found = defaultdict(list)
        for action in self.actions:
            found[action.line].append(action)
        return dict(found)

    @cached_property
    def abroad(self) -> tuple[dict[int, Node], dict[int, Node]]:
        """What lies above, and what lies beneath, the links to and from other projects."""
        if len(self.view.projects()) == 1:
            return {}, {}
        view, home = self.view, self.project.id
        # Only a link that was made by hand crosses from one project to another.
        own = [*self.failures, *(line.id for line in self.lines)]
        holders = [n for n in view.linking_to([Link.BY_HAND], own, Node) if n.project != home]
        modes = [holder.id for holder in holders if isinstance(holder, Failure)]
        theirs = [holder for holder in holders if isinstance(holder, Line)]
        theirs += view.linking_to([Link.SHOWS_AS], modes, Line)
        upper, lower = set(), set()
        for line in (*self.lines, *theirs):
            causes = [] if line.cause is None else [(line.cause, line.id)]
            for tail, head in (*causes, *((line.id, other) for other in above(line))):
                from_home, to_home = ids.project_of(tail) == home, ids.project_of(head) == home
                if from_home and not to_home:
                    upper.add(head)
                elif to_home and not from_home:
                    lower.add(tail)
        return view.reach(upper, "up"), view.reach(lower, "down")

    @cached_property
    def net(self) -> dict[int, Node]:
        """The project's lines and failures, with all above and beneath them."""
        upper, lower = self.abroad
        return {**upper, **lower, **self.failures, **{line.id: line for line in self.lines}}

    @cached_property
    def arrows(self) -> dict[int, list[int]]:
        return successors(self.net.values())

    @cached_property
    def worst_above(self) -> dict[int, Line]:
        """For each failure that causes lines, the one with the highest severity."""
        found: dict[int, Line] = {}
        for line in self.net.values():
            if isinstance(line, Line) and line.cause is not None:
                worst = found.setdefault(line.cause, line)
                if (line.severity or 0) > (worst.severity or 0):
                    found[line.cause] = line
        return found

    @cached_property
    def fed(self) -> set[int]:
        """The failures and lines that a line names as its effect, or feeds."""
        lines = (node for node in self.net.values() if isinstance(node, Line))
        return {upper for line in lines for upper in (*line.effects, *line.feeds)}

    @property
    def is_catalog(self) -> bool:
        """A catalogue holds parts of analyses, so a gap in it is no fault."""
        return self.project.kind == "catalog"

    def item_of(self, mode: Failure) -> Item:
        return self.items[self.functions[mode.function or 0].item]

    def name_of(self, line: Line) -> str:
        """Its label, and its project if that is another."""
        if line.project == self.project.id:
            return line.label
        return f"{line.label} of '{self.view.project_of(line).name}'"


def _grouped(pairs: Iterable[tuple[int, Line]]) -> dict[int, list[Line]]:
    found = defaultdict(list)
    for key, line in pairs:
        found[key].append(line)
    return dict(found)
