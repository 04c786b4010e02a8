"""The values of one line and of one action, whether they were imported or typed."""

from typing import Literal

import msgspec


class Record(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """An immutable value. Change one with `msgspec.structs.replace`; never mutate its dicts."""


class LineValues(Record, frozen=True):
    """A row's cells, typed. Texts are as written; joins and inherited figures are not here."""

    mode: str
    label: str | None = None
    item_path: tuple[str, ...] = ()
    function: str | None = None
    effect: str | None = None
    """The effect that `severity` rates: the end effect, else the highest one that is named."""
    cause: str | None = None
    severity: int | None = None
    occurrence: int | None = None
    detection: int | None = None
    prevention_control: str | None = None
    detection_control: str | None = None
    other_effects: tuple[tuple[str, int | None], ...] = ()
    """Additional end effects, each with its severity."""
    next_effect: str | None = None
    local_effect: str | None = None
    classification: str | None = None
    """The special-characteristic mark."""
    rpn: float | None = None
    """As the sheet gave it, to be checked. Ours is always computed, as is `ap`."""
    ap: str | None = None
    no_action_reason: str | None = None
    revised_severity: int | None = None
    revised_occurrence: int | None = None
    revised_detection: int | None = None

    # The neighbouring levels of the AIAG & VDA form. Its next higher element is in `item_path`.
    higher_function: str | None = None
    lower_item: str | None = None
    lower_function: str | None = None

    # MIL-STD-1629A. Rates are per million hours, ratios and probabilities are fractions.
    severity_class: str | None = None
    failure_rate: float | None = None
    mode_ratio: float | None = None
    effect_probability: float | None = None
    hours: float | None = None
    mission_phase: str | None = None
    probability_level: str | None = None
    compensating_provision: str | None = None
    revised_severity_class: str | None = None
    revised_failure_rate: float | None = None
    revised_mode_ratio: float | None = None
    revised_effect_probability: float | None = None
    revised_hours: float | None = None
    revised_probability_level: str | None = None

    # Costs, in one currency per project.
    internal_cost: float | None = None
    external_cost: float | None = None
    casualty_cost: float | None = None
    casualty_probability: float | None = None
    action_cost: float | None = None

    # Data from which an occurrence can be rated.
    failures: float | None = None
    parts: float | None = None
    cpk: float | None = None
    days_between: float | None = None

    test_weight: float | None = None
    """Weighs the line in the list of functions that must be tested."""
    extra: dict[str, str] = msgspec.field(default_factory=dict)
    """The filled cells of columns that we do not know, by header."""


ActionStatus = Literal["open", "in-progress", "done", "dropped"]


class ActionValues(Record, frozen=True):
    """What is said of one recommended action."""

    text: str | None = None
    kind: Literal["prevention", "detection", "correction"] | None = None
    owner: str | None = None
    due: str | None = None
    """An ISO date where the cell was certainly a date, else the cell's own words."""
    status: ActionStatus = "open"
    status_text: str | None = None
    """The sheet's own word for the status."""
    evidence: str | None = None
    """What was done, and where that is shown."""
    closed: str | None = None
    """The completion date, written like `due`."""
