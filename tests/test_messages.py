"""A message is a string for programs, and each face words its remedy."""

import copy
import json
import pickle
import re
from string import Formatter

import pytest

from fmea_graph.model.errors import InputError, Problem, text_of
from fmea_graph.model.messages import Message, Remedy, extended
from fmea_graph.web.words import REMEDIES, for_page

FLAG_OR_COMMAND = re.compile(r"(?<![\w-])--[a-z]|\s-[a-z]\b|\bfmea [a-z-]")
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
    assert text_of(error, {}) == text.format("", "")


def test_a_message_is_a_string_for_programs():
    assert {HIDDEN} == {AS_TEXT}
    assert repr(HIDDEN) == repr(AS_TEXT)
    assert json.loads(json.dumps([HIDDEN])) == [AS_TEXT]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_of_an_error_keeps_its_remedies(clone):
    error = clone(InputError("Cannot read it.", [Problem("a.xlsx", HIDDEN)]))
    assert str(error) == f"Cannot read it.\n  a.xlsx: {AS_TEXT}"
    assert error.problems == (Problem("a.xlsx", AS_TEXT),)
    assert for_page(error).endswith("under “Sheets”.")
