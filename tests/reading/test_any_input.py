"""Seeded random input: a result or one of our errors, and no line lost on the way."""

import csv
import io
import os
import random
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter

from fmea_graph.model.errors import InputError
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.worksheets import read_worksheets

SEEDS = range(int(os.environ.get("FMEA_TEST_SEEDS", "100")))
HEADERS = [
    *("Item", "Subsystem", "Function", "Failure mode", "Failure", "Effect", "Local effect", "No"),
    *("End effect", "Cause", "S", "O", "D", "Severity", "Occurrence", "Detection", "RPN", "AP"),
    *("Action", "Owner", "Status", "Responsibility & date", "Revised severity", "Controls", ""),
    *("Severity class", "Failure rate (FIT)", "MTBF (h)", "Mode ratio", "Action cost", "fmea:id"),
    *("G", "F", "B", "A", "E", "失效模式", "Notes", "Probability level", "Action results"),
]
CELLS = [
    *([""] * 12),
    *("1", "2", "3", "7", "10", "0", "11", "42", "4,0", "5.5", "1,500", "1e999", "-1", "40%", "²"),
    *("Leaks", "Wet", "Wear", "Pump", "High", "N/A", "-", '"', "Total", "Legend", "#REF!", "II"),
    *("1\n2", "3\n4\n5", "a\nb", "1. a\n2. b", "Component: Fan", "Function: Cool", "2027-13-45"),
    *("What?", "٣", "\u200b", "1.2.3", ".5", "9" * 400, "A", "x: y", "Failure mode", "Severity"),
]


def check(path, **options):
    with suppress(InputError):
        for sheet in read_worksheets(path, ReadOptions(**options)):
            for row in sheet.rows:
                assert row.said.mode
                ratings = (row.said.severity, row.said.occurrence, row.said.detection)
                assert set(ratings) <= {None, *range(1, 11)}


def random_rows(chance):
    width = chance.randint(1, 12)
    header = chance.sample(HEADERS, width)
    header[chance.randrange(width)] = "Failure mode"
    pools = [chance.sample(CELLS, chance.choice([3, 6, 40])) for _ in range(width)]
    rows = [[chance.choice(pool) for pool in pools] for _ in range(chance.randint(0, 12))]
    rows.insert(chance.choice([0, 0, 0, 2]), header)
    for _ in range(chance.randint(0, 2)):
        other = chance.choice([[], header, chance.sample(HEADERS, width), [chance.choice(CELLS)]])
        rows.insert(chance.randint(0, len(rows)), other)
    return rows


@pytest.mark.parametrize("seed", SEEDS)
def test_any_table(tmp_path, seed):
    chance = random.Random(seed)
    rows = random_rows(chance)
    with (tmp_path / "t.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(row + chance.choice([[], [], [], ["x"]]) for row in rows)
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for _ in range(chance.randint(0, 6)):
            top, left = chance.randint(0, 12), chance.randint(0, 12)
            size = chance.choice([(1, 0), (3, 0), (0, 1), (0, 5), (2, 2)])
            with suppress(xlsxwriter.exceptions.OverlappingRange):
                sheet.merge_range(top, left, top + size[0], left + size[1], "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    role = chance.choice(["mode", "item", "severity", "effect", "hours", "rpn", "owner_due"])
    for name in ("t.csv", "t.xlsx"):
        check(tmp_path / name)
        check(tmp_path / name, skip_bad_rows=True, cause_list=True, scales={"severity": "High:9"})
        check(tmp_path / name, skip_bad_rows=True, mapping={role: chance.choice(["A", "C", ""])})
        check(tmp_path / name, skip_bad_rows=True, header_row=chance.randint(1, 5))


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice([1, 3, 20])):
        at = chance.randrange(len(content))
        content[at : at + chance.choice([0, 1, 1, 1, 30])] = chance.choice(
            [chance.randbytes(1), chance.randbytes(1), b"", b"9999999", b'"', b"|"]
        )
    return bytes(content)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_damage_to_a_file(tmp_path, data, seed, capfd):
    chance = random.Random(seed)
    source = chance.choice(sorted((data / "made").iterdir()))
    content = source.read_bytes()
    if zipfile.is_zipfile(source) and chance.random() < 0.8:
        buffer = io.BytesIO()
        with zipfile.ZipFile(source) as old, zipfile.ZipFile(buffer, "w") as new:
            hit = chance.choice([name for name in old.namelist() if name.endswith("xml")])
            for name in old.namelist():
                new.writestr(
                    name, damaged(old.read(name), chance) if name == hit else old.read(name)
                )
        content = buffer.getvalue()
    else:
        content = damaged(content, chance)
    (tmp_path / source.name).write_bytes(content)
    check(tmp_path / source.name)
    assert capfd.readouterr() == ("", "")


WORDS = ["Scale", "Total loss", "Control", "Failure", "Note", "Key", "Seal", "System", "How high?"]


@pytest.mark.parametrize("rated", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_analysis_in_a_random_layout_comes_back(as_csv, as_xlsx, said, seed, rated):
    chance = random.Random(seed)
    lines = [
        (item, mode, effect, severity, chance.choice(WORDS), *chance.choices(range(1, 11), k=2))
        for item in chance.sample(WORDS, chance.randint(1, 3))
        for mode in chance.sample(WORDS, chance.randint(1, 3))
        for effect, severity in [(chance.choice(WORDS), chance.randint(1, 10))]
        for _ in range(chance.randint(1, 3))
    ]
    header = chance.choice(
        [
            ["Item", "Failure mode", "Effect", "S", "Cause", "O", "D"],
            ["Bauteil", "Fehlerart", "Folge", "B", "Ursache", "A", "E"],
            ["部品", "故障モード", "影響", "厳しさ", "原因", "発生度", "検出度"],
        ]
    )
    kept = range(7) if rated else (0, 1, 2, 4)
    order, sparing = chance.sample(kept, len(kept)), chance.random() < 0.5
    rows = [["Study of a pump"], [], [header[at] for at in order]][chance.randint(0, 2) :]
    for above, line in zip([(None,) * 7, *lines], lines, strict=False):
        same = 0 if not sparing or line[0] != above[0] else 4 if line[1] == above[1] else 1
        rows += [[]] * (chance.random() < 0.2) + [["" if at < same else line[at] for at in order]]
    table = "\n".join("|".join(map(str, row)) for row in rows)
    found = said(
        chance.choice([as_csv, as_xlsx])(table),
        "item_path mode effect severity cause occurrence detection",
    )
    lines = [((item,), *rest) for item, *rest in lines]
    assert found == [tuple(line[at] if at in kept else None for at in range(7)) for line in lines]
