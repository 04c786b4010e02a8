"""What the workbench calls the API's keys, and the command line's flags."""

import re

_TITLES = {
    "mode": "Failure mode",
    "label": "Line",
    "ap": "AP",
    "rpn": "RPN",
    "rpn_removed": "RPN removed",
    "high_removed": "High-priority lines removed",
    "erpn": "ERPN",
    "rf": "RF",
    "k": "k",
    "k_s": "K_S",
    "k_o": "K_O",
    "k_d": "K_D",
    "firmness": "Firmness (0 to 1)",
    "cpk": "Cpk",
    "mtbf": "MTBF",
    "catalog": "Catalogue",
    "extra": "Kept as text",
    "next_effect": "Next-higher effect",
    "no_action_reason": "Reason for no action",
    "owner_due": "Owner and due date",
    "needs_fmea": "Needs a full FMEA",
    **{key: key.upper() for key in ("po", "pd", "si", "se", "sc", "poc")},
}
_CONTROLS = (
    (r"--skip-bad-rows", "“Leave out bad rows”"),
    (r"--no-continue", "Unticking “Continue blank causes and effects”"),
    (r'--sheet(?: "[^"]*")?', "“Sheets”"),
    (r'(?: ?--map(?: "[^"]*"| \w+=\w*)?)+', " “Read as”"),
    (r'--scale "(\w+)=([^"]*)"', r"\2 under “Scale of \1”"),
    (r"--scale (\w+)=(\S*[^\s.,;)])", r"\2 under “Scale of \1”"),
    (r"--encoding cp1252", "cp1252"),
    (r"--encoding", "“Encoding”"),
    (r"--decimal(?: \. or --decimal ,)?", "“Decimal mark”"),
    (r"--header-row", "“Header row”"),
    (r"another --name", "another name"),
    (r" See --name\.", ""),
    (r"--replaces", "“Replaces the file”"),
    (r"--prefer file or --prefer local", "“Where both changed”"),
    (r"with `fmea action close`", "under “Actions”"),
    (r"with `fmea action none`", "in the column “Reason for no action”"),
    (r"with `fmea catalog status`", "under “Catalogues”"),
    (r"`fmea undo`", "“Undo” in the history"),
    (r"[`']?fmea design import(?: FILE)?[`']?", "“Import” under Correlation and RF"),
    (r" See `fmea [a-z ]+--help`\.", ""),
)


def title(key: str) -> str:
    if key.startswith("extra."):
        return key.removeprefix("extra.")
    for prefix in ("revised_", "stated_", "rank_"):
        if key.startswith(prefix):
            rest = title(key.removeprefix(prefix))
            lead = "By" if prefix == "rank_" else prefix[:-1].capitalize()
            return f"{lead} {rest if rest.isupper() else rest.lower()}"
    return _TITLES.get(key) or key.replace("_", " ").capitalize()


def plain(message: str) -> str:
    """Names the page's control where a message names a flag."""
    for flag, control in _CONTROLS:
        message = re.sub(flag, control, message)
    return message.replace("( “", "(“")
