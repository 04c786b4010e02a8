"""Keeps a text in a CSV file from being run as a formula."""

import re

_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def guard(text: str) -> str:
    """Puts an apostrophe before what a spreadsheet would run as a formula.

    A text that looks guarded already gets one too, so that taking one off is always right.
    """
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text, 1) else text
