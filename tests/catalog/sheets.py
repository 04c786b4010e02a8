"""Small worksheets, and ways to read results, for the catalogue tests."""

import json

PUMP_DESIGN = """No,Item,Function,Failure mode,Effect,S,Cause,O,Prevention,D
P1,Pump,Move water,Leaks,Floor floods,7,Seal worn,3,Service plan,4
P2,Pump,Move water,No flow,Engine overheats,9,Impeller broken,2,,5
V1,Valve,Shut off,Sticks open,Tank drains,5,Scale,4,,3
"""
PUMP_PARTS = """No,Item,Subcomponent,Failure mode,Cause,O,D
S1,Pump,Seal,Seal worn,Sand in water,3,6
"""


def bring(kb, folder, project, name, text, **how):
    (folder / name).write_text(text, encoding="utf-8")
    if "Subcomponent" in text:
        how["mapping"] = {"item": ["Item", "Subcomponent"]}
    kb.import_files(folder / name, project, **how)
    return kb.project(project)


def records(frame):
    return json.loads(frame.to_json(orient="records"))


def column(project, key):
    """One value of each line, by label."""
    return {row["line"]: row[key] for row in records(project.lines(details=True))}


def states(project):
    return [(r["line"], r["state"], r["pending"]) for r in records(project.catalog_status())]


def version(kb, name="parts"):
    return next(row["version"] for row in records(kb.projects()) if row["name"] == name)


def above(project, line):
    """The labels of the lines that a line leads to."""
    return sorted(traced.line.line for traced in project.trace_up(line).lines)
