"""A message is a string for programs, and each face words its remedy."""

import ast
import copy
import json
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest

import fmea_graph
from fmea_graph.model.errors import InputError, Problem, text_of
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.messages import NO_REMEDIES, Message, Remedy, extended, to_json
from fmea_graph.services.reporting.context import for_readers
from fmea_graph.web.words import REMEDIES, for_page, title

FLAG_OR_COMMAND = re.compile(r"(?<![\w-])--[a-z]|\s-[a-z]\b|\bfmea [a-z-]")
PACKAGE = Path(fmea_graph.__file__).parent
SOURCES = {
    file.relative_to(PACKAGE).as_posix(): file.read_text(encoding="utf-8")
    for file in PACKAGE.rglob("*.py")
}
# These write commands, or do what neither the workbench nor the report offers.
ONLY_FOR_COMMANDS = (
    *("cli/", "model/messages.py", "api/examples.py", "services/checking/commands.py"),
    "services/checking/direct_edits.py",
    *("services/backup/", "services/query.py", "store/query.py"),
)
HIDDEN = Message("its FMEA is hidden", Remedy.READ_SHEET, sheet="Rev {B}")
AS_TEXT = 'its FMEA is hidden. Read it with --sheet "Rev {B}"'


def blanks(sentence):
    return {name for _, name, _, _ in Formatter().parse(sentence) if name}


@pytest.mark.parametrize("remedy", Remedy, ids=lambda remedy: remedy.name)
def test_the_workbench_has_its_own_words_for_every_remedy(remedy):
    assert FLAG_OR_COMMAND.search(remedy.value)
    assert REMEDIES[remedy]
    assert not FLAG_OR_COMMAND.search(REMEDIES[remedy])
    assert blanks(REMEDIES[remedy]) <= blanks(remedy.value)


def test_every_control_that_a_remedy_names_is_on_a_page():
    pages = "".join(text for name, text in SOURCES.items() if name.startswith("web/"))
    titles = {title(key) for key in FIELDS}
    for control in re.findall("“(.*?)”", " ".join(REMEDIES.values())):
        label = re.sub(r"\{\w+\}", "{role}", control)
        assert f'"{label}"' in pages or label in titles, control


def test_only_a_remedy_names_a_flag_or_a_command():
    found = []
    for name, source in SOURCES.items():
        if not name.startswith(("web/", *ONLY_FOR_COMMANDS)):
            nodes = list(ast.walk(ast.parse(source)))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            texts = (n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
            found += [(name, text) for text in texts if FLAG_OR_COMMAND.search(str(text))]
    assert found == []


def test_every_remedy_is_used_and_given_the_values_of_its_blanks():
    used = set()
    for name, source in SOURCES.items():
        for call in ast.walk(ast.parse(source)) if "Remedy." in source else ():
            last = call.args[-1] if isinstance(call, ast.Call) and call.args else None
            if isinstance(last, ast.Attribute) and ast.unparse(last.value) == "Remedy":
                used.add(remedy := Remedy[last.attr])
                assert {given.arg for given in call.keywords} == blanks(remedy.value), name
    assert used == set(Remedy)


def test_a_users_text_stays_as_typed(tmp_path):
    file = tmp_path / "pump.csv"
    file.write_text("Failure mode,S,O,D\nLeaks,--sheet,3,2\nSeizes,7,3,2\nRattles,2,2,2\n")
    with fmea_graph.connect(tmp_path / "fmea.db") as kb, pytest.raises(InputError) as refused:
        kb.import_files(file, "pump")
    assert "'--sheet'" in for_page(refused.value)
    assert "“Leave out bad rows”" in for_page(refused.value)
    note = "Did not read '--sheet'. Its cause is: fmea undo --now."
    assert for_page(note) == note
    assert for_readers([Message(note, Remedy.NAME_SHEETS)]) == [note]


def test_each_face_words_an_error_and_its_problems():
    problem = Problem("a.xlsx", extended("here ", HIDDEN, " (twice)"), "B", "C3")
    error = InputError(Message("a.xlsx has 1 problem.", Remedy.SKIP_BAD_ROWS), [problem])
    text = "a.xlsx has 1 problem.{}\n  a.xlsx, sheet 'B', C3: here its FMEA is hidden (twice){}"
    assert str(error) == text.format(
        " --skip-bad-rows imports the other rows.", '. Read it with --sheet "Rev {B}"'
    )
    assert for_page(error) == text.format(
        " “Leave out bad rows” imports the other rows.",
        ". To read it, pick 'Rev {B}' under “Sheets”.",
    )
    assert text_of(error, NO_REMEDIES) == text.format("", "")


def test_a_message_is_a_string_for_programs():
    assert {HIDDEN} == {AS_TEXT}
    assert repr(HIDDEN) == repr(AS_TEXT)
    assert json.loads(json.dumps([HIDDEN])) == json.loads(to_json([HIDDEN])) == [AS_TEXT]
    with pytest.raises(TypeError):
        to_json(object())


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_of_an_error_keeps_its_remedies(clone):
    error = clone(InputError("Cannot read it.", [Problem("a.xlsx", HIDDEN)]))
    assert str(error) == f"Cannot read it.\n  a.xlsx: {AS_TEXT}"
    assert error.problems == (Problem("a.xlsx", AS_TEXT),)
    assert for_page(error).endswith("under “Sheets”.")
