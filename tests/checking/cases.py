"""For each rule, small analyses that break it, with the lines that must be reported."""

from pathlib import Path
from typing import NamedTuple

HEAD = "No,Item,Function,Failure mode,Effect,Severity,Cause,Occurrence,Detection"
LEAK = "A,Seal,Hold oil,Leaks,Oil loss,6,Wear,3,7"


def sheet(*rows, more=""):
    return "\n".join([HEAD + more, *rows]) + "\n"


class Case(NamedTuple):
    code: str
    lines: list
    says: str
    steps: list
    """A file's name with its text is written and imported; any other step is a command."""


def one(*rows, more=""):
    return [("a.csv", sheet(*rows, more=more))]


def build(fmea, steps):
    for step in steps:
        if step[0].endswith(".csv"):
            Path(step[0]).write_text(step[1], encoding="utf-8")
            step = ("import", step[0], "-p", "p")
        result = fmea(*step)
        assert result.exit_code == 0, result.output


UPPER = ("up.csv", sheet("U,Pump,Deliver oil,No flow,Engine seizes,9,Shaft breaks,2,6"))
RATES = "Item,Failure mode,Severity class,Item failure rate (FPMH),Failure mode ratio (%),"
RATES += "Failure effect probability,Operating time (h)\n"
ACTION = ",Recommended action,Target date"
COPIED = [
    *one(LEAK),
    ("catalog", "publish", "parts", "--from", "p"),
    ("catalog", "use", "parts", "-p", "q"),
    ("remove", "project", "p", "--yes"),
    ("set", "project", "-p", "q", "--name", "p"),
]
PUBLISHED = "line-2-1"


def lower(row):
    return [UPPER, ("low.csv", sheet(row))]


CASES = {
    "two severities": Case(
        "two-severities",
        ["B"],
        "'Oil loss' is rated 6 (A), 5 (C) and 4 (B)",
        one(
            LEAK, "B,Seal,Hold oil,Tears,oil loss.,4,Heat,2,7", "C,Seal,Hold,Slips,Oil loss,5,X,2,7"
        ),
    ),
    "a typo in a short word": Case(
        "likely-link",
        ["U"],
        "reads like the mode 'Shaft turns to slowly'",
        [
            ("up.csv", sheet("U,Pump,Deliver oil,No flow,Fire,9,Shaft turns too slowly,2,6")),
            ("low.csv", sheet("B,Shaft,Turn,Shaft turns to slowly,No flow,,Drag,2,6")),
        ],
    ),
    "off the scale": Case(
        "off-scale",
        ["L1"],
        "Severity 9 is off the scale of 1 to 5",
        [
            *(("profile", "set", "1-5", "-p", project) for project in "pq"),
            ("add", "line", "Leaks", "-p", "p"),
            ("add", "line", "Runs dry", "-p", "q", "--effect", "Fire", "--severity", 5),
            ("link", "Leaks", "Runs dry", "-p", "p", "--to-project", "q"),
            ("profile", "set", "design", "-p", "q"),
            ("set", "Fire", "-p", "q", "--severity", 9),
        ],
    ),
    "wrong RPN": Case(
        "wrong-rpn",
        ["A"],
        "States RPN 120, but S 6, O 3, D 7 give 126",
        one(LEAK + ",120", "B,Seal,Hold oil,Tears,Mess,2,Heat,2,7,28", more=",RPN"),
    ),
    "wrong AP": Case(
        "wrong-ap",
        ["A"],
        "States AP H, but S 6, O 3, D 7 give L",
        one(LEAK + ",H", "B,Seal,Hold oil,Tears,Mess,2,Heat,2,7,L", more=",AP"),
    ),
    "high without action": Case(
        "no-action",
        ["B", "D"],
        "AP H, RPN 504",
        [
            *one(
                "A,Seal,Hold oil,Leaks,Fire,9,Wear,8,7,Use carbide",
                "B,Seal,Hold oil,Leaks,Fire,9,Heat,8,7,None",
                "C,Seal,Hold oil,Leaks,Fire,9,Sand,8,7,",
                "D,Seal,Hold oil,Leaks,Fire,9,Salt,8,7,Coat it",
                more=",Recommended action",
            ),
            ("action", "none", "C", "Accepted by the customer"),
            ("action", "set", "D", "--status", "dropped"),
        ],
    ),
    "conflict in a cell": Case(
        "import-conflict",
        ["A"],
        "The occurrence is 5 in the project and 4 in its sheet",
        [*one(LEAK), ("set", "A", "--occurrence", 5), *one(LEAK.replace(",3,", ",4,"))],
    ),
    "conflict over an effect": Case(
        "import-conflict",
        ["A"],
        "rated 8 in the project, and its sheet has since gone from 6 to 5",
        [*one(LEAK), ("set", "A", "--severity", 8), *one(LEAK.replace(",6,", ",5,"))],
    ),
    "conflict in an action": Case(
        "import-conflict",
        ["A"],
        "of action A1 is '2090-02-01' in the project and '2090-03-01' in its sheet",
        [
            *one(LEAK + ",Coat it,2090-01-01", more=ACTION),
            ("action", "set", "A1", "--due", "2090-02-01"),
            *one(LEAK + ",Coat it,2090-03-01", more=ACTION),
        ],
    ),
    "conflict over a dropped row": Case(
        "import-conflict",
        ["B"],
        "no longer has the row",
        [
            *one(LEAK, "B,Lid,Close,Bent,Noise,2,Drop,2,7"),
            ("set", "B", "--occurrence", 5),
            *one(LEAK),
        ],
    ),
    "states less than it inherits": Case(
        "stated-severity",
        ["B"],
        "States severity 5, but inherits 9 from 'Engine seizes'",
        lower("B,Shaft,Turn,Shaft breaks,No flow,5,Fatigue,2,7"),
    ),
    "states more than the level above": Case(
        "stated-severity",
        ["B"],
        "Is rated 10, but the level above it has only 9 (U)",
        lower("B,Shaft,Turn,Shaft breaks,No flow,10,Fatigue,2,7"),
    ),
    "names a worse effect than the level above": Case(
        "stated-severity",
        ["B"],
        "Is rated 10",
        lower("B,Shaft,Turn,Shaft breaks,Fire,10,Fatigue,2,7"),
    ),
    "below the worst effect": Case(
        "below-worst-effect",
        ["A"],
        "Has severity 6, but its mode 'Leaks' reaches 8 on B",
        one(LEAK, "B,Seal,Hold oil,Leaks,Fire,8,Heat,2,7"),
    ),
    "effect not reached": Case(
        "unreached-effect",
        ["B"],
        "'Noise', which its chain through U does not reach",
        lower("B,Shaft,Turn,Shaft breaks,Noise,3,Fatigue,2,7"),
    ),
    "rarer than its cause": Case(
        "rarer-than-cause",
        ["U"],
        "Has occurrence 2, but B beneath it has 3",
        lower("B,Shaft,Turn,Shaft breaks,,,Fatigue,3,7"),
    ),
    "loop of causes": Case(
        "loop", ["U"], "runs through U and B", lower("B,Shaft,Turn,Shaft breaks,,,No flow,2,7")
    ),
    "loop of effects": Case(
        "loop",
        ["A"],
        "runs through A and B",
        [
            ("a.csv", sheet("A,Fan,Cool,Stalls,Overheats,5,Dust,2,7")),
            ("b.csv", sheet("B,Motor,Turn,Overheats,Stalls,5,Load,2,7")),
        ],
    ),
    "ambiguous cause": Case(
        "ambiguous-join",
        ["U"],
        "that of 'Shaft' (B) and that of 'Axle' (C)",
        lower("B,Shaft,Turn,Shaft breaks,,,Fatigue,2,7\nC,Axle,Turn,Shaft breaks,,,Rust,2,7"),
    ),
    "ambiguous effect": Case(
        "ambiguous-join",
        ["C"],
        "The effect 'Leaks' fits several modes",
        [
            *one(LEAK, "B,Lid,Close,Leaks,Mess,2,Drop,2,7"),
            ("b.csv", sheet("C,Lip,Wipe,Hardens,Leaks,4,Age,2,7")),
        ],
    ),
    "next-higher effect": Case(
        "missing-upper-mode",
        ["L1"],
        "'Lid won't $close' is no failure mode of 'Pump' yet",
        [
            ("add", "project", "p"),
            ("add", "line", "Leaks", "--item", "Pump / Seal", "--next-effect", "Lid won't $close"),
        ],
    ),
    "item with lines and no function": Case(
        "no-function", ["A"], "'Seal' has no function", one("A,Seal,,Leaks,Oil loss,6,Wear,3,7")
    ),
    "item with nothing": Case(
        "no-function", [None], "'Lid' has no", [*one(LEAK), ("add", "item", "Pump / Lid")]
    ),
    "function without failure": Case(
        "no-failure",
        [None],
        "The function 'Keep \"dirt\" out' of 'Seal'",
        [*one(LEAK), ("add", "function", 'Keep "dirt" out', "--item", "Seal")],
    ),
    "no effect": Case("no-effect", ["B"], "'Bent'", one(LEAK, "B,Lid,Close,Bent,,,Drop,2,7")),
    "no cause": Case("no-cause", ["B"], "'Bent'", one(LEAK, "B,Lid,Close,Bent,Noise,2,,2,7")),
    "no rating": Case(
        "no-rating",
        ["B"],
        "Has no occurrence or detection",
        one(LEAK, "B,Lid,Close,Bent,Noise,2,Drop,,"),
    ),
    "no control": Case(
        "no-control",
        ["B", "C"],
        "Has detection 5, but its control is 'None'",
        one(
            "A,Seal,Hold oil,Leaks,Oil loss,6,Wear,3,6,",
            "B,Seal,Hold oil,Leaks,Oil loss,6,Heat,3,5,None",
            "C,Seal,Hold oil,Leaks,Oil loss,6,Sand,3,1,",
            "D,Seal,Hold oil,Leaks,Oil loss,6,Salt,3,1,Leak test",
            more=",Detection control",
        ),
    ),
    "mode ratios": Case(
        "mode-ratios",
        ["L1"],
        "The mode ratios of 'Relay' sum to 0.8",
        [("a.csv", RATES + "Relay,Open,II,5,80,1,10\nFuse,Open,II,5,100,1,10\n")],
    ),
    "effect probabilities": Case(
        "effect-probabilities",
        ["L2"],
        "sum to 0.5",
        [("a.csv", RATES + "Relay,Open,II,5,60,1,10\nRelay,Short,II,5,40,0.5,10\n")],
    ),
    "repeated row": Case(
        "repeated-row",
        ["B"],
        "of A, with other ratings",
        one(
            LEAK,
            "B,Seal,Hold oil,LEAKS,Oil loss,6,wear,4,7",
            "C,Lid,Hold,Leaks,Oil loss,6,Wear,3,7",
        ),
    ),
    "overdue": Case(
        "overdue-action",
        ["A"],
        "'Coat it' was due on 2001-01-01",
        one(
            LEAK + ",Coat it,2001-01-01",
            "B,Lid,Shut,Bent,Noise,2,Drop,2,7,Rib,2090-01-01",
            more=ACTION,
        ),
    ),
    "revised without action": Case(
        "revised-without-action",
        ["A"],
        "occurrence from 3 to 1",
        [*one(LEAK), ("set", "A", "--revised-occurrence", 1)],
    ),
    "outdated copy": Case(
        "outdated-copy",
        ["A"],
        "occurrence 3 → 5",
        [*COPIED, ("set", PUBLISHED, "-p", "parts", "--occurrence", 5)],
    ),
    "copy in conflict": Case(
        "outdated-copy",
        ["A"],
        "have both changed it",
        [
            *COPIED,
            ("set", PUBLISHED, "-p", "parts", "--occurrence", 5),
            ("set", "line-3-1", "-p", "p", "--occurrence", 4),
            ("catalog", "update", "-p", "p"),
        ],
    ),
    "cause is a mode of the same sheet": Case(
        "likely-link",
        ["A"],
        "The cause 'Wear' reads like the mode 'Wear' of 'Lip' (B)",
        one(LEAK, "B,Lip,Wipe,Wear,,,Sand,2,7"),
    ),
    "cause is a mode in other words": Case(
        "likely-link", ["U"], "'Shafts break'", lower("B,Shaft,Turn,Shafts break,,,Fatigue,2,7")
    ),
    "effect is a mode of the same sheet": Case(
        "likely-link", ["B"], "The effect 'Leaks'", one(LEAK, "B,Lip,Wipe,Hardens,Leaks,4,Age,2,7")
    ),
    "near-duplicate": Case(
        "near-duplicate",
        ["C"],
        "'Lip is worn' reads like 'Worn lip' (A)",
        one(
            "A,Seal,Hold oil,Leaks,Oil loss,6,Worn lip,3,7",
            "B,Seal,Hold oil,Drags,Heat,3,Worn lip,3,7",
            "C,Lid,Close,Leaking,Mess,2,Lip is worn,3,7",
        ),
    ),
}
