"""When two texts are the same, and how counts are worded."""

import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u2060\ufeff"))


def text_key(text: str) -> str:
    """What is left of a text without case, spacing, Unicode form and a closing full stop."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    key = " ".join(text.casefold().split())
    return key[:-1].rstrip() if len(key) > 1 and key[-1] in ".。" else key


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """`1 line`, `2 lines`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
