"""The promises of the Python API, read off the package."""

import inspect
import types
import typing
from collections.abc import Iterator

import msgspec

import fmea_graph
from fmea_graph.services.actions import ACTION_FIELDS
from fmea_graph.services.common.edit import EditOptions
from fmea_graph.services.editing.fields import FIELDS

HOW = {"why": None, "dry_run": False, "based_on": None}
# The methods that take `**fields`.
FIELDS_OF = {
    "Project.set": (*FIELDS, "name"),
    "Project.add_line": [field for field in FIELDS if field != "mode"],
    "Project.set_action": ACTION_FIELDS,
}
EXPORTED = {name: getattr(fmea_graph, name) for name in fmea_graph.__all__}
RESULTS = {
    name: kind
    for name, kind in EXPORTED.items()
    if inspect.isclass(kind) and issubclass(kind, msgspec.Struct)
}


def promises() -> Iterator[str]:
    yield "python Project.name"
    for name, thing in EXPORTED.items():
        yield f"python {name}"
        if inspect.isclass(thing):
            yield from _of_class(name, thing)
        else:
            yield from _of_function(name, thing, skip=0)


def _of_class(name, kind):
    if issubclass(kind, Exception):
        yield f"python {name} is a {kind.__base__.__name__}"
        yield from (f"python {name}.{key}" for key in vars(kind("")) if key[0] != "_")
        return
    fields = msgspec.structs.fields(kind) if name in RESULTS else ()
    for field in fields:
        yield f"python {name}.{field.name}: {type_text(field.type)}"
        yield from _choices(f"python {name}.{field.name}", field.type)
    for key, member in inspect.getmembers(kind):
        if key.startswith("_") or key in {field.name for field in fields}:
            continue
        if inspect.isfunction(member):
            yield from _of_function(f"{name}.{key}", member, skip=1)
        else:
            yield f"python {name}.{key}"


def _of_function(name, function, skip):
    signature = inspect.signature(function)
    yield f"python {name}() gives {type_text(signature.return_annotation)}"
    for place, parameter in enumerate(list(signature.parameters.values())[skip:], 1):
        if parameter.kind is parameter.VAR_KEYWORD:
            yield from _of_keywords(name, parameter.name)
            continue
        how = {
            parameter.POSITIONAL_ONLY: f"position {place} only",
            parameter.POSITIONAL_OR_KEYWORD: f"position {place}",
            parameter.KEYWORD_ONLY: "keyword",
        }[parameter.kind]
        needed = parameter.default is parameter.empty
        default = "required" if needed else f"default {parameter.default!r}"
        yield f"python {name}({parameter.name}): {how}, {default}"
        yield from _choices(f"python {name}({parameter.name})", parameter.annotation)


def _of_keywords(name, bundle):
    if bundle == "how":
        for key in EditOptions.__annotations__:
            yield f"python {name}({key}): keyword, default {HOW[key]!r}"
    else:
        yield from (f"python {name}({field}): field" for field in FIELDS_OF[name])


def _choices(subject, annotation):
    for part in parts_of(annotation):
        if typing.get_origin(part) is typing.Literal:
            yield from (f"{subject} may be {choice!r}" for choice in typing.get_args(part))


def parts_of(annotation):
    """The annotation, and all that is nested in it."""
    yield annotation
    for part in typing.get_args(annotation):
        yield from parts_of(part)


def type_text(annotation):
    """The same text under every version of Python, and when a choice is added."""
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal:
        return "str"
    if origin in (typing.Union, types.UnionType):
        return " | ".join(dict.fromkeys(map(type_text, parts)))
    if origin:
        return f"{origin.__name__}[{', '.join(map(type_text, parts))}]"
    if isinstance(annotation, typing.TypeVar):
        return "DataFrame"
    if isinstance(annotation, str):
        return annotation
    special = {None: "None", type(None): "None", ...: "...", typing.Self: "Self"}
    return special.get(annotation) or annotation.__name__
