"""YAML for git."""

import difflib

import pytest
import yaml

from fmea_graph import InputError
from tests.exchange.support import actions, changes, lines, rewrite


def text_of(project, folder):
    return project.export(folder / "x.yaml").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    ("target", "rating"),
    [
        ("SL2", {"occurrence": 9}),
        ("SL1", {"occurrence": 2}),
        ("EL1", {"occurrence": 2}),
        ("EL1", {"severity": 6}),
        ("CL1", {"own_severity": 10}),
        ("Wrong value of blocking status", {"severity": 3}),
    ],
)
def test_changing_one_rating_changes_one_line(worked, tmp_path, target, rating):
    before = text_of(worked, tmp_path)
    worked.set(target, **rating)
    marks = [line[0] for line in difflib.ndiff(before, text_of(worked, tmp_path))]
    assert marks.count("+") == 1 and marks.count("-") <= 1


def test_any_yaml_reader_reads_it(worked, tmp_path):
    worked.set("DL1", cause="no", effect="1e3", failure_rate=1e-9, extra={"k" * 1500: "a: b"})
    loaded = yaml.safe_load("\n".join(text_of(worked, tmp_path)))
    line = next(line for line in loaded["lines"] if line.get("label") == "DL1")
    assert line["cause"] == {"value": "no", "sheet": "Dust on cog surface"}
    assert (line["effect"]["value"], line["failure_rate"]["value"]) == ("1e3", 1e-9)
    assert loaded["header"]["revision"] == "007"


def test_edits_in_the_file_become_edits(kb, pump, clean, tmp_path):
    before, file = lines(pump), pump.export(tmp_path / "pump.yaml")
    rewrite(file, "occurrence: 4", "occurrence: 7")
    rewrite(file, "cause: Blades worn", "cause: Blades erode")
    rewrite(file, "owner: Electronics", "owner: Software")
    rewrite(
        file,
        "failures:\n",
        "failures:\n- {failure: {kind: effect, name: Crop is lost, stated: 8}, rating: 9}\n",
    )
    text = file.read_text(encoding="utf-8")
    start, end = text.index("- id: 3\n  source"), text.index("- id: 4\n  source")
    file.write_text(
        text[:start] + text[end:] + "- {item_path: Hose, mode: Bursts, detection: 2}\n",
        encoding="utf-8",
    )
    kb.import_files(file)
    assert changes(before, lines(pump)) == {
        ("L1", "occurrence"): 7,
        ("L4", "cause"): "Blades erode",
        ("L6", "severity"): 9,
        ("L8", "severity"): 9,
    }
    assert list(lines(pump)) == ["L1", "L2", "L4", "L5", "L6", "L7", "L8", "L9"]
    assert actions(pump)[1][2] == "Software"
    assert not kb.import_files(file).changed and not kb.import_files(clean).changed
    kb.import_files(rewrite(file, "occurrence: 7", "occurrence: 4"))
    assert lines(pump)["L1"]["occurrence"] == 4


def test_a_file_that_was_loaded_and_dumped_is_the_same(kb, worked, tmp_path):
    file = worked.export(tmp_path / "x.yaml")
    file.write_text(
        yaml.safe_dump(yaml.safe_load(file.read_text(encoding="utf-8"))), newline="\r\n"
    )
    assert not kb.import_files(file).changed


def test_a_copied_entry_is_a_new_line(kb, pump, clean, tmp_path):
    file = pump.export(tmp_path / "pump.yaml")
    text = file.read_text(encoding="utf-8")
    entry = text[text.index("- id: 3\n  source") : text.index("- id: 4\n  source")]
    kb.import_files(rewrite(file, entry, entry.replace("Spring too stiff", "Lip swells") + entry))
    assert [lines(pump)[label]["cause"] for label in ("L3", "L9")] == [
        "Spring too stiff",
        "Lip swells",
    ]
    assert not kb.import_files(file).changed and not kb.import_files(clean).changed


def test_both_sides_changed_a_value(kb, pump, tmp_path):
    file = pump.export(tmp_path / "pump.yaml")
    pump.set("L1", occurrence=6)
    (conflict,) = kb.import_files(rewrite(file, "occurrence: 4", "occurrence: 7")).conflicts
    assert conflict.message == "occurrence is 6 in the project and 7 in the file"
    assert lines(pump)["L1"]["occurrence"] == 6
    kb.import_files(file, prefer="file")
    assert lines(pump)["L1"]["occurrence"] == 7


@pytest.mark.parametrize("value", [4, 8])
def test_a_value_that_was_edited_before_the_export_can_be_edited_again(kb, pump, tmp_path, value):
    pump.set("L1", occurrence=6)
    file = rewrite(pump.export(tmp_path / "pump.yaml"), "{value: 6,", f"{{value: {value},")
    report = kb.import_files(file)
    assert (report.conflicts, report.sheets[0].notes) == ([], ())
    assert lines(pump)["L1"]["occurrence"] == value


def test_a_value_that_the_project_had_earlier_is_reported_and_not_taken(kb, pump, tmp_path):
    pump.set("Beds stay dry", severity=2)
    pump.set("L3", own_severity=7)
    pump.set("L1", occurrence=6)
    file = pump.export(tmp_path / "pump.yaml")
    report = kb.import_files(rewrite(file, "  rating: 7\n", ""))
    # Without it, the file is just as one from before the rating.
    assert lines(pump)["L3"]["severity"] == 7 and "L3, rating" in report.sheets[0].notes[0]
    kb.import_files(file, prefer="file")
    assert [lines(pump)[label]["severity"] for label in ("L3", "L4")] == [4, 2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("occurrence: 4", "occurence: 4", "line 15: there is no key `occurence`"),
        (
            "occurrence: 4",
            "occurrence: 11",
            "line id 1: occurrence 11 is not a whole number from 1",
        ),
        ("occurrence: 4", "occurrence: often", "line 15: Expected a whole number"),
        ("occurrence: 4", "occurrence: 4\n  occurrence: 5", "the key `occurrence` appears twice"),
        ("  mode: Seal leaks\n", "", "missing required field `mode`"),
        ("source: 1", "source: 7", "there is no source 7"),
        ("fmea_graph: 1", "fmea_graph: 2", "Upgrade fmea-graph"),
        ("fmea_graph: 1", "", "Only YAML from `fmea export`"),
        ("profile:", "profile: {rpn: 'S ** ** 2'}", "The profile in pump.yaml cannot be used"),
        ("name: pump", "name: pump\n<<<<<<< HEAD\n", "not valid YAML"),
    ],
)
def test_a_mistake_is_named(local, clean, tmp_path, old, new, words):
    local.import_files(clean, "pump")
    file = rewrite(local.project("pump").export(tmp_path / "pump.yaml"), old, new)
    with pytest.raises(InputError) as raised:
        local.import_files(file, "pump")
    assert words in str(raised.value) and local.revision == 1
