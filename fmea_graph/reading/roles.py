"""What a column can be taken for. These are the names that `--map` and form files use."""

RATINGS = ("severity", "occurrence", "detection")
LETTERS = dict(zip("sod", RATINGS, strict=True))
"""The letters that mean the same in every language."""
REVISED_RATINGS = tuple(f"revised_{role}" for role in RATINGS)
EFFECTS = ("effect", "next_effect", "local_effect")
CONTROLS = ("prevention_control", "detection_control", "compensating_provision")
ACTIONS = {
    "action": None,
    "prevention_action": "prevention",
    "detection_action": "detection",
    "correction_action": "correction",
}
ACTION_DETAILS = ("owner", "due", "owner_due", "status", "evidence", "closed")
PRODUCTS = ("rpn", "revised_rpn")
CLASSES = ("severity_class", "probability_level")
_CRITICALITY = ("failure_rate", "mtbf", "mode_ratio", "effect_probability", "hours")
QUANTITIES = (
    *_CRITICALITY,
    *(f"revised_{role}" for role in _CRITICALITY),
    *("internal_cost", "external_cost", "casualty_cost", "casualty_probability", "action_cost"),
    *("failures", "parts", "cpk", "days_between", "test_weight"),
)
TEXTS = (
    *("label", "function", "mode", *EFFECTS, "cause", *CONTROLS, "classification", "ap"),
    *("no_action_reason", "higher_function", "lower_item", "lower_function", "mission_phase"),
)
REVISABLE = (*RATINGS, "rpn", "ap", *CLASSES, *_CRITICALITY)
ROLES = (
    *("item", *TEXTS, *RATINGS, *REVISED_RATINGS, *PRODUCTS, "revised_ap"),
    *(*ACTIONS, *ACTION_DETAILS, *CLASSES, *(f"revised_{role}" for role in CLASSES)),
    *(*QUANTITIES, "extra"),
)
REPEATABLE = ("item", *ACTIONS, "extra")
"""The roles that several columns can have."""

LEVELS = ("system", "subsystem", "item", "subitem")
"""What a vocabulary calls the columns of an item tree, from the top. Each is read as `item`."""
"""`end_effect` outranks a plain `effect`; `control` is either kind of control."""


def first_role(role: str) -> str:
    """`severity` for `revised_severity`."""
    return role.removeprefix("revised_")
