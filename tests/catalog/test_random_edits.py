"""However a part was edited, renewing its entry and its copy gives what a fresh start would."""

import random
from contextlib import suppress

import pytest

from fmea_graph import InputError
from tests.catalog.sheets import records, states

ITEMS = ["Pump", "Pump / Seal", "Pump / Shaft", "Pump / Shaft / Key"]
TEXTS = [f"Failure {letter}" for letter in "abcdefgh"]
EFFECTS = {"Fire": 10, "Stall": 7, "Noise": 3}
KEYS = ("item_path", "mode", "effect", "cause", "severity", "occurrence")


def add(rng, project, label):
    effect = rng.choice([None, None, *EFFECTS])
    fields = {"effect": effect, "severity": EFFECTS[effect]} if effect else {}
    fields |= {"item": rng.choice(ITEMS), "cause": rng.choice([None, "Wear", *TEXTS])}
    project.add_line(rng.choice(TEXTS), label=label, **fields)


def edit(rng, project, step):
    one, other = rng.sample(list(project.lines()["line"]), 2)
    edits = [
        lambda: add(rng, project, f"N{step}"),
        lambda: project.set(one, occurrence=rng.randint(1, 10)),
        lambda: project.set(one, cause=rng.choice(TEXTS)),
        lambda: project.set(one, mode=rng.choice(TEXTS)),
        lambda: project.set(one, item=rng.choice(ITEMS)),
        lambda: project.link(one, other),
        lambda: project.remove(one),
    ]
    with suppress(InputError):
        rng.choice(edits)()


def net(project):
    """Each line's texts and figures, and the lines directly above it."""
    rows = records(project.lines(details=True))
    labels = {row["id"]: row["line"].split(".")[0] for row in rows}
    found = {}
    for row in rows:
        caused = [upper["id"] for upper in rows if upper["cause_id"] == row["mode_id"]]
        uppers = sorted(labels[upper] for upper in caused + row["feeds"])
        found[labels[row["id"]]] = ([row[key] for key in KEYS], uppers)
    return found


@pytest.mark.long
def test_the_entry_and_its_copy_keep_up_with_the_part(kb, location):
    for seed in range(1 if "://" in location else 12):
        rng, catalog = random.Random(seed), f"parts {seed}"
        kb.add_project(f"plant {seed}")
        plant = kb.project(f"plant {seed}")
        plant.add_line("Leaks", item="Pump", label="N")
        for number in range(8):
            add(rng, plant, f"P{number}")
        plant.catalog_publish(catalog, "Pump")
        kb.catalog_use(catalog, f"boat {seed}")
        boat = kb.project(f"boat {seed}")
        for turn in range(4):
            for step in range(3):
                edit(rng, plant, turn * 3 + step)
            assert plant.catalog_publish(catalog, "Pump").conflicts == []
            assert net(kb.project(catalog)) == net(plant), (seed, turn)
            assert boat.catalog_update(removed="delete").conflicts == []
            assert (net(boat), states(boat)) == (net(plant), []), (seed, turn)
