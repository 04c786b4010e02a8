"""Adds to a usage error what the user probably meant."""

from collections.abc import Collection
from difflib import get_close_matches

import click

# Words that people try for a command, and that a spelling check would not find.
_OTHER_WORDS = {
    **dict.fromkeys(["list", "ls"], ("lines", "projects")),
    **dict.fromkeys(["show", "view"], ("lines", "trace", "serve")),
    **dict.fromkeys(["open", "load", "read"], ("import", "serve")),
    **dict.fromkeys(["edit", "rename", "change"], ("set",)),
    **dict.fromkeys(["delete", "del", "rm"], ("remove",)),
    **dict.fromkeys(["new", "create", "init"], ("add project", "import")),
    **dict.fromkeys(["gui", "web", "workbench"], ("serve",)),
    **dict.fromkeys(["what-if", "whatif"], ("impact",)),
    **dict.fromkeys(["search", "find"], ("catalog search",)),
    **dict.fromkeys(["rpn", "sort"], ("rank",)),
    "history": ("log",),
    "save": ("export", "backup"),
    "version": ("--version",),
}
_QUOTES = 'Put a name that has spaces in double quotes: "Cable cut".'


def no_such_command(word: str, commands: Collection[str]) -> str:
    key = word.lower()
    near = _OTHER_WORDS.get(key) or get_close_matches(key, commands, n=2, cutoff=0.7)
    meant = " or ".join(f"`fmea {name}`" for name in near)
    return f"No such command {word!r}." + (f" Did you mean {meant}?" if near else "")


def explained(error: click.UsageError) -> click.UsageError:
    """The same error where there is nothing to add."""
    context, message = error.ctx, error.format_message()
    command = context.command if context else None
    flag = error.option_name if isinstance(error, click.NoSuchOption) else None
    if flag == "--db":
        message = "--db goes before the command: fmea --db FILE COMMAND"
    elif flag in ("-p", "--project") and isinstance(command, click.Group):
        message = f"{flag} goes after the whole command: fmea catalog status {flag} NAME"
    elif message.startswith("Got unexpected extra argument"):
        takes_names = command and any(isinstance(p, click.Argument) for p in command.params)
        message += ". " + (_QUOTES if takes_names else f"Each value follows its flag. {_QUOTES}")
    elif message.startswith("No such command") and command and command.name == "trace":
        message = "Say which way: `fmea trace up NAME` to effects, or `fmea trace down NAME`."
    else:
        return error
    return click.UsageError(message, context)
