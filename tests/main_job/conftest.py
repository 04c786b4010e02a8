import pytest


@pytest.fixture
def sensor_files(examples):
    return sorted((examples / "wheel-speed-sensor").glob("*.csv"))


@pytest.fixture
def sensor(kb, sensor_files):
    kb.import_files(sensor_files, project="abs")
    return kb.project("abs")


@pytest.fixture
def sheet(tmp_path):
    """Writes a CSV file from rows of text."""

    def write(name, *rows, header="No,Item,Failure mode,Effect,S,Cause,O,D"):
        path = tmp_path / f"{name}.csv"
        path.write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return path

    return write
