"""A document as YAML for git: a stable order, and each value on a line of its own.

An edited value is written beside its sheet's, so that one edit changes one line. PyYAML's
emitter folds and reorders by rules of its own, and is twenty times slower than this.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, TextIO

import msgspec

from fmea_graph.model.exchange.cells import TITLES
from fmea_graph.model.exchange.document import ActionEntry, Document, LineEntry
from fmea_graph.model.merge import fields_of
from fmea_graph.model.values import ActionValues, LineValues

_PLAIN = re.compile(r"[^\W\d_][\w ./()%°+&'-]*(?<! )")
_KEYWORDS = frozenset(("true", "false", "yes", "no", "on", "off", "y", "n", "null"))
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_LISTS = ("sources", "structure", "failures")
_FIRST = ["label", "item_path", *(name for name in TITLES if name in LineValues.__struct_fields__)]
_ORDER = {
    name: at for at, name in enumerate(dict.fromkeys([*_FIRST, *LineValues.__struct_fields__]))
}


def write_yaml(stream: TextIO, document: Document) -> None:
    top = msgspec.to_builtins(msgspec.structs.replace(document, lines=()), str_keys=True)
    top["header"] = dict(sorted(document.header.items()))
    for key in document.__struct_fields__:
        if key in _LISTS:
            stream.write(f"{key}:\n")
            for entry in top.get(key, ()):
                flat = key != "sources"
                stream.write(f"- {_flow(entry)}\n" if flat else _block(entry.items(), "- ", "  "))
        elif key in ("header", "profile"):
            stream.write(f"{key}:\n" + _block(top.get(key, {}).items(), "  ", "  "))
        elif key == "nodes" and key in top:
            stream.write("nodes:\n")
            for kind, entries in top[key].items():
                stream.write(f"  {kind}:\n")
                stream.writelines(_block(entry.items(), "  - ", "    ") for entry in entries)
        elif key in top:
            stream.write(f"{key}: {_flow(top[key])}\n")
    stream.write("lines:\n")
    for line in document.lines:
        stream.write("\n" + _block(_pairs(line), "- ", "  "))
        if line.actions:
            stream.write("  actions:\n")
        for action in line.actions:
            stream.write(_block(_pairs(action), "  - ", "    "))


def _pairs(entry: LineEntry | ActionEntry) -> Iterator[tuple[str, Any]]:
    rest = msgspec.to_builtins(entry)
    yield from ((key, rest.pop(key)) for key in ("id", "source", "row") if key in rest)
    now, sheet = fields_of(entry.said), fields_of(entry.sheet_said or entry.said)
    names = [
        name
        for name in now | sheet
        if now.get(name) not in (None, ()) or sheet.get(name) not in (None, ())
    ]
    if not isinstance(entry.said, ActionValues):
        names.sort(key=lambda name: (_ORDER.get(name, len(_ORDER)), name))
    for name in names:
        value, was = now.get(name), sheet.get(name)
        yield name, value if value == was else {"value": value, "sheet": was}
    yield from (pair for pair in rest.items() if pair[0] not in ("said", "sheet_said", "actions"))


def _block(pairs: Any, first: str, rest: str) -> str:
    return "".join(
        f"{rest if index else first}{_key(key)} {_flow(value)}\n"
        if len(key) < 100
        else f"{rest if index else first}? {_text(key)}\n{rest}: {_flow(value)}\n"
        for index, (key, value) in enumerate(pairs)
    )


def _key(key: str) -> str:
    """YAML looks only so far for the colon of a key that has no question mark."""
    return f"{_text(key)}:" if len(key) < 100 else f"? {_text(key)} :"


def _flow(value: Any) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_key(key)} {_flow(v)}" for key, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, float):
        digits, e, power = repr(value).removesuffix(".0").partition("e")
        return digits + (".0" if e and "." not in digits else "") + e + power
    return str(value) if type(value) is int else json.dumps(value)


@lru_cache(maxsize=50_000)
def _text(text: str) -> str:
    if _PLAIN.fullmatch(text) and text.lower() not in _KEYWORDS:
        return text
    return _UNSAFE.sub(lambda mark: f"\\u{ord(mark[0]):04x}", json.dumps(text, ensure_ascii=False))
