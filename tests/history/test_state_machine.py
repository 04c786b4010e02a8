"""Random edits and undos through the public API, beside a model that shares no code with it."""

import random
from collections import Counter

import pytest

from fmea_graph import ConflictError
from fmea_graph.api.knowledge_base import connect_plain
from tests.history import ledger
from tests.history.ledger import STATED, Ledger, Refused

PROJECTS = ("design", "process")
MODES = [f"Failure {letter}" for letter in "abcdef"]
SETUP = len(PROJECTS)


class Machine:
    def __init__(self, kb, seed):
        self.kb, self.rng, self.model = kb, random.Random(seed), Ledger()
        self.labels = (f"N{number}" for number in range(1000))
        self.ids = {}
        self.outcomes = Counter()
        for name in PROJECTS:
            kb.add_project(name, kind=name)

    def step(self):
        lines = ledger.lines_of(self.model.facts)
        if len(lines) < 3:
            return self.add_line(None, None)
        label = self.rng.choice(sorted(lines))
        moves = [self.add_line, self.set_field, self.rate, self.link, self.undo_any] * 2
        moves += [self.unlink, self.remove, self.act, self.undo_latest, self.move_lines]
        return self.rng.choice(moves)(label, lines[label])

    def expect(self, edit, values):
        number = self.model.record(values)
        assert edit.change == (number and number + SETUP)

    def value(self, field):
        texts = {"item": ["Pump", "Valve"], "mode": MODES, "cause": [None, "Wear", *MODES]}
        return self.rng.choice(texts.get(field, [None, *range(1, 11)]))

    def add_line(self, *_):
        label, project = next(self.labels), self.rng.choice(PROJECTS)
        fields = {name: self.value(name) for name in ("item", "mode", "cause", "occurrence")}
        fields["effect"] = self.rng.choice([None, *STATED])
        stated = STATED.get(fields["effect"])
        edit = self.kb.project(project).add_line(label=label, stated_severity=stated, **fields)
        self.ids[label] = edit.id
        self.expect(edit, {(label, k): v for k, v in (fields | {"project": project}).items()})

    def set_field(self, label, line):
        field = self.rng.choice([f for f in ledger.FIELDS if f not in ("project", "effect")])
        value = self.value(field)
        edit = self.kb.project(line["project"]).set(label, **{field: value})
        self.expect(edit, {(label, field): value})

    def rate(self, label, line):
        severity = self.value("severity")
        edit = self.kb.project(line["project"]).set(label, severity=severity)
        if line["effect"] and not line["own_severity"]:
            rating = None if severity == STATED[line["effect"]] else severity
            self.expect(edit, {("rating", line["project"], line["effect"]): rating})
        else:
            self.expect(edit, {(label, "own_severity"): severity})

    def link(self, label, line):
        lines = ledger.lines_of(self.model.facts)
        if others := [other for other in lines if lines[other]["project"] != line["project"]]:
            upper = self.rng.choice(sorted(others))
            edit = self.kb.project(line["project"]).link(label, self.ids[upper])
            self.expect(edit, {("link", label, upper): True})

    def unlink(self, *_):
        if links := sorted(key for key in self.model.facts if key[0] == "link"):
            key = _, lower, upper = self.rng.choice(links)
            project = self.kb.project(self.model.facts[lower, "project"])
            self.expect(project.unlink(lower, self.ids[upper]), {key: None})

    def remove(self, label, line):
        self.expect(self.kb.project(line["project"]).remove(label), {(label, "mode"): None})

    def move_lines(self, label, line):
        """All the lines of one item, in one change."""
        lines = ledger.lines_of(self.model.facts)
        place = line["project"], line["item"]
        labels = [other for other, n in lines.items() if (n["project"], n["item"]) == place]
        item = self.value("item")
        edit = self.kb.project(line["project"]).set(labels, item=item)
        self.expect(edit, {(other, "item"): item for other in labels})

    def act(self, label, line):
        project, owner = self.kb.project(line["project"]), self.rng.choice(["Design", "Quality"])
        own = [a for a, row in ledger.actions_of(self.model.facts).items() if row[0] == label]
        if own:
            status = self.rng.choice(["open", "in-progress", "dropped"])
            fields = self.rng.choice([{"owner": owner}, {"status": status}])
            action, edit = own[0], project.set_action(own[0], **fields)
        else:
            edit = project.add_action(label, "Test it", owner=owner)
            action, fields = edit.id, {"line": label, "owner": owner, "status": "open"}
        self.expect(edit, {("action", action, field): value for field, value in fields.items()})

    def undo_latest(self, *_):
        number = self.model.latest()
        self.undo(number, self.kb.undo)

    def undo_any(self, *_):
        last = len(self.model.states) - 1
        number = self.rng.randint(max(1, last - 12), last)
        self.undo(number, lambda: self.kb.undo(number + SETUP))

    def undo(self, number, call):
        """We may refuse more than the model, where later changes touched the same line.

        Then nothing may change. The test counts these, so that refusing all cannot pass.
        """
        tried = Ledger()
        tried.states, tried.undoes = list(self.model.states), dict(self.model.undoes)
        try:
            tried.undo(number)
        except Refused:
            with pytest.raises(ConflictError):
                call()
            self.outcomes["refused"] += 1
            return
        try:
            call()
        except ConflictError:
            assert self.model.states[number] != self.model.facts
            self.outcomes["cautious"] += 1
            return
        self.model = tried
        self.outcomes["undone"] += 1

    def check(self, number=None):
        facts = self.model.facts if number is None else self.model.states[number]
        keys = ("item", "mode", "effect", "cause", "severity", "occurrence", "detection", "rpn")
        lines, actions = {}, {}
        for name in PROJECTS:
            project = self.kb.project(name)
            project = project if number is None else project.at(number + SETUP)
            for row in project.lines().records():
                lines[row["line"]] = {"project": name} | {key: row[key] for key in keys}
            for row in project.actions().records():
                actions[row["id"]] = (row["line"], row["owner"], row["status"])
        assert lines == ledger.worksheet(facts)
        assert actions == ledger.actions_of(facts)


@pytest.mark.long
def test_random_edits_and_undos_agree_with_a_simple_model(location, store):
    outcomes = Counter()
    for seed in range(2 if "://" in location else 15):
        with store.write() as writer:
            writer.clear()
        with connect_plain(location) as kb:
            machine = Machine(kb, seed)
            for _ in range(60):
                machine.step()
                machine.check()
            assert kb.revision == len(machine.model.states) - 1 + SETUP
            for number in range(0, len(machine.model.states), 5):
                machine.check(number)
        outcomes += machine.outcomes
    assert outcomes["refused"]
    assert outcomes["undone"] > 10 * outcomes["cautious"]
