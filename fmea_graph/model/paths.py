"""How an item's path is written and read: `Car / Brake / Pad`."""

import re
from collections.abc import Iterable, Sequence

ItemName = str | Sequence[str]
"""An item's id, its name, or its path: a list of names, or one text such as `Car / Brake`."""


def path_text(names: Iterable[str]) -> str:
    return " / ".join(names)


def split_path(name: ItemName) -> tuple[str, ...]:
    """Only a separator with spaces around it splits, so that `I/O board` is one name."""
    return tuple(re.split(r"\s+[/>]\s+", name.strip()) if isinstance(name, str) else name)
