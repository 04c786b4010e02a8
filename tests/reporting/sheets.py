"""Worksheets made for these tests."""

import csv

HEAD = ["No", "Item", "Failure mode", "Effect", "Severity", "Cause", "Occurrence", "Detection"]
AWKWARD = [
    '<script>alert("x")</script> & </svg></style><img src=x>',
    r'a \N \G \l "quoted" {x|y} <<b>> ]; a -> b \\',
    '{{ 7 * 7 }} {% raw %} $x^2$ &amp; url(#a) id="b"',
    "电池组单节容量降低或整体过低，连接片氧化、未压紧防松螺母连接电阻增加" * 3,
    "WWWMMM" * 40,
    "Überhitzung durch Kühlmittelverlust; ЖИДКОСТЬ вытекает из шланга " * 4,
]


def write(path, rows, head=HEAD):
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([head, *rows])
    return path


def awkward(path):
    rows = [
        (f"N{n}", text, f"{text} m", f"{text} e", 9, f"{text} c", n + 1, 7, text, text)
        for n, text in enumerate(AWKWARD)
    ]
    return write(path, rows, [*HEAD, "Recommended action", "<i>Remarks"])


def fan(path, lines):
    """All lead to one effect. The last line alone has the highest RPN."""
    rows = [
        (f"N{n}", f"Part {n % 40}", f"Mode {n // 3}", "Fire", 9, f"Cause {n}", 2, 2 + n % 3)
        for n in range(lines - 1)
    ]
    return write(path, [*rows, ("Worst", "Lid", "Melts", "Fire", 9, "Heat", 9, 9)])


def ladder(folder, levels):
    """One chain from `Failure {levels}` up to `Fire`, on two sheets by turns."""
    rows = [
        (
            f"N{n}",
            "Part",
            f"Failure {n}",
            *(("", "") if n else ("Fire", 9)),
            f"Failure {n + 1}",
            2,
            2,
        )
        for n in range(levels)
    ]
    return [write(folder / f"{side}.csv", rows[side::2]) for side in (0, 1)]
