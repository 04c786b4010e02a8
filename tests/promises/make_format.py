"""Writes the stored forms of the present format, for `test_formats.py` to open ever after.

Run `python -m tests.promises.make_format` once for each new format version. It refuses to touch
the folder of an existing one: delete that first, but only while its format is not released.
"""

import json
import tempfile
from pathlib import Path

import neo4j

import fmea_graph
from fmea_graph.model.resources import resource
from fmea_graph.store.base import FORMAT_VERSION
from tools.neo4j_server import scratch_server

HERE = Path(__file__).parent
EXAMPLES = resource("examples")
_NODES = "MATCH (n) RETURN elementId(n) AS key, labels(n) AS labels, properties(n) AS properties"
_LINKS = (
    "MATCH (a)-[r]->(b) RETURN elementId(a) AS start, type(r) AS type, elementId(b) AS end, "
    "properties(r) AS properties"
)


def fill(kb):
    """One of each thing that a database can hold."""
    kb.import_files(sorted((EXAMPLES / "wheel-speed-sensor").glob("*.csv")), "abs")
    sensor = kb.project("abs")
    sensor.baseline("Rev A")
    sensor.set_project(header={"product": "车轮转速传感器", "revision": "B"})
    sensor.set("DL3", occurrence=6, extra={"Remarks": "=See test 12"}, why="Field returns")
    sensor.set("Velocity cannot be determined", severity=6)
    sensor.set("DL2", own_severity=9)
    sensor.remove("CL2")
    sensor.unlink("Dust on cog surface", "DL1")
    sensor.add_action("DL3", "Armour the cable", owner="Design", due="2027-03-31")
    sensor.close_action("A1", evidence="Test report 12", occurrence=2)
    sensor.add_item("Bracket", parent="Inductive sensor")
    sensor.add_function("Bracket", "Hold the air gap")
    sensor.add_interface("Bracket", "Cogwheel", "Air gap")
    sensor.design_set("Cogwheel", "Hold the air gap", 3)
    sensor.design_support("Hold the air gap", "Determine wheel speed")
    sensor.set_influence("Cable cut", "Cable shorted", 3)
    sensor.check_switch(off=["no-function"])

    sensor.catalog_publish("parts", "Cogwheel")
    kb.catalog_use("parts", "bike", "Cogwheel")
    kb.project("parts").set("DL1", occurrence=5)

    kb.add_project("assembly", kind="process")
    kb.project("assembly").add_line(
        "Cable pinched", cause="Clip missing", occurrence=3, detection=4
    )
    kb.project("assembly").link("Cable pinched", "DL4", to_project="abs")

    kb.set_profile("1-5", "small")
    kb.import_files(EXAMPLES / "criticality.csv", "small")
    with tempfile.TemporaryDirectory() as folder:
        title, *rows = (EXAMPLES / "process-costs.csv").read_text(encoding="utf-8").splitlines()
        sheet = Path(folder, "process-costs.csv")
        for part in (rows[1:], rows):  # A row is inserted on top.
            sheet.write_text("\n".join([title, *part]), encoding="utf-8")
            kb.import_files(sheet, "costs")
    kb.project("costs").remove("F5")
    kb.undo()


def dump_of_neo4j(backup):
    with scratch_server() as server:
        with fmea_graph.connect(server.uri, password=server.password) as kb:
            kb.restore(backup)
        with neo4j.GraphDatabase.driver(server.uri, auth=("neo4j", server.password)) as driver:
            nodes, links = (
                [record.data() for record in driver.execute_query(text).records]
                for text in (_NODES, _LINKS)
            )
    numbers = {node.pop("key"): number for number, node in enumerate(nodes)}
    links = [link | {end: numbers[link[end]] for end in ("start", "end")} for link in links]
    return "".join(json.dumps(entry, ensure_ascii=False) + "\n" for entry in nodes + links)


def main():
    folder = HERE / f"format-{FORMAT_VERSION}"
    folder.mkdir()
    with fmea_graph.connect(folder / "fmea.db", author="Design") as kb:
        fill(kb)
        kb.backup(folder / "backup.jsonl")
        for ending in ("xlsx", "yaml", "xml", "csv"):
            kb.project("abs").export(folder / f"abs.{ending}")
    (folder / "neo4j.jsonl").write_text(dump_of_neo4j(folder / "backup.jsonl"), encoding="utf-8")


if __name__ == "__main__":
    main()
