import pytest

import fmea_graph


@pytest.fixture
def local(tmp_path):
    """A second database, and the only one of tests that the store has no bearing on."""
    with fmea_graph.connect(tmp_path / "other.db") as opened:
        yield opened


@pytest.fixture
def clean(data):
    return data / "made" / "clean.csv"


@pytest.fixture
def levels(examples):
    return sorted((examples / "wheel-speed-sensor").glob("*.csv"))


@pytest.fixture
def pump(kb, clean):
    kb.import_files(clean, "pump")
    return kb.project("pump")


@pytest.fixture
def sensor(kb, levels):
    kb.import_files(levels, "sensor")
    return kb.project("sensor")


@pytest.fixture
def worked(kb, sensor, clean, tmp_path):
    """The sensor, with one of each thing that a project can hold."""
    kb.import_files(clean, "pump")
    kb.project("pump").catalog_publish("parts", "Impeller")
    kb.catalog_use("parts", "sensor", "Impeller")
    kb.set_profile("process", "sensor")
    sensor.set_project(header={"product": "ABS", "revision": "007", "Customer": "=Plant 2"})
    sensor.set("SL1", occurrence=6, extra={"Remarks": "See test 12", "Status": "own column"})
    sensor.set("Wrong value of blocking status", severity=5)
    sensor.set("DL2", own_severity=9)
    sensor.remove("SL6")
    sensor.remove("SL7")
    sensor.add_line(
        "Tooth breaks", item="Cogwheel", cause="Casting pore", occurrence=2, detection=4
    )
    sensor.link("Tooth breaks", "Cog spacing is uneven")
    sensor.link("DL4", "Crop is lost", to_project="pump")
    sensor.unlink("Cable cut", "DL3")
    sensor.add_action(
        "DL3", "Armour the cable", owner="Design", due="2027-01-15", kind="prevention"
    )
    sensor.add_action("DL3", "Add a tug test", owner="Quality", kind="detection")
    sensor.add_action("DL3", "Replace in the field", kind="correction", status="in-progress")
    sensor.add_item("Bracket", parent="Inductive sensor")
    sensor.add_function("Bracket", "Hold the air gap")
    sensor.add_interface("Bracket", "Cogwheel", "air gap")
    sensor.design_set("Cogwheel", "Hold the air gap", 3)
    sensor.design_support("Hold the air gap", "Determine wheel speed")
    sensor.set_influence("Casting pore", "Tooth breaks", 3)
    return sensor
