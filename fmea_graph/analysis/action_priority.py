"""Action Priority after the AIAG & VDA FMEA handbook, for scales of 1 to 10.

Severity weighs most, then occurrence, then detection. An H needs an action, or a written
reason for none.

>>> action_priority(5, 7, 10)
'M'
"""

from bisect import bisect_left

# The highest rating in each band, lowest band first.
_SEVERITY = (1, 3, 6, 8, 10)
_OCCURRENCE = (1, 3, 5, 7, 10)
_DETECTION = (1, 4, 6, 10)

# A row for each severity band, a word for each occurrence band, a letter for each detection band.
_TABLE = (
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLMM"),
    ("LLLL", "LLLL", "LLLM", "LMMM", "MMHH"),
    ("LLLL", "LLMM", "MMMH", "MHHH", "HHHH"),
    ("LLLL", "LLMH", "MHHH", "HHHH", "HHHH"),
)


def action_priority(severity: int, occurrence: int, detection: int) -> str:
    """H, M or L."""
    row = _TABLE[bisect_left(_SEVERITY, severity)]
    return row[bisect_left(_OCCURRENCE, occurrence)][bisect_left(_DETECTION, detection)]
