"""A backup holds everything, moves between the stores, and is refused whole when it is spoilt."""

import gzip
import hashlib
import json
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

import fmea_graph
from fmea_graph import InputError
from fmea_graph.model.nodes import Project
from fmea_graph.store import open_store
from tests.store.graphs import ACTION, everything, pump, write
from tests.store.random_graphs import RandomGraph


def signed(records):
    """A backup made from the manual's description alone."""
    body = b"".join(json.dumps(record).encode() + b"\n" for record in records)
    end = {"type": "end", "data": {"sha256": hashlib.sha256(body).hexdigest()}}
    return body + json.dumps(end).encode() + b"\n"


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    """The bytes of a backup, and what it holds."""
    folder = tmp_path_factory.mktemp("good")
    store = open_store(folder / "fmea.db")
    write(store, pump())
    write(store, remove=[ACTION])
    write(store, [pump()[-1]])
    with fmea_graph.connect(folder / "fmea.db") as kb:
        kb.backup(folder / "good.jsonl")
    return (folder / "good.jsonl").read_bytes(), everything(store)


@pytest.mark.parametrize("name", ["plant.jsonl", "plant.jsonl.gz"])
def test_from_a_file_to_either_store_and_back(kb, store, tmp_path, name):
    graph = RandomGraph(Random(1))
    with closing(open_store(tmp_path / "first.db")) as first:
        write(first, *graph.first_step())
        for _ in range(30):
            write(first, *graph.step())
        original = everything(first)
    with fmea_graph.connect(tmp_path / "first.db") as source:
        assert source.backup(tmp_path / name) == 31
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b" if ".gz" in name else b"{")

    assert kb.restore(tmp_path / name) == 31
    assert everything(store) == original
    kb.backup(tmp_path / name, overwrite=True)
    with fmea_graph.connect(tmp_path / "last.db") as last:
        last.restore(tmp_path / name)
    assert everything(open_store(tmp_path / "last.db")) == original


def test_work_goes_on_after_a_restore(fmea, kb, sensor):
    assert fmea("backup", "abs.jsonl").exit_code == 0
    sensor.impact("Velocity cannot", remove=True, apply=True)
    assert fmea("restore", "abs.jsonl", "--overwrite").exit_code == 0
    sensor.impact("Velocity cannot", severity=6, apply=True)
    severities = sensor.lines().set_index("line").severity
    assert list(severities[["EL1", "SL3", "DL3", "CL3", "DL4", "CL4"]]) == [6, 6, 8, 8, 9, 9]
    assert kb.revision == 2


def test_nothing_is_overwritten_unless_told(fmea, store, good):
    write(store, [Project(1, "mine")])
    Path("old.jsonl").write_bytes(good[0])
    for command in ("backup", "restore"):
        result = fmea(command, "old.jsonl")
        assert result.exit_code == 1 and "--overwrite" in result.stderr
    assert Path("old.jsonl").read_bytes() == good[0]
    assert everything(store)[0] == [Project(1, "mine")]


def test_an_empty_database_does_not_replace_a_backup(fmea, good):
    Path("old.jsonl").write_bytes(good[0])
    assert "nothing to back up" in fmea("backup", "old.jsonl", "--overwrite").stderr
    assert [path.read_bytes() for path in Path().iterdir()] == [good[0]]


def test_a_file_is_never_its_own_backup(tmp_path):
    write(open_store(tmp_path / "fmea.db"), pump())
    kb = fmea_graph.connect(tmp_path / "fmea.db")
    with pytest.raises(InputError, match="the database itself"):
        kb.backup(tmp_path / "." / "fmea.db", overwrite=True)
    with pytest.raises(InputError, match="It is a database"):
        kb.restore(tmp_path / "fmea.db", overwrite=True)
    with pytest.raises(InputError, match="Cannot write"):
        kb.backup(tmp_path / "missing" / "plant.jsonl")
    with pytest.raises(InputError, match="Cannot read"):
        kb.restore(tmp_path / "missing.jsonl")


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: gzip.compress(data),
        lambda data: data.rstrip(),
        lambda data: signed(map(json.loads, data.splitlines()[:-1])),
    ],
    ids=["by-windows", "zipped-under-the-same-name", "no-last-line-end", "by-another-program"],
)
def test_a_backup_that_was_saved_again(tmp_path, good, resave):
    (tmp_path / "again.jsonl").write_bytes(resave(good[0]))
    fmea_graph.connect(tmp_path / "fmea.db").restore(tmp_path / "again.jsonl")
    assert everything(open_store(tmp_path / "fmea.db")) == good[1]


def edited(data, edit):
    records = [json.loads(line) for line in data.splitlines()[:-1]]
    edit(records)
    return signed(records)


SPOILT = {
    "cut short": lambda data: data[: data.rindex(b'{"type":"end"')],
    "checksum does not match": lambda data: data.replace(b'"severity":8', b'"severity":3', 1),
    "goes on after its end": lambda data: data + data,
    "not an fmea-graph backup": lambda data: b"Item,Failure mode\n",
    "format version 99": lambda data: data.replace(b'"version":2', b'"version":99', 1),
    "line 2 cannot be read": lambda data: data.replace(b'"name":"pump"', b'"name":7'),
    "unknown type 'thing'": lambda data: data.replace(b'"type":"item"', b'"type":"thing"'),
    "longer than 64 MiB": lambda data: gzip.compress(data.splitlines(True)[0] + bytes(2**27), 1),
    "line 4 is repeated": lambda data: edited(data, lambda all: all.insert(2, all[2])),
    "impossible id": lambda data: edited(data, lambda all: all[2]["data"].update(id=5)),
    "history is missing": lambda data: edited(data, lambda all: all[9]["data"].pop("created")),
}


@pytest.mark.parametrize("message", SPOILT)
def test_a_spoilt_backup_touches_nothing(fmea, store, good, message):
    write(store, [Project(1, "mine")])
    Path("spoilt.jsonl").write_bytes(SPOILT[message](good[0]))
    result = fmea("restore", "spoilt.jsonl", "--overwrite")
    assert result.exit_code == 1 and message in result.stderr
    assert everything(store)[0] == [Project(1, "mine")]


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzip"])
def test_no_cut_or_flipped_bit_goes_unnoticed(tmp_path, good, pack):
    whole, random = pack(good[0]), Random(0)
    kb = fmea_graph.connect(tmp_path / "fmea.db")
    for at in range(10, len(whole) - 2, 3):  # The first bytes of a gzip file hold only its date.
        flipped = whole[:at] + bytes([whole[at] ^ 1 << random.randrange(8)]) + whole[at + 1 :]
        for spoilt in (whole[:at], flipped):
            (tmp_path / "spoilt").write_bytes(spoilt)
            try:
                kb.restore(tmp_path / "spoilt")
            except InputError:
                assert not (tmp_path / "fmea.db").exists()
            else:  # A bit of padding in the packed stream.
                assert gzip.decompress(spoilt) == good[0]
                (tmp_path / "fmea.db").unlink()
