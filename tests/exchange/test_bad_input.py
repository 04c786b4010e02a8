"""Any file gives a result or one of our errors, and soon."""

import base64
import random
import re
import subprocess
import sys
import zlib

import pytest

from fmea_graph import FmeaError, InputError
from tests.exchange.msr import WINDOW, document, fault
from tests.exchange.support import Table

ROUNDS = 60
_ENTITIES = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
_ALIASES = "".join(f"a{n}: &a{n} [{f'*a{n - 1},' * 10}]\n" for n in range(1, 12))
_CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from fmea_graph.cli import main
main(sys.argv[1:])
"""


def _zeros():
    packer = zlib.compressobj(1)
    data = b"".join(packer.compress(bytes(2**20)) for _ in range(300)) + packer.flush()
    part = f'<SDG GID="fmea-graph"><SD>z{base64.b64encode(data).decode()}</SD></SDG>'
    return f"<MSRFMEA><ADMIN-DATA><SDGS>{part}</SDGS></ADMIN-DATA></MSRFMEA>"


def _crossing():
    """One mode with 3,000 effects and 3,000 causes."""
    effects = [fault(f"e{n}", f"E{n}", "m", 5) for n in range(3000)]
    causes = [fault(f"c{n}", f"C{n}") for n in range(3000)]
    return document(
        faults=[*effects, fault("m", "M", " ".join(f"c{n}" for n in range(3000))), *causes]
    )


EXPANDING = {
    "entities.xml": (
        lambda: f'<!DOCTYPE MSRFMEA [<!ENTITY e0 "x">{_ENTITIES}]><MSRFMEA>&e11;</MSRFMEA>',
        "declares entities",
    ),
    "nested.xml": (lambda: "<MSRFMEA>" + "<a>" * 500_000, "nested more than 100"),
    "packed.xml": (_zeros, "hidden data is damaged"),
    "crossing.xml": (_crossing, "would make more than"),
    "aliases.yaml": (lambda: "fmea_graph: 1\na0: &a0 [x]\n" + _ALIASES, "aliases"),
    "nested.yaml": (lambda: "fmea_graph: 1\nlines: " + "[" * 500_000, "nest"),
}


@pytest.mark.skipif(sys.platform == "win32", reason="the caps are POSIX's")
@pytest.mark.parametrize("name", EXPANDING)
def test_what_expands_without_end_is_refused_under_a_cap(tmp_path, name):
    content, words = EXPANDING[name]
    (tmp_path / name).write_text(content())
    command = [sys.executable, "-c", _CAPPED, "import", name, "-p", "p"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 1 and words in result.stderr and "Traceback" not in result.stderr
    assert not (tmp_path / "fmea.db").exists()


def test_a_dtd_is_never_loaded(local, tmp_path):
    (tmp_path / "own.dtd").write_text('<!ENTITY word "from the DTD">')
    text = WINDOW.replace("msrfmea.dtd", (tmp_path / "own.dtd").as_uri()).replace(
        "Cable snaps", "&word;"
    )
    (tmp_path / "net.xml").write_text(text, encoding="latin-1")
    with pytest.raises(InputError, match="undefined entity"):
        local.import_files(tmp_path / "net.xml", "p")


def test_damaged_hidden_data_is_refused(local, clean, tmp_path):
    local.import_files(clean, "pump")
    table = Table(local.project("pump").export(tmp_path / "out.xlsx"))
    cell = table.book.worksheets[1]["A2"]
    cell.value = cell.value[:-40]
    with pytest.raises(InputError, match="delete the sheet 'fmea-graph data'"):
        local.import_files(table.save())


_TOKEN = re.compile(r'[\w.+-]+|""|\s+|.')
_ODD = [
    "",
    "0",
    "-1",
    "11",
    "1.5",
    "1e999",
    "nan",
    "9" * 30,
    "999999999",
    "null",
    "true",
    "[]",
    "{}",
    "[[]]",
    "line",
    "item",
    "effect",
    "mode",
    "function",
    "cause",
    "電",
]


def mutated(text, chance):
    """Tokens replaced, and lines dropped or repeated, so that most of the file stays readable."""
    for _ in range(chance.randint(1, 3)):
        if chance.random() < 0.25:
            rows = text.split("\n")
            at = chance.randrange(len(rows))
            rows[at : at + 1] = [rows[at]] * chance.choice([0, 2])
            text = "\n".join(rows)
        else:
            tokens = _TOKEN.findall(text)
            words = [at for at, token in enumerate(tokens) if token[0].isalnum()]
            values = [
                at
                for at in words
                if "".join(tokens[at - 2 : at]).endswith((": ", ":", ">", '="', ","))
            ]
            tokens[chance.choice(values if chance.random() < 0.8 else words)] = chance.choice(
                [chance.choice(_ODD), tokens[chance.choice(words)]]
            )
            text = "".join(tokens)
    return text


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
@pytest.mark.parametrize("source", ["yaml", "csv", "xml", "foreign.xml"])
def test_any_file_gives_a_result_or_one_of_our_errors(kb, worked, tmp_path, source):
    file, chance, read = tmp_path / f"out.{source}", random.Random(source), 0
    text = (
        WINDOW if source == "foreign.xml" else worked.export(file).read_text(encoding="utf-8-sig")
    )
    for round_ in range(ROUNDS):
        file.write_text(mutated(text, chance), encoding="utf-8-sig")
        try:
            kb.import_files(
                file, chance.choice(["sensor", "pump", f"new {round_}"]), dry_run=round_ % 5 > 0
            )
            read += 1
        except FmeaError:
            pass
    assert 0 < read < ROUNDS


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_any_cells_give_a_result_or_one_of_our_errors(kb, worked, tmp_path):
    chance, read = random.Random(1), 0
    original = worked.export(tmp_path / "out.xlsx")
    for _ in range(ROUNDS // 5):
        table = Table(original)
        cells = [cell for row in table.sheet.iter_rows(min_row=table.top) for cell in row]
        for cell in chance.sample(cells, 6):
            cell.value = chance.choice(
                [None, None, 3, 2.5, chance.choice(_ODD), chance.choice(cells).value]
            )
        try:
            kb.import_files(table.save(tmp_path / "edited.xlsx"), skip_bad_rows=True)
            read += 1
        except FmeaError:
            pass
    assert read
