"""Every kind of edit at random, with imports and undos between them. The graph must stay whole."""

import contextlib
import random

import pytest
from msgspec.structs import replace

from fmea_graph import ConflictError, FmeaError, StoreError
from fmea_graph.api.knowledge_base import connect_plain
from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import links_of
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Project, Source
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.store.past import PastReader
from tests.graph import naive
from tests.graph.test_random_nets import (
    EFFECTS,
    TEXTS,
    assert_severities,
    bring,
    edited_sheet,
    everything,
)

NAMES = ["Car", "Brake", "Pad", "Van", "Disc"]
FUNCTIONS = ["Stop", "Hold", "Cool"]


def snapshot(db):
    with db.view() as view:
        nodes = everything(view)
    return {i: replace(n, version=0) if isinstance(n, Project) else n for i, n in nodes.items()}


def random_edit(rng, kb, nodes):
    project = rng.choice([node for node in nodes.values() if isinstance(node, Project)])
    opened = kb.project(project.name)

    def pick(*kinds, anywhere=False):
        ours = (n for n in nodes.values() if anywhere or n.project == project.id)
        return ids.public(rng.choice([n.id for n in ours if isinstance(n, kinds)] or [project.id]))

    def unlink():
        lines = [n for n in nodes.values() if isinstance(n, Line) and n.project == project.id]
        pairs = [(n.id, other) for n in lines for other in (*n.effects, *n.feeds)]
        pairs += [(n.mode, other) for n in lines for other in n.effects]
        pairs += [(n.cause, other) for n in lines if n.cause for other in (n.id, n.mode)]
        lower, upper = rng.choice(pairs or [(project.id, project.id)])
        return opened.unlink(ids.public(lower), ids.public(upper)), "unlink", lower, upper

    def link():
        names = pick(Line, Failure), pick(Line, Failure, anywhere=True)
        return opened.link(*names), "link", *map(ids.parse, names)

    def merge(kind):
        names = pick(kind), pick(kind)
        return opened.merge(*names), "merge", *map(ids.parse, names)

    def rename(call, kind, **options):
        name = pick(kind)
        return call(name, **options), "rename", ids.parse(name), None

    text, name, function = rng.choice(TEXTS + EFFECTS), rng.choice(NAMES), rng.choice(FUNCTIONS)
    rating = rng.choice([None, *range(1, 11)])
    moves = [
        *(link, link, link, unlink, unlink),
        *(lambda: merge(Failure), lambda: merge(Item), lambda: merge(Function)),
        lambda: rename(opened.set, Failure, name=f"{text} {rng.randrange(999)}"),
        lambda: rename(opened.set_item, Item, name=name),
        lambda: rename(opened.set_item, Item, parent=rng.choice(["", pick(Item)])),
        lambda: rename(opened.set_function, Function, name=function),
        lambda: rename(opened.set_function, Function, item=pick(Item)),
        lambda: opened.set_function(pick(Function), supports=[pick(Function)]),
        lambda: opened.set(pick(Failure), name=text),
        lambda: opened.set(pick(Line, Failure), severity=rating),
        lambda: opened.set(pick(Line), **{rng.choice(["mode", "effect", "cause"]): text}),
        lambda: opened.set(pick(Line), item=name, function=function, own_severity=rating),
        lambda: opened.add_line(text, item=name, effect=rng.choice(EFFECTS), severity=rating),
        lambda: opened.add_item(name, parent=rng.choice([None, pick(Item)])),
        lambda: opened.add_function(pick(Item), function),
        lambda: opened.add_interface(pick(Item), pick(Item), text),
        lambda: opened.add_action(pick(Line), text),
        lambda: opened.close_action(pick(Action), occurrence=rating),
        lambda: opened.remove(pick(rng.choice([Line, Failure, Function, Item, Source, Action]))),
        lambda: opened.remove([pick(Line, Failure), pick(Line, Failure, Item)]),
        lambda: rng.random() < 0.3 and kb.remove_project(project.name),
    ]
    return rng.choice(moves)()


def assert_did_its_job(outcome, before, after):
    edit, command, first, second = outcome
    lines = [node for node in after.values() if isinstance(node, Line)]
    arrows = {(n.id, other) for n in lines for other in (n.mode, *n.effects, *n.feeds)}
    arrows |= {(n.cause, n.id) for n in lines if n.cause}

    def with_lines(node):
        return {node, *(n.id for n in lines if n.mode == node)}

    if command in ("merge", "rename"):
        assert (first in after) == (command == "rename" or first == second)
        assert second is None or second in after
        assert {n.id for n in lines} == {i for i, n in before.items() if isinstance(n, Line)}
    elif command == "unlink":
        lower, upper = with_lines(first), with_lines(second)
        assert not {(a, b) for a in lower - upper for b in upper - lower} & arrows
    elif all(getattr(before[end], "kind", "mode") == "mode" for end in (first, second)):
        # A line that names the mode as its cause lies above it, whichever was named first.
        ends = [(first, second), (second, first)]
        assert any(
            all(naive.reached(arrows, start) & with_lines(upper) for start in starts)
            for lower, upper in ends
            for starts in [[n for n in with_lines(lower) if isinstance(after[n], Line)]]
        ), edit.summary


def assert_whole(nodes):
    """No link dangles, nothing is there twice or for no reason, and texts agree with nodes."""
    linked = {other for node in nodes.values() for _, other in links_of(node)}
    assert not (linked | {node.project for node in nodes.values()}) - nodes.keys()
    places = []
    for node in nodes.values():
        if isinstance(node, Failure | Function | Item):
            assert node.id in linked or getattr(node, "kept", False), node
            holder = [getattr(node, f, 0) for f in ("parent", "item", "function", "kind")]
            places.append((ids.base_of(node.id), node.key, getattr(node, "stated_severity", 0)))
            places[-1] += tuple(holder)
        if isinstance(node, Line):
            function = nodes[nodes[node.mode].function]
            assert node.source is None or node.source in nodes
            assert nodes[node.mode].key == text_key(node.said.mode)
            assert (function.item, function.key) == (node.item, text_key(node.said.function or ""))
            item, path = nodes[node.item], []
            while item:
                path, item = [item.key, *path], nodes.get(item.parent)
            said = [text_key(name) for name in node.said.item_path] or [""]
            assert said in (path, path[-1:])
    assert len(places) == len(set(places))


def assert_reads_as_it_was(db, number, nodes):
    with db.view() as now:
        reader = PastReader(now.reader, number)
        assert reader.get(list(nodes)) == nodes
        assert everything(View(reader)) == nodes
        for link in Link:
            holders = [n for n in nodes.values() if any(held is link for held, _ in links_of(n))]
            found = PastReader(now.reader, number).linking_to([link], list(nodes))
            assert found == sorted(holders, key=lambda node: node.id)


def run(kb, db, seed):
    rng, sheets, states = random.Random(seed), {}, {0: {}}
    for step in range(45):
        before, revision, draw = snapshot(db), kb.revision, rng.random()
        outcome = None
        try:
            if step < 4 or draw < 0.08 or not before:
                name = "ABCD"[step] if step < 4 else rng.choice("ABCD")
                sheets[name] = edited_sheet(rng, name, sheets.get(name, []))
                bring(db, "process" if name == "D" else "design", name, sheets[name])
            elif draw < 0.3:
                with contextlib.suppress(ConflictError):
                    kb.undo(rng.randint(max(1, revision - 8), revision))
            else:
                outcome = random_edit(rng, kb, before)
        except FmeaError as error:
            assert not isinstance(error, StoreError), error
        after = states[kb.revision] = snapshot(db)
        assert (after == before) == (kb.revision == revision)
        assert_whole(after)
        assert_severities(after)
        if isinstance(outcome, tuple):
            assert_did_its_job(outcome, before, after)
        if kb.revision > revision and rng.random() < 0.25:
            kb.undo(kb.revision)
            assert snapshot(db) == before
            kb.undo(kb.revision)
            assert snapshot(db) == after
    assert kb.repair().change is None
    for number in rng.sample(sorted(states), 4):
        assert_reads_as_it_was(db, number, states[number])
    assert len(kb.log(details=True).rows) == kb.revision


@pytest.mark.long
def test_any_edit_keeps_the_graph_whole_and_is_undone_exactly(location, store):
    for seed in range(2 if "://" in location else 20):
        with store.write() as writer:
            writer.clear()
        with connect_plain(location) as kb:
            run(kb, Database(store), seed)
