"""A rich database on Neo4j, and what must hold whatever is done to it in Cypher."""

import json
from collections import Counter
from pathlib import Path

import fmea_graph

BACKUP = Path(__file__).resolve().parents[1] / "promises" / "format-1" / "backup.jsonl"
VELOCITY = "Velocity cannot be determined"
READS = [
    ("projects",),
    ("lines", "-p", "abs"),
    ("rank", "-p", "abs"),
    ("trace", "down", VELOCITY, "-p", "abs"),
    ("trace", "up", "Cable cut", "-p", "abs"),
    ("action", "list", "-p", "abs"),
    ("log", "-p", "abs", "--details"),
    ("diff", "Rev A", "-p", "abs"),
    ("check", "-p", "abs", "--baseline", "Rev A"),
    ("export", "-o", "abs.yaml", "-p", "abs"),
    ("set", "DL3", "--cause", "Chafing", "-p", "abs", "--dry-run"),
    ("remove", "SL3", "-p", "abs", "--dry-run"),
    ("undo", "--dry-run"),
]


def fill(kb):
    """Linked projects, a catalogue with copies, actions, ratings, baselines and removed lines."""
    kb.restore(BACKUP)
    sensor = kb.project("abs")
    sensor.add_line("Bolt loose", item="Clamp", label="N1", cause="Vibration", occurrence=2)
    sensor.link("Bolt loose", "Cable cut")
    sensor.remove("CL1")


def graph(server):
    """Every record, counter and relationship of ours, as Cypher shows them."""
    nodes = server.run(
        "MATCH (n:FmeaGraph) WHERE n.uid >= -1 RETURN labels(n) AS labels, properties(n) AS is"
    )
    links = server.run(
        "MATCH (a:FmeaGraph)-[r]->(b:FmeaGraph) RETURN [a.uid, type(r), b.uid, properties(r)] AS is"
    )
    return (
        {n["is"]["uid"]: (sorted(n["labels"]), n["is"] | {"restored": None}) for n in nodes},
        Counter(json.dumps(link["is"], sort_keys=True) for link in links),
    )


def damage_named(fmea):
    result = fmea("check", "-p", "abs", "--format=json")
    found = json.loads(result.stdout)
    return [f["message"] for f in found if f["code"] in ("direct-edit", "stored-severity")]


def errors_of_reads(fmea, *where):
    """The fixture lets any exception through that would be a traceback."""
    results = [fmea(*where, *command) for command in READS]
    Path("abs.yaml").unlink(missing_ok=True)
    return [result.stderr for result in results if "Error:" in result.stderr]


def records(kb, file):
    kb.backup(file, overwrite=True)
    entries = map(json.loads, file.read_text(encoding="utf-8").splitlines()[1:])
    return [entry for entry in entries if entry["type"] not in ("change", "past", "end")]


def survive(fmea, kb, folder):
    """Checks, reads, backs up and repairs a damaged database. Gives what `check` said."""
    named = damage_named(fmea)
    assert named and all("fmea check --repair" in message for message in named)
    errors_of_reads(fmea)
    saved = records(kb, folder / "damaged.jsonl")
    assert fmea("check", "--repair", "--dry-run").exit_code == 0
    assert damage_named(fmea) == named

    assert "Recorded as change" in fmea("check", "--repair").stderr
    assert kb.check_database().empty and kb.repair().change is None
    with fmea_graph.connect(folder / "restored.db") as restored:
        restored.restore(folder / "damaged.jsonl", overwrite=True)
        assert restored.repair().change is None
        assert records(restored, folder / "restored.jsonl") == saved
    errors_of_reads(fmea, "--db", folder / "restored.db")
    assert records(kb, folder / "repaired.jsonl") == saved
    return "\n".join(named)
