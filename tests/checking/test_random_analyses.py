"""Tangled analyses with loops and shared texts, against networkx and against the commands."""

import random
import shlex

import networkx as nx
import pytest

from fmea_graph.services.checking import chains
from tests.checking.cases import build, sheet
from tests.checking.test_rules import FILLED

MODES = [f"Failure {number}" for number in range(14)]
EFFECTS = ["Fire", "Noise", "Stall", "Leak", "Smell"]


def random_steps(seed):
    rng = random.Random(seed)

    def row(label):
        effect = rng.choice([rng.choice(EFFECTS)] * 3 + [rng.choice(MODES), ""])
        severity = rng.choice(["", rng.randint(1, 10)]) if effect else ""
        texts = [f"Part {rng.randint(1, 3)}", "Work", rng.choice(MODES), effect, severity]
        ratings = [rng.randint(1, 10), rng.randint(1, 10)]
        return ",".join(map(str, [label, *texts, rng.choice([*MODES, "Wear"]), *ratings]))

    # Each sheet comes twice, so that the second is an edit of the first.
    return [(f"{n}.csv", sheet(*(row(f"{n}x{r}") for r in range(5)))) for n in "abcabc"]


def unreached(lines):
    net, names = nx.DiGraph(), {}
    for line in lines:
        net.add_edges_from(
            (line.id, other) for other in (line.mode_id, *line.effect_ids, *line.feeds)
        )
        net.add_edge(line.cause_id, line.id)
    modes = {line.mode_id for line in lines}
    for line in lines:
        names.update({effect: line.effect for effect in line.effect_ids if effect not in modes})
    for line in lines:
        uppers = [other for other in net[line.id] if other not in names]
        above = {n for upper in uppers for n in nx.descendants(net, upper)}
        reached = {names[node] for node in above if node in names}
        if reached and any(e in names and names[e] not in reached for e in line.effect_ids):
            yield line.line


@pytest.mark.long
@pytest.mark.parametrize("seed", range(6))
def test_findings_are_right_and_remedies_run(fmea, kb, seed, monkeypatch):
    monkeypatch.setattr(chains, "_EFFECTS_AT_ONCE", 2)
    build(fmea, random_steps(seed))
    found = kb.project().check(details=True)
    assert "stored-severity" not in set(found.code)
    lines = list(kb.project().lines(details=True).itertuples())
    assert list(found[found.code == "unreached-effect"].line) == list(unreached(lines))
    for commands in found.groupby("code").head(3).commands:
        words = [FILLED.get(word, word) for word in shlex.split(commands[0])[1:]]
        result = fmea(*words, "--dry-run")
        assert result.exit_code == 0 and "dry run" in result.stderr, (words, result.output)
