"""Each field of a line, declared once: its title, what it may hold, and where it goes.

The roles of columns, the checks of typed and imported values, the flags of `set`, the columns of
exports and what passes to a catalogue all follow from `FIELDS`. `LineValues` is the typed record.
"""

import math
from typing import Literal, NamedTuple

from fmea_graph.model.profile import Profile


class Holds(NamedTuple):
    """What a field may hold. `parts` is several values, which their own code checks."""

    kind: Literal["text", "name", "rating", "number", "choice", "parts"]
    choices: tuple[str, ...] = ()
    signed: bool = False
    fraction: bool = False
    typed_above_zero: bool = False


TEXT, NAME, RATING, PARTS = Holds("text"), Holds("name"), Holds("rating"), Holds("parts")
AMOUNT = Holds("number")
FRACTION = Holds("number", fraction=True)
SIGNED = Holds("number", signed=True)
DIVISOR = Holds("number", typed_above_zero=True)


def one_of(*choices: str) -> Holds:
    return Holds("choice", choices)


class Field(NamedTuple):
    name: str
    title: str
    """The header of its column in an export. It never changes, since exports are read by it."""
    holds: Holds = TEXT
    in_catalog: bool = True
    """It passes between a catalogue and its copies."""
    is_also_computed: bool = False
    """We work out a figure of the same name, so users know this one as `stated_NAME`."""

    @property
    def public(self) -> str:
        return f"stated_{self.name}" if self.is_also_computed else self.name

    def problem(self, value: object, profile: Profile) -> str | None:
        """Why a file cannot give it this value."""
        holds = self.holds
        if holds.kind == "rating" and value not in profile.values(self.name):
            return "is not a whole number from {} to {}".format(*profile.limits(self.name))
        if holds.choices and value not in holds.choices:
            return f"is not one of {', '.join(holds.choices)}"
        if holds.kind == "number" and isinstance(value, float):
            # A sheet's own RPN is only compared with ours, however wrong it is.
            if not math.isfinite(value) or (value < 0 and not (holds.signed or self.name == "rpn")):
                return "is not a figure of 0 or more"
            if holds.fraction and value > 1:
                return "is not a fraction from 0 to 1"
        return None


def _revised(*fields: Field) -> list[Field]:
    """The same figures after the actions, which are one team's own."""
    return [Field(f"revised_{f.name}", f"Revised {f.title}", f.holds, False) for f in fields]


_SEVERITY = Field("severity", "Severity", RATING, is_also_computed=True)
_OCCURRENCE = Field("occurrence", "Occurrence", RATING)
_DETECTION = Field("detection", "Detection", RATING)
_CRITICALITY = (
    Field("severity_class", "Severity Class", one_of("I", "II", "III", "IV")),
    Field("probability_level", "Probability Level", one_of("A", "B", "C", "D", "E")),
    Field("effect_probability", "Failure Effect Probability", FRACTION),
    Field("mode_ratio", "Failure Mode Ratio", FRACTION),
    Field("failure_rate", "Failure Rate (FPMH)", AMOUNT),
    Field("hours", "Operating Time (h)", AMOUNT),
)
_DECLARED = (
    Field("label", "No.", NAME, in_catalog=False),
    Field("item_path", "", PARTS, in_catalog=False),
    Field("higher_function", "1. Next Higher Level Function and Requirement"),
    Field("function", "Function"),
    Field("mode", "Failure Mode"),
    Field("local_effect", "Local Effect"),
    Field("next_effect", "Next Higher Level Effect"),
    Field("effect", "End Effect"),
    Field("other_effects", "Also Leads To", PARTS),
    _SEVERITY,
    Field("classification", "Classification"),
    Field("lower_item", "3. Next Lower Level or Characteristic Type"),
    Field("lower_function", "3. Next Lower Level Function and Requirement or Characteristic"),
    Field("cause", "Cause"),
    Field("prevention_control", "Prevention Control"),
    _OCCURRENCE,
    Field("detection_control", "Detection Control"),
    _DETECTION,
    Field("rpn", "RPN", AMOUNT, in_catalog=False, is_also_computed=True),
    Field("ap", "AP", in_catalog=False, is_also_computed=True),
    Field("no_action_reason", "Reason for No Action", in_catalog=False),
    *_revised(_SEVERITY, _OCCURRENCE, _DETECTION),
    Field("mission_phase", "Mission Phase"),
    Field("compensating_provision", "Compensating Provisions"),
    *_CRITICALITY,
    *_revised(*_CRITICALITY),
    Field("internal_cost", "Internal Failure Cost", AMOUNT),
    Field("external_cost", "External Failure Cost", AMOUNT),
    Field("casualty_cost", "Casualty Cost", AMOUNT),
    Field("casualty_probability", "Casualty Probability", FRACTION),
    Field("action_cost", "Action Cost", AMOUNT),
    Field("failures", "Number of Failures", AMOUNT),
    Field("parts", "Number of Parts", DIVISOR),
    Field("cpk", "Cpk", SIGNED),
    Field("days_between", "Days Between Failures", DIVISOR),
    Field("test_weight", "Test Weight", AMOUNT),
    Field("extra", "", PARTS),
)
FIELDS = {field.name: field for field in _DECLARED}
"""In the order of an export's columns."""
PUBLIC_NAMES = {field.name: field.public for field in _DECLARED if field.is_also_computed}


def fields_holding(*kinds: str) -> tuple[str, ...]:
    return tuple(field.name for field in _DECLARED if field.holds.kind in kinds)
