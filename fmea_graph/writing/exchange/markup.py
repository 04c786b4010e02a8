"""A user's text inside XML."""

import re

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})
_ESCAPES |= {0x0B: "\n", 0x0C: "\n"}
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """XML 1.0 has no way to write most control characters, so they are left out."""
    return _FORBIDDEN.sub("", text).translate(_ESCAPES)
