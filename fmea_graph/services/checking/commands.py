"""Writes the commands that remedies name, so that they can be pasted into a shell."""

import re
import shlex
from collections.abc import Mapping

from fmea_graph.model import ids
from fmea_graph.model.nodes import Action, Function, Item, Line, Node
from fmea_graph.services.common.lookup import action_label

_PLAIN = re.compile(r"\w[\w.\-]*")
# Double quotes work in every shell, Windows' too, unless the text holds one of these.
_LIVE_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')
# `set` and `remove` would take a line with such a label for the kind of thing to work on.
_KEYWORDS = {"line", "failure", "function", "item", "interface", "source", "action", "project"}


class Commands:
    def __init__(self, project: str | None, names: Mapping[str, int] | None = None) -> None:
        """`project` is None where it goes without saying. `names` counts labels and texts."""
        self._project, self._names = project, names or {}

    def run(self, command: str, *arguments: Node | str, **flags: object) -> str:
        """A flag whose value is True stands alone, with None is left out, with a list repeats."""
        named = [self._name(argument) for argument in arguments]
        options = []
        for flag, given in flags.items():
            for value in given if isinstance(given, list) else [given] * (given is not None):
                options.append(f"--{flag.replace('_', '-')}")
                options += [] if value is True else [self._name(value)]
        options += ["-p", _quoted(self._project)] if self._project else []
        dashed = any(isinstance(text, str) and text.startswith("-") for text in arguments)
        return " ".join(
            ["fmea", command, *([*options, "--", *named] if dashed else named + options)]
        )

    def set(self, target: Node, **fields: object) -> str:
        return self.run("set", target, **fields)

    def add_line(self, item: Item | None, function: Function | None, mode: str) -> str:
        named = (item if item.name else None) if item else "ITEM"
        return self.run("add line", mode, item=named, function=function and function.name)

    def _name(self, value: object) -> str:
        """A line or an action goes by its label where nothing else could be meant."""
        if isinstance(value, Action) and action_label(value).lower() not in self._names:
            return action_label(value)
        if isinstance(value, Line) and _PLAIN.fullmatch(value.label):
            key = value.key or value.label.lower()
            if self._names.get(key) == 1 and key not in _KEYWORDS and not ids.parse(key):
                return value.label
        return ids.public(value.id) if isinstance(value, Node) else _quoted(str(value))


def _quoted(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    flat = re.sub(r"[\r\n\t]+", " ", text)
    return shlex.quote(flat) if _LIVE_IN_DOUBLE_QUOTES.search(flat) else f'"{flat}"'
