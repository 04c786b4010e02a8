"""Writes the manual's reference pages, `docs/reference/`, from the code. `make docs` runs it."""

import inspect
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import click
import msgspec

from fmea_graph import KnowledgeBase, Project
from fmea_graph.model.fields import (
    AMOUNT,
    DIVISOR,
    FIELDS,
    FRACTION,
    NAME,
    RATING,
    SIGNED,
    TEXT,
    Holds,
)
from fmea_graph.model.typed_values import LONGEST_NAME, LONGEST_TEXT
from fmea_graph.reading.roles import ROLES
from fmea_graph.services.checking.registry import RULES
from tests.promises.surface import promised
from tests.promises.surface_of_commands import commands
from tests.promises.surface_of_python import RESULTS, parts_of

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "reference"
NOTICE = "<!-- Written by `make docs` from the code. Do not edit. -->"
# A flag that so many commands have, with the same help, is explained only once.
COMMON_FROM = 6
HOLDS = {
    TEXT: f"Text of up to {LONGEST_TEXT:,} characters",
    NAME: f"Text of up to {LONGEST_NAME} characters",
    RATING: "A whole number on the project's scale",
    AMOUNT: "0 or more",
    DIVISOR: "More than 0",
    FRACTION: "0 to 1, or a percentage",
    SIGNED: "Any number",
}
# What these hold is not in their declaration.
SPECIAL_FIELDS = {
    "item_path": "The item's name or path. Its flag is `--item`",
    "other_effects": "Additional end effects: `--other-effect TEXT=N`",
    "ap": "One of the profile's AP levels",
    "extra": "Additional columns: `--extra HEADER=TEXT`",
}


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [
        "| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in (header, *rows)
    ]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def commands_page() -> Iterator[str]:
    yield "# Commands and flags"
    yield "`--help` has examples. See also [what all commands share](../command-line.md)."
    uses = Counter(flag for _, command in commands() for flag in flags_of(command))
    common = [flag for flag, count in uses.items() if count >= COMMON_FROM]
    yield table(["Common flag", "Meaning"], common)
    for name, command in commands():
        yield f"## {name}"
        # Click marks a paragraph that it must not wrap, which is that of the examples.
        paragraphs = inspect.cleandoc(command.help or "").split("\b")[0].split("\n\n")
        description = " ".join(" ".join(paragraphs).split())
        arguments = [argument(p) for p in command.params if isinstance(p, click.Argument)]
        yield f"`{' '.join([name, *arguments])}`: {description}" if arguments else description
        flags = flags_of(command)
        if own := [flag for flag in flags if flag not in common]:
            yield table(["Flag", "Meaning"], own)
        also = [re.split("[ ,]", flag[0])[0].strip("`") for flag in flags if flag in common]
        if also:
            yield f"Common flags: {code(also)}."
        if any(getattr(parameter, "hidden", False) for parameter in command.params):
            yield "Every other [field of a line](fields.md) has a flag too."


def argument(parameter: click.Argument) -> str:
    name = parameter.name.upper() if parameter.required else f"[{parameter.name.upper()}]"
    return parameter.metavar or name + "..." * (parameter.nargs == -1)


def flags_of(command: click.Command) -> list[tuple[str, str]]:
    """Each flag as it is typed, and its meaning. Click's own text for it varies by version."""
    flags = []
    for option in command.params:
        if isinstance(option, click.Option) and not option.hidden:
            choices = "|".join(getattr(option.type, "choices", ()))
            kind = option.type.name.split()[0].upper()
            value = "" if option.is_flag else option.metavar or choices or kind
            meaning = [
                option.help,
                option.show_default and f"Default: {option.default}.",
                option.required and "Required.",
                option.multiple and "May be repeated.",
            ]
            typed = f"{', '.join(option.opts)} {value}".strip()
            flags.append((f"`{typed}`", " ".join(filter(None, meaning))))
    return flags


def output_page() -> Iterator[str]:
    yield "# JSON keys"
    yield (
        "What `--format json` gives. An unknown value is `null`. A capitalised name stands for the "
        "keys of a [result type](#result-types). `a[].b` is the key `b` in each row of `a`."
    )
    yield keys_table("json", "Command")
    yield "## CSV"
    yield "A list has its JSON keys. These have others; other edits are like `set line`:"
    yield keys_table("csv", "Command")
    yield "## Tables only in Python"
    yield keys_table("table", "Method")
    yield "## Result types"
    yield table(["Type", "Keys"], ([name, fields_of(RESULTS[name])] for name in sorted(RESULTS)))


def keys_table(form: str, title: str) -> str:
    """From the list of promises, which a test holds equal to the real output."""
    keys = defaultdict(list)
    for promise in sorted(promised()):
        if found := re.fullmatch(f"{form} (?:fmea )?(.*): (.*)", promise):
            keys[found[1]].append(found[2])
    alike = defaultdict(list)
    for name in sorted(keys):
        alike[summary(keys[name])].append(name)
    return table([title, "Keys"], ([code(names), text] for text, names in alike.items()))


def summary(keys: list[str]) -> str:
    is_list = all(key.startswith("[]") for key in keys)
    keys = [re.sub(r"^\[\](\.| is )", "", key) for key in keys]
    line = RESULTS["ScoredLine"].__struct_fields__
    if set(line) <= set(keys):
        keys = ["ScoredLine", *(key for key in keys if key not in line)]
    words = (key if key in RESULTS else re.sub(r"^\S+", r"`\g<0>`", key) for key in keys)
    return "List of: " * is_list + ", ".join(words)


def fields_of(result: type[msgspec.Struct]) -> str:
    words = []
    for field in msgspec.structs.fields(result):
        inner = [part.__name__ for part in parts_of(field.type) if part in RESULTS.values()]
        words.append(f"`{field.name}` ({' or '.join(inner)})".removesuffix(" ()"))
    return ", ".join(words)


def rules_page() -> Iterator[str]:
    yield "# Rules of `check`"
    yield "[Checks](../checks.md#rules) explains the levels, and the details of the rules."
    yield table(["Code", "Level", "Finds"], ([f"`{r.code}`", r.level, r.title] for r in RULES))


def fields_page() -> Iterator[str]:
    yield "# Fields of a line"
    yield (
        "The flag of a field is its name with hyphens: `--failure-rate`. A `stated_` field is what "
        "the sheet gave; RPN and AP themselves are always computed. See also "
        "[editing](../editing.md#set) and [severity](../severity.md#setting-it)."
    )
    alike = defaultdict(list, {holds_text(RATING): ["severity", "own_severity"]})
    for field in FIELDS.values():
        alike[SPECIAL_FIELDS.get(field.name) or holds_text(field.holds)].append(field.public)
    yield table(["Fields", "Hold"], ([code(names), text] for text, names in alike.items()))
    yield "## Roles of columns"
    yield f"What a [worksheet's column](../importing.md#columns) can be read as: {code(ROLES)}."


def holds_text(holds: Holds) -> str:
    return ", ".join(holds.choices) or HOLDS[holds]


def api_page() -> Iterator[str]:
    yield "# Python methods"
    yield "`**how` is [the keywords of every edit](../python.md#edits). `help()` has the details."
    for owner in (KnowledgeBase, Project):
        yield f"## {owner.__name__}"
        methods = [m for name, m in inspect.getmembers(owner, inspect.isfunction) if name[0] != "_"]
        yield table(["Method", "Arguments", "Does"], map(method_row, methods))


def method_row(method: Callable[..., object]) -> list[str]:
    _, *parameters = inspect.signature(method).parameters.values()
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    first_paragraph = (inspect.getdoc(method) or "").split("\n\n")[0]
    return [f"`{method.__name__}`", f"`{bare}`", " ".join(first_paragraph.split())]


PAGES = {
    "api.md": api_page,
    "commands.md": commands_page,
    "fields.md": fields_page,
    "output.md": output_page,
    "rules.md": rules_page,
}


def text_of(name: str) -> str:
    return "\n\n".join([NOTICE, *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        (FOLDER / page).write_text(text_of(page), encoding="utf-8", newline="\n")
