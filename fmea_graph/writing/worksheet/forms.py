"""The columns of each form. Whatever else the lines hold gets a column too, so nothing is lost."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from fmea_graph.model.exchange.cells import TITLES, levels, title_of

Form = Literal["aiag-vda", "aiag4", "mil-std-1629a"]


class Heading(NamedTuple):
    field: str
    title: str
    group: str = ""


_Spec = tuple[str, ...]
"""A field, then its header, then its header in a process FMEA. `?` marks one that is left out
when no line fills it."""

_EFFECTS: list[_Spec] = [("?local_effect",), ("?next_effect",)]
_REVISED: list[_Spec] = [(f"revised_{name}",) for name in ("severity", "occurrence", "detection")]

_AIAG4: dict[str, list[_Spec]] = {
    "Analysis": [
        ("label",),
        ("item.0", "Item", "Process Step"),
        ("?higher_function",),
        ("function", "Function / Requirement"),
        ("mode", "Potential Failure Mode"),
        *_EFFECTS,
        ("effect", "Potential Effect(s) of Failure"),
        ("?other_effects",),
        ("severity",),
        ("?severity_from",),
        ("classification",),
        ("?lower_item",),
        ("?lower_function",),
        ("cause", "Potential Cause(s) of Failure"),
    ],
    "Current Design": [
        (
            "prevention_control",
            *(f"Current {k} Controls Prevention" for k in ("Design", "Process")),
        ),
        ("occurrence",),
        ("detection_control", *(f"Current {k} Controls Detection" for k in ("Design", "Process"))),
        ("detection",),
        ("rpn",),
        ("ap",),
    ],
    "Recommendations": [
        ("action.text",),
        ("?action.kind",),
        ("action.owner", "Responsibility"),
        ("action.due", "Target Completion Date"),
        ("action.status",),
        ("?no_action_reason",),
    ],
    "Action Results": [
        ("action.evidence", "Actions Taken"),
        ("action.closed",),
        *_REVISED,
        ("revised_rpn",),
        ("revised_ap",),
    ],
}

_AIAG_VDA: dict[str, list[_Spec]] = {
    "Structure Analysis (Step 2)": [
        ("label",),
        (
            "item.1",
            "1. Next Higher Level",
            "1. Process Item System, Subsystem, Part Element or Name of Process",
        ),
        ("item.0", "2. Focus Element", "2. Process Step Station No. and Name of Focus Element"),
        ("lower_item", TITLES["lower_item"], "3. Process Work Element 4M Type"),
    ],
    "Function Analysis (Step 3)": [
        (
            "higher_function",
            TITLES["higher_function"],
            "1. Function of the Process Item Function of System, Subsystem, Part Element "
            "or Process",
        ),
        (
            "function",
            "2. Focus Element Function and Requirement",
            "2. Function of the Process Step and Product Characteristic",
        ),
        (
            "lower_function",
            TITLES["lower_function"],
            "3. Function of the Process Work Element and Process Characteristic",
        ),
    ],
    "Failure Analysis (Step 4)": [
        *_EFFECTS,
        ("effect", "1. Failure Effects (FE) to the Next Higher Level Element and/or End User"),
        ("?other_effects",),
        ("severity", "Severity (S) of FE"),
        ("?severity_from",),
        (
            "mode",
            *(f"2. Failure Mode (FM) of the {of}" for of in ("Focus Element", "Process Step")),
        ),
        (
            "cause",
            "3. Failure Cause (FC) of the Next Lower Element or Characteristic",
            "3. Failure Cause (FC) of the Work Element",
        ),
    ],
    "Risk Analysis (Step 5)": [
        ("prevention_control", "Current Prevention Control (PC) of FC"),
        ("occurrence", "Occurrence (O) of FC"),
        ("detection_control", "Current Detection Controls (DC) of FC or FM"),
        ("detection", "Detection (D) of FC/FM"),
        ("ap", "DFMEA AP", "PFMEA AP"),
        ("rpn",),
        ("classification", "Special Characteristics"),
    ],
    "Optimization (Step 6)": [
        ("action.prevention", "DFMEA Preventive Action", "Prevention Action"),
        ("action.detection", "DFMEA Detection Action", "Detection Action"),
        ("action.owner", "Responsible Person's Name"),
        ("action.due", "Target Completion Date"),
        ("action.status",),
        ("action.evidence", "Action Taken with Pointer to Evidence"),
        ("action.closed",),
        ("?no_action_reason",),
        *_REVISED,
        ("revised_ap",),
        ("revised_rpn",),
    ],
}

_MIL: dict[str, list[_Spec]] = {
    "Identification": [
        ("label", "Identification Number"),
        ("item.0", "Item/Functional Identification (Nomenclature)"),
        ("function",),
        ("mode",),
        ("cause", "Failure Cause"),
        ("mission_phase", "Mission Phase / Operational Mode"),
    ],
    "Failure Effects": [
        ("local_effect", "Local Effects"),
        ("next_effect", "Next Higher Level Effects"),
        ("effect", "End Effects"),
        ("?other_effects",),
    ],
    "Provisions": [
        ("detection_control", "Failure Detection Method"),
        ("compensating_provision",),
        ("severity_class",),
    ],
    "Criticality Analysis": [
        ("?probability_level",),
        ("?effect_probability", "Failure Effect Probability (β)"),
        ("?mode_ratio", "Failure Mode Ratio (α)"),
        ("?failure_rate",),
        ("?hours",),
        ("?criticality",),
    ],
}

_CSV: dict[str, list[_Spec]] = {
    "": [
        (field,) if always else (f"?{field}",)
        for field in TITLES
        if field not in ("item.1", "item.2")
        for always in [
            field in ("label", "item.0", "function", "mode", "effect", "severity", "cause")
            or field in ("prevention_control", "occurrence", "detection_control", "detection")
            or field in ("rpn", "ap", "action.text", "action.owner", "action.due", "action.status")
        ]
    ]
}

_FORMS = {"aiag4": _AIAG4, "aiag-vda": _AIAG_VDA, "mil-std-1629a": _MIL, None: _CSV}
_RATINGS = ("severity", "occurrence", "detection")


def form_title(form: Form, kind: str) -> str:
    word = "Process" if kind == "process" else "Design"
    return {
        "aiag4": f"Potential Failure Mode and Effects Analysis ({word} FMEA)",
        "aiag-vda": f"{word} Failure Mode and Effects Analysis ({word} FMEA)",
        "mil-std-1629a": "Failure Mode, Effects and Criticality Analysis (MIL-STD-1629A)",
    }[form]


def headings(
    form: Form | None, kind: str, used: Collection[str], own: Sequence[str]
) -> list[Heading]:
    """`used` are the fields that some line fills, `own` the columns that we do not know.

    No form: the plain table of a CSV file.
    """
    process, found = kind == "process", []
    for group, specs in _FORMS[form].items():
        for field, *titles in specs:
            if not field.startswith("?") or field[1:] in used:
                name = field.removeprefix("?")
                title = titles[-1 if process else 0] if titles else TITLES[name]
                found.append(
                    Heading(
                        name, title, group.replace("Design", "Process" if process else "Design")
                    )
                )
    placed = {heading.field for heading in found}
    top = next(at for at, heading in enumerate(found) if heading.field.startswith("item."))
    above = [field for field in levels(used) if field not in placed]
    found[top:top] = [Heading(field, title_of(field), found[top].group) for field in above]
    placed.update(above, ["action.text", "action.kind"] if "action.prevention" in placed else [])
    rest = [field for field in TITLES if field in used and field not in placed]
    # A formula needs the cells that it multiplies.
    if "revised_rpn" in rest:
        rest = [f for f in TITLES if f in rest or (f in _RATINGS and f not in placed)]
    found += [Heading(field, TITLES[field], "Further Data") for field in rest]
    taken = {heading.title.casefold() for heading in found}
    for name in dict.fromkeys([*own, "Remarks"] if form == "mil-std-1629a" else own):
        title = title_of(f"extra.{name}")
        title = f"Own: {title}" if title.casefold() in taken else title
        found.append(Heading(f"extra.{name}", title, "Further Data"))
    return found
