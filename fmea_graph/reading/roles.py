"""The roles that a column can have. `--map` and form files use these names."""

from fmea_graph.model.fields import fields_holding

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
OF_ACTIONS = (*ACTIONS, *ACTION_DETAILS)
PRODUCTS = ("rpn", "revised_rpn")
CLASSES = ("severity_class", "probability_level")
CHOICES = fields_holding("choice")
QUANTITIES = (*(name for name in fields_holding("number") if name != "rpn"), "mtbf", "revised_mtbf")
TEXTS = fields_holding("name", "text")
ROLES = (
    *("item", *TEXTS, *RATINGS, *REVISED_RATINGS, *PRODUCTS, "revised_ap"),
    *(*OF_ACTIONS, *CHOICES, *QUANTITIES, "extra"),
)
REVISABLE = tuple(role for role in ROLES if f"revised_{role}" in ROLES)
REPEATABLE = ("item", *ACTIONS, "extra")
"""The roles that several columns can have."""

LEVELS = ("system", "subsystem", "item", "subitem")
"""What a vocabulary calls the columns of an item tree, from the top. Each is read as `item`."""


def first_role(role: str) -> str:
    """`severity` for `revised_severity`."""
    return role.removeprefix("revised_")
