"""Our YAML as a document. Each scalar is taken as text, and typed by the field that it fills."""

import os
import re
from pathlib import Path
from typing import Any, NoReturn

import msgspec
import yaml

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.exchange.document import ActionEntry, Document, EditedExport, LineEntry
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.text import counted
from fmea_graph.reading import limits
from fmea_graph.reading.exchange.documents import require_known
from fmea_graph.reading.formats.decoding import decode

_NULL = frozenset(("", "~", "null", "Null", "NULL"))
_MARKS = ({"value", "sheet"}, {"value"})


class _Mapping(dict[str, Any]):
    __slots__ = ("line",)
    line: int


def read_yaml(path: str | os.PathLike[str], encoding: str | None = None) -> EditedExport:
    file = Path(path).name
    text, notes = decode(file, limits.read_bytes(path), encoding)
    top = _Loader(file).load(text)
    if not isinstance(top, dict) or not str(top.get("fmea_graph")).isdecimal():
        cause = Message("it does not begin with `fmea_graph: 1`", Remedy.EXPORT_YAML)
        raise limits.unreadable(file, cause)
    require_known(file, int(top["fmea_graph"][:9]))
    raw = top.pop("lines", None) or []
    problems: list[Problem] = []
    document = _typed(file, {k: v for k, v in top.items() if v is not None}, Document, problems)
    lines = [
        _typed(file, line, LineEntry, problems)
        for line in (raw if isinstance(raw, list) else [raw])
    ]
    if problems:
        raise InputError(f"{file} has {counted(len(problems), 'problem')}.", problems)
    return EditedExport(file, msgspec.structs.replace(document, lines=tuple(lines)), notes=notes)


def _typed(file: str, raw: Any, kind: type[Any], problems: list[Problem]) -> Any:
    try:
        nested = _nested(raw, LineEntry) if kind is LineEntry else raw
        record = msgspec.convert(nested, kind, strict=False)
        _refuse_unknown(nested, record)
    except msgspec.ValidationError as error:
        cause = re.sub(r"`\$\.(?:(?:sheet_)?said\.)?", "`", str(error)).replace(" - at `said`", "")
        cause = cause.replace("`int | null`", "a whole number").replace(", got `str`", "")
        place = f"line {raw.line}" if isinstance(raw, _Mapping) else None
        problems.append(Problem(file, cause, None, place))
        return None
    return record


def _nested(raw: Any, kind: type[LineEntry | ActionEntry]) -> Any:
    """Takes what a line or an action says, and what its sheet said, out of its flat mapping."""
    if not isinstance(raw, dict):
        return raw
    entry: dict[str, Any] = {"said": {}, "sheet_said": {}}
    edited = False
    for key, value in raw.items():
        if key in kind.__struct_fields__ and key not in ("said", "sheet_said"):
            entry |= {} if value is None else {key: value}
            continue
        sides = (value, value)
        if isinstance(value, dict) and set(value) in _MARKS:
            sides, edited = (value["value"], value.get("sheet")), True
        for side, own in zip(("said", "sheet_said"), sides, strict=True):
            if own is None or own == "":
                continue
            if key.startswith("extra.") and isinstance(entry[side].setdefault("extra", {}), dict):
                entry[side]["extra"][key.removeprefix("extra.")] = own
            else:
                entry[side][key] = [own] if key == "item_path" and isinstance(own, str) else own
    if isinstance(entry.get("actions"), list):
        entry["actions"] = [_nested(action, ActionEntry) for action in entry["actions"]]
    return entry if edited else entry | {"sheet_said": None}


def _refuse_unknown(raw: Any, record: Any) -> None:
    """A misspelt key would else be dropped without a word."""
    if isinstance(record, msgspec.Struct):
        for key, value in raw.items():
            if key not in record.__struct_fields__:
                raise msgspec.ValidationError(f"there is no key `{key}`")
            if isinstance(value, dict | list):
                _refuse_unknown(value, getattr(record, key))
    elif isinstance(record, tuple):
        for pair in zip(raw, record, strict=False):
            _refuse_unknown(*pair)


class _Loader:
    """Builds plain values from the parser's events, so that nothing can expand or be run."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.open: list[Any] = [[]]
        self.keys: list[str | None] = [None]

    def load(self, text: str) -> Any:
        try:
            for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
                self._take(event)
        except (yaml.YAMLError, UnicodeError) as error:
            mark = getattr(error, "problem_mark", None)
            cause = f"this is not valid YAML: {getattr(error, 'problem', None) or error}"
            raise limits.unreadable(
                self.file, cause, cell=mark and f"line {mark.line + 1}"
            ) from error
        if len(self.open[0]) > 1:
            raise limits.unreadable(self.file, "it holds several YAML documents")
        return next(iter(self.open[0]), None)

    def _take(self, event: Any) -> None:
        if isinstance(event, yaml.ScalarEvent):
            self._add(None if not event.style and event.value in _NULL else event.value, event)
        elif isinstance(event, yaml.CollectionEndEvent):
            self.open.pop()
            self.keys.pop()
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(self.open) > limits.NESTING:
                self._refuse(f"it is nested more than {limits.NESTING} deep", event)
            inner: Any = []
            if isinstance(event, yaml.MappingStartEvent):
                inner = _Mapping()
                inner.line = _line(event)
            self._add(inner, event)
            self.open.append(inner)
            self.keys.append(None)
        elif isinstance(event, yaml.AliasEvent):
            self._refuse("aliases (*name) are not read, as they can expand without end", event)

    def _add(self, value: Any, event: Any) -> None:
        outer, key = self.open[-1], self.keys[-1]
        if isinstance(outer, list):
            outer.append(value)
        elif key is not None:
            outer[key], self.keys[-1] = value, None
        elif not isinstance(value, str):
            self._refuse("a key must be a text", event)
        elif value in outer:
            self._refuse(f"the key `{value}` appears twice", event)
        else:
            self.keys[-1] = value

    def _refuse(self, cause: str, event: Any) -> NoReturn:
        raise limits.unreadable(self.file, cause, cell=f"line {_line(event)}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
