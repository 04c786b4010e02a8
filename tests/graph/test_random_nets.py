"""Random nets with shared causes, loops and random edits, against a naive recomputation."""

import random

import pytest
from msgspec.structs import replace

from fmea_graph.model.links import links_of
from fmea_graph.model.nodes import NODE_TYPES, Failure, Function, Item, Line, Project
from fmea_graph.model.sheet import Row, Sheet
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.lookup import find_or_add_project
from fmea_graph.services.graph import edits
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.importing.worksheets import ImportOptions, import_sheets
from tests.graph import naive

TEXTS = [f"Failure {letter}" for letter in "abcdefghijkl"]
EFFECTS = ["Fire", "Noise", "Stall", "Leak"]
TREE = [("Car", "Brake"), ("Car", "Brake", "Pad"), ("Car",), ("Van", "Pad"), ("Brake",)]
BARE = [("Brake",), ("Pad",), ()]


def spelt(rng, text):
    return rng.choice([text, text, text.upper(), text + "."])


def random_row(rng, label, paths):
    effect = rng.choice([None, rng.choice(EFFECTS), rng.choice(EFFECTS), rng.choice(TEXTS)])
    return naive.Row(
        label=label,
        path=rng.choice(paths),
        mode=spelt(rng, rng.choice(TEXTS)),
        effect=effect and spelt(rng, effect),
        severity=rng.choice([None, None, rng.randint(1, 10)]),
        cause=rng.choice([None, "Wear", *TEXTS]),
    )


def edited_sheet(rng, name, rows):
    paths = TREE if name in "AB" and rng.random() < 0.7 else BARE
    rows = [row for row in rows if rng.random() < 0.8]
    for index, row in enumerate(rows):
        if rng.random() < 0.4:
            field = rng.choice(row._fields[1:])
            rows[index] = row._replace(**{field: getattr(random_row(rng, "", paths), field)})
    return rows + [random_row(rng, f"{name}{rng.getrandbits(30)}", paths) for _ in range(2)]


def bring(db, project, name, rows):
    said = [LineValues(r.mode, r.label, r.path, None, r.effect, r.cause, r.severity) for r in rows]
    sheet = Sheet(f"{name}.csv", None, name, [Row(n, s) for n, s in enumerate(said, 2)])
    with db.change("import", may_be_first=True) as draft:
        import_sheets(draft, find_or_add_project(draft, project), [sheet], ImportOptions())


def everything(view):
    projects = view.projects()
    return {n.id: n for p in projects for kind in NODE_TYPES for n in view.all(p.id, kind)}


def assert_whole(nodes):
    """No link dangles, and nothing is left that no line needs."""
    linked = {other for node in nodes.values() for _, other in links_of(node)}
    assert linked <= nodes.keys()
    assert all(n.id in linked for n in nodes.values() if isinstance(n, Failure | Function | Item))


def seeds(location):
    return range(4 if "://" in location else 60)


@pytest.mark.long
def test_imports_in_any_order_give_what_the_rows_alone_imply(store, location):
    db = Database(store)
    for seed in seeds(location):
        rng, sheets, project = random.Random(seed), {}, f"net {seed}"
        for _ in range(12):
            name = rng.choice("ABCD")
            sheets[name] = edited_sheet(rng, name, sheets.get(name, []))
            bring(db, project, name, sheets[name])
            arrows, stated, paths = naive.net_of(sheets)
            effects = {node for node in stated if isinstance(node, tuple)}
            expected = naive.severities(arrows, stated, {}, effects)
            with db.view() as view:
                lines = view.lines(view.projects()[-1].id)
                found = {line.label: (line.severity, view.path(line.item)) for line in lines}
            assert found == {label: (expected[label], paths[label]) for label in paths}, seed
    with db.view() as view:
        assert_whole(everything(view))


def random_edit(rng, draft):
    nodes = everything(draft).values()
    lines = [node for node in nodes if isinstance(node, Line)]
    failures = [node for node in nodes if isinstance(node, Failure)]
    line, mode = rng.choice(lines), draft.one(rng.choice(lines).mode, Failure)
    effect = rng.choice([f for f in failures if f.kind == "effect"] or [None])
    rating = rng.choice([None, *range(1, 11)])
    match rng.randrange(11):
        case 0 if effect:
            edits.rate_effect(draft, effect, rating)
        case 1:
            edits.rate_line(draft, line, rating)
        case 2:
            draft.update(line, linked=(rng.choice([mode, rng.choice(lines), effect or mode]).id,))
        case 3:
            draft.update(line, cut=(rng.choice([line.cause or mode.id, *line.effects]),))
        case 4:
            draft.update(line, cause_link=mode.id)
        case 5:
            draft.update(line, linked=(), cut=(), cause_link=None)
        case 6 if len(lines) > 4:
            edits.remove_lines(draft, [line])
        case 7:
            edits.edit_line(
                draft, line, {rng.choice(["mode", "cause", "effect"]): rng.choice(TEXTS)}
            )
        case 8:
            draft.update(mode, linked=(rng.choice([effect or mode, rng.choice(lines)]).id,))
        case 9:
            project = draft.project_of(line)
            rule = rng.choice(["own-effect", "worst-effect"])
            draft.update(project, profile=replace(project.profile, severity_rule=rule))
        case 10:
            edits.edit_line(draft, line, {"item_path": rng.choice(TREE + BARE)})


def assert_severities(nodes):
    lines = [node for node in nodes.values() if isinstance(node, Line)]
    failures = [node for node in nodes.values() if isinstance(node, Failure)]
    arrows = {(n.id, other) for n in lines for other in (n.mode, *n.effects, *n.feeds)}
    arrows |= {(n.cause, n.id) for n in lines if n.cause} | {(f.id, f.id) for f in failures}
    rules = {p.id: p.profile.severity_rule for p in nodes.values() if isinstance(p, Project)}
    siblings = {(n.mode, n.id) for n in lines if rules[n.project] == "worst-effect"}
    stated = {n.id: n.said.severity for n in lines} | {f.id: f.stated_severity for f in failures}
    rated = {node.id: node.rating for node in lines + failures}
    expected = naive.severities(arrows, stated, rated, {f.id for f in failures}, siblings)
    for failure in failures:
        shown = [expected[failure.id], *(expected[n.id] for n in lines if n.mode == failure.id)]
        assert failure.severity == max(filter(None, shown), default=None)
    assert {n.id: n.severity for n in lines} == {n.id: expected[n.id] for n in lines}


@pytest.mark.long
@pytest.mark.parametrize("batch", range(2))
def test_edits_and_links_across_projects_keep_every_severity_right(store, location, batch):
    db = Database(store)
    for seed in seeds(location)[batch::2]:
        with store.write() as writer:
            writer.clear()
        rng, sheets = random.Random(seed), {}
        for step in range(30):
            if step < 4 or rng.random() < 0.2:
                name = "ABCD"[step] if step < 4 else rng.choice("ABCD")
                sheets[name] = edited_sheet(rng, name, sheets.get(name, []))
                bring(db, "process" if name == "D" else "design", name, sheets[name])
            else:
                with db.change("edit") as draft:
                    for _ in range(rng.randint(1, 4)):
                        random_edit(rng, draft)
                        derive(draft)
            with db.view() as view:
                nodes = everything(view)
            assert_whole(nodes)
            assert_severities(nodes)
