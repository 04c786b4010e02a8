"""The promises of the command line and the workbench: what is typed, and the names it takes."""

import re
from collections.abc import Iterator

import click

from fmea_graph.cli import main
from fmea_graph.model.nodes import HEADER_FIELDS
from fmea_graph.model.profile_toml import built_in_names
from fmea_graph.model.resources import resource
from fmea_graph.reading.roles import ROLES
from fmea_graph.services.checking.registry import RULES
from fmea_graph.services.methods.registry import BUILT_IN
from fmea_graph.services.reporting.report import SECTIONS
from fmea_graph.store.cypher import statements_in


def commands(command=main, name="fmea"):
    """Each command and group, with the words that call it."""
    yield name, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for word in command.list_commands(context):
            yield from commands(command.get_command(context, word), f"{name} {word}")


def promises() -> Iterator[str]:
    for name, command in commands():
        yield f"command {name}"
        if default := getattr(command, "default", None):
            yield f"command {name} alone means {default}"
        arguments = [p for p in command.params if isinstance(p, click.Argument)]
        for parameter in command.params:
            spellings = parameter.opts
            if parameter in arguments:
                spellings = [f"argument {arguments.index(parameter) + 1}"]
            for spelling in spellings:
                yield from _of_parameter(f"command {name} {spelling}", parameter)
    yield from (f"check {rule.code}: {rule.level}" for rule in RULES)
    for kind, names in _names().items():
        yield from (f"{kind} {name}" for name in names)


def _of_parameter(subject, parameter):
    traits = ["switch" if getattr(parameter, "is_flag", False) else _kind(parameter.type)]
    traits += ["several"] * (parameter.multiple or parameter.nargs == -1)
    traits += ["required"] * parameter.required
    if type(parameter.default) in (str, int, float):
        traits.append(f"default {parameter.default}")
    yield f"{subject}: {', '.join(traits)}"
    yield from (f"{subject} may be {choice}" for choice in getattr(parameter.type, "choices", ()))


def _kind(kind):
    kinds = {click.types.IntParamType: "integer", click.types.FloatParamType: "number"}
    return next((word for known, word in kinds.items() if isinstance(kind, known)), "text")


def _names():
    from fmea_graph.web import routes, sign_in

    source = "".join(f.read_text("utf-8") for f in resource("profiles").parent.rglob("*.py"))
    return {
        "method": [method.name for method in BUILT_IN],
        "profile": built_in_names(),
        "form": sorted(file.stem for file in (resource("importers") / "forms").glob("*.toml")),
        "role": ROLES,
        "header": HEADER_FIELDS,
        "section": SECTIONS,
        "recipe": statements_in("recipes"),
        "variable": sorted(set(re.findall(r'environ\.get\("((?:FMEA|NEO4J)_\w+)"', source))),
        "route": [routes.HOME, *routes.OF_A_PROJECT, sign_in.PATH],
        "route parameter": sorted(set(re.findall(r'\bquery\.get\("(\w+)"', source))),
    }
