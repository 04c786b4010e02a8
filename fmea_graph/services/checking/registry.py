"""The rules, in the order in which their findings are listed. Codes never change."""

from fmea_graph.services.checking import chains, duplicates, figures, follow_up, gaps, joins
from fmea_graph.services.checking import severities as severity
from fmea_graph.services.checking.conflicts import conflicts
from fmea_graph.services.checking.finding import Rule
from fmea_graph.services.checking.integrity import stored_severities, whole_links

DIRECT_EDIT = Rule("direct-edit", "error", whole_links, "Database was changed outside fmea-graph")
"""It always runs. `direct_edits.py` words its findings, which are about the whole database."""

# fmt: off
RULES = (
    DIRECT_EDIT,
    Rule("stored-severity", "error", stored_severities, "Stored severity is not the computed one"),
    Rule("two-severities", "error", severity.two_severities, "One effect has two severities"),
    Rule("off-scale", "error", figures.off_scale, "Rating is off the profile's scale"),
    Rule("wrong-rpn", "error", figures.wrong_rpns, "Stated RPN does not follow from the ratings"),
    Rule("wrong-ap", "error", figures.wrong_aps, "Stated AP does not follow from the ratings"),
    Rule("no-action", "error", follow_up.no_action, "High priority, but no action and no reason"),
    Rule("import-conflict", "error", conflicts, "The sheet and an edit disagree"),

    Rule("stated-severity", "warning", severity.stated_differs, "Stated and inherited S differ"),
    Rule("below-worst-effect", "warning", severity.below_worst, "Rated below its mode's worst"),
    Rule("unreached-effect", "warning", chains.unreached_effects, "Chain misses the named effect"),
    Rule("rarer-than-cause", "warning", chains.rarer_than_cause, "Rated rarer than its cause"),
    Rule("loop", "warning", chains.loops, "Failures cause each other"),
    Rule("ambiguous-join", "warning", joins.ambiguous_joins, "Text fits several failure modes"),
    Rule("missing-upper-mode", "warning", joins.missing_modes, "Next-higher effect is no mode yet"),
    Rule("no-function", "warning", gaps.items_without_function, "Item has no function"),
    Rule("no-failure", "warning", gaps.functions_without_failure, "Function has no failure mode"),
    Rule("no-effect", "warning", gaps.modes_without_effect, "Failure mode has no effect"),
    Rule("no-cause", "warning", gaps.modes_without_cause, "Failure mode has no cause"),
    Rule("no-rating", "warning", figures.unrated, "Root cause is not fully rated"),
    Rule("no-control", "warning", figures.no_control, "Good detection rating, but no control"),
    Rule("mode-ratios", "warning", figures.mode_ratios, "Mode ratios do not sum to 1"),
    Rule("effect-probabilities", "warning", figures.betas, "Effect probabilities do not sum to 1"),
    Rule("repeated-row", "warning", duplicates.repeated_rows, "Row is repeated"),
    Rule("overdue-action", "warning", follow_up.overdue, "Action is overdue"),
    Rule("revised-without-action", "warning", follow_up.unearned, "Improved without an action"),
    Rule("outdated-copy", "warning", follow_up.outdated_copies, "Catalogue copy is out of date"),

    Rule("likely-link", "note", joins.likely_links, "Likely link is not made"),
    Rule("near-duplicate", "note", duplicates.near_duplicates, "Two texts read alike"),
)
# fmt: on
