"""The versions of the export format. A document carries the lowest one that holds all of it.

So an older release still reads a new export, unless it would drop something: then it refuses.
"""

from typing import Any

import msgspec

from fmea_graph.model.exchange import document as d
from fmea_graph.model.origin import Copy, Joins
from fmea_graph.model.profile import Band, Profile, Rule, Scale, Thresholds
from fmea_graph.model.values import ActionValues, LineValues

# `row_shifts` is never written, and `nodes` and `last_ids` only with a key of `GenericNodes`.
_FORMAT_1: dict[type[msgspec.Struct], str] = {
    d.Document: """fmea_graph name kind header profile checks_off last_line last_action sources
        structure failures lines nodes last_ids""",
    d.GenericNodes: "",
    d.SourceEntry: """id file sheet digest extra_columns has_tree header removed returned copy
        structure row_shifts catalog parts""",
    d.PartEntry: "part interfaces contributes supports",
    d.FailureEntry: "failure rating rated_over linked influences",
    d.LineEntry: """said id source row sheet_said conflicts rating default_severity origin
        cause_link linked cut removed_tasks actions""",
    d.ActionEntry: "said id imported sheet_said conflicts",
    d.OriginEntry: "line version said joins conflicts removed catalog",
    Copy: "catalog version item entry path taken picked published_from",
    Joins: "cause linked cut",
    LineValues: """mode label item_path function effect cause severity occurrence detection
        prevention_control detection_control other_effects next_effect local_effect classification
        rpn ap no_action_reason revised_severity revised_occurrence revised_detection
        higher_function lower_item lower_function severity_class failure_rate mode_ratio
        effect_probability hours mission_phase probability_level compensating_provision
        revised_severity_class revised_failure_rate revised_mode_ratio revised_effect_probability
        revised_hours revised_probability_level internal_cost external_cost casualty_cost
        casualty_probability action_cost failures parts cpk days_between test_weight extra""",
    ActionValues: "text kind owner due status status_text evidence closed",
    Profile: """name severity_rule description scales severity occurrence detection rpn methods
        ap_levels ap_table safety_bounds categories category_by category_table matrix_zones colours
        thresholds""",
    Scale: "span descriptions",
    Rule: "level severity occurrence detection",
    Band: "name up_to",
    Thresholds: "rpn severity occurrence detection sensitivity critical_rpn",
}
_RELEASED = [_FORMAT_1]
"""For each released version, the keys that it added to each record. Add to this at a release."""


def _version(record: type[msgspec.Struct], key: str) -> int:
    added = (key in keys.get(record, "").split() for keys in _RELEASED)
    return [*added, True].index(True) + 1


_LATER = {
    record: {key: n for key in record.__struct_fields__ if (n := _version(record, key)) > 1}
    for record in _FORMAT_1
}
"""By record, the version of each key that format 1 does not have."""
FORMAT = max([len(_RELEASED), *(n for keys in _LATER.values() for n in keys.values())])
"""The highest version that this release reads."""


def lowest_format(value: Any) -> int:
    """The version that a document, or a part of one, needs."""
    if FORMAT == 1 or not isinstance(value, msgspec.Struct | tuple):
        return 1
    if isinstance(value, tuple):
        return max(map(lowest_format, value), default=1)
    later = _LATER.get(type(value))
    needed = [later.get(key, 1) for key in msgspec.to_builtins(value)] if later else []
    # A line's values hold no records, and there are very many of them.
    inner = () if isinstance(value, LineValues) else filter(None, msgspec.structs.astuple(value))
    return max([1, *needed, *map(lowest_format, inner)])
