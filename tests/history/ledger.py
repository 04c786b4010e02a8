"""Editing and undo the obvious way: a dict of facts, and a list of how each change altered it.

A fact's key is (line, field), ("rating", project, effect), ("link", lower, upper) or
("action", id, field). Severities are worked out afresh by `tests.graph.naive`.
"""

from tests.graph import naive

STATED = {"Fire": 9, "Stall": 7, "Leak": 5, "Noise": 3}
FIELDS = ("project", "item", "mode", "effect", "cause", "occurrence", "detection", "own_severity")


class Refused(Exception):
    pass


class Ledger:
    def __init__(self):
        self.states = [{}]
        """The facts after each change."""
        self.undoes = {}

    @property
    def facts(self):
        return self.states[-1]

    def record(self, values):
        """None takes a fact away. Gives the change's number, or None if nothing changes."""
        facts = without_orphans(with_values(self.facts, values))
        if facts == self.facts:
            return None
        self.states.append(facts)
        return len(self.states) - 1

    def is_undone(self, number):
        return any(n == number and not self.is_undone(undo) for undo, n in self.undoes.items())

    def latest(self):
        numbers = range(1, len(self.states))
        return max(n for n in numbers if n not in self.undoes and not self.is_undone(n))

    def undo(self, number):
        """Each fact goes back, unless it has changed since or something later depends on it."""
        old, new = self.states[number - 1 : number + 1]
        keys = [key for key in {**old, **new} if old.get(key) != new.get(key)]
        if self.is_undone(number):
            raise Refused
        if any(self.facts.get(key) not in (old.get(key), new.get(key)) for key in keys):
            raise Refused
        facts = with_values(self.facts, {key: old.get(key) for key in keys})
        if facts != without_orphans(facts) or facts == self.facts:
            raise Refused
        self.states.append(facts)
        self.undoes[len(self.states) - 1] = number


def with_values(facts, values):
    return {key: value for key, value in (facts | values).items() if value is not None}


def lines_of(facts):
    labels = [key[0] for key in facts if key[1:] == ("mode",)]
    return {label: {field: facts.get((label, field)) for field in FIELDS} for label in labels}


def without_orphans(facts):
    lines = lines_of(facts)
    effects = {(line["project"], line["effect"]) for line in lines.values()}

    def stands(key):
        match key:
            case "rating", project, effect:
                return (project, effect) in effects
            case "link", lower, upper:
                return lower in lines and upper in lines
            case "action", action, _:
                return facts.get(("action", action, "line")) in lines
        return key[0] in lines

    return {key: value for key, value in facts.items() if stands(key)}


def arrows_of(facts):
    """With the stated figures. A line added by hand is a sheet of its own."""
    arrows, stated, lines = set(), {}, lines_of(facts)
    for project in {line["project"] for line in lines.values()}:
        sheets = {
            label: [
                naive.Row(
                    label, (n["item"],), n["mode"], n["effect"], STATED.get(n["effect"]), n["cause"]
                )
            ]
            for label, n in lines.items()
            if n["project"] == project
        }
        found, figures, _ = naive.net_of(sheets)

        def own(node, project=project):
            return (project, *node) if isinstance(node, tuple) else node

        arrows |= {(own(tail), own(head)) for tail, head in found}
        stated |= {own(node): figure for node, figure in figures.items()}
    return arrows | {key[1:] for key in facts if key[0] == "link"}, stated


def worksheet(facts):
    """Each line with its severity and RPN."""
    arrows, stated = arrows_of(facts)
    lines = lines_of(facts)
    effects = {node for node in stated if isinstance(node, tuple)}
    rated = {node: facts.get(("rating", node[0], node[2].capitalize())) for node in effects}
    rated |= {label: line["own_severity"] for label, line in lines.items()}
    severities = naive.severities(arrows, stated, rated, effects)
    for label, line in lines.items():
        s, o, d = severities[label], line["occurrence"], line.pop("detection")
        del line["own_severity"]
        line |= {"severity": s, "detection": d, "rpn": s and o and d and s * o * d}
    return lines


def actions_of(facts):
    actions = {key[1] for key in facts if key[0] == "action"}
    fields = ("line", "owner", "status")
    return {a: tuple(facts.get(("action", a, field)) for field in fields) for a in actions}
