"""The workbench's own words: the titles of the API's keys, and the remedies of messages."""

from collections.abc import Iterable

from fmea_graph.model.errors import FmeaError, Problem, text_of
from fmea_graph.model.messages import Remedy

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
REMEDIES = {
    Remedy.SKIP_BAD_ROWS: "“Leave out bad rows” imports the other rows.",
    Remedy.KEEP_BLANKS: "To turn that off, untick “Continue blank causes and effects”.",
    Remedy.NAME_ENCODING: "Enter the file's “Encoding”, such as cp1252 or shift_jis.",
    Remedy.CHECK_ENCODING: "If letters look wrong, enter the file's “Encoding”.",
    Remedy.NAME_DECIMAL_MARK: "Say which under “Decimal mark”.",
    Remedy.PICK_SHEET: "Pick one under “Sheets”.",
    Remedy.NAME_SHEETS: "Pick the sheets to read under “Sheets”.",
    Remedy.READ_SHEET: "To read it, pick '{sheet}' under “Sheets”.",
    Remedy.PICK_NEWER_SHEET: "If one is an older revision, pick only the other under “Sheets”.",
    Remedy.MAP_MODE: "If this is an FMEA, set “Read as” of one column to “Failure mode”.",
    Remedy.MAP_COLUMN: "To read '{header}' as the {role}, set its “Read as”.",
    Remedy.MAP_RATINGS: "Say which is which under “Read as”.",
    Remedy.MAP_UNREAD_RATING: "If {headers} is a rating, say so under “Read as”.",
    Remedy.MAP_RATER: "Under “Read as”, set one to the {role} and the others to “Kept as text”.",
    Remedy.SCALE_UNIT: "Enter it under “Scale of {kind}” ({units}), "
    "or set “Read as” to “Kept as text”.",
    Remedy.SCALE_WORDS: "Give each a rating with {example} under “Scale of {rating}”, "
    "or set “Read as” to “Kept as text”.",
    Remedy.SCALE_DIRECTION: "State it from the mildest to the worst, "
    "such as 5..1 under “Scale of {role}” (1..10 if it is not).",
    Remedy.SCALE_ZERO: "If it means unrated, enter 0:- under “Scale of {role}”.",
    Remedy.EXPORT_YAML: "Only YAML from the “Export” page can be read.",
    Remedy.IMPORT_FIRST: "Import a worksheet first.",
    Remedy.PREFER_FILE: "To take them, pick “Take the file's value” under “Where both changed”.",
    Remedy.PICK_REPLACING_SHEET: "Pick one under “Sheets”, "
    "and enter '{source}' under “Replaces the file”.",
    Remedy.IMPORT_AS_NEW_VERSION: "If it is a new version of that, enter '{source}' under "
    "“Replaces the file”. If you have imported it already, first use “Undo” under “History”.",
    Remedy.UNDO_PLAIN_IMPORT: "“Undo” under “History” removes them. "
    "To import edits, export with ids and hidden data.",
    Remedy.REVIEW_OR_UNDO: "Review them, or use “Undo” under “History”.",
    Remedy.NAME_PROJECT: "Open the project that you mean.",
    Remedy.PICK_PROJECT: "Open one of them:",
    Remedy.SET_PROFILE: "Change its “Rating scales” under “Header and settings”.",
    Remedy.SET_SHORT_SCALE: "If yours run from 1 to 5, "
    "change the “Rating scales” under “Header and settings”.",
    Remedy.MERGE: "If the two are one failure, give them the same text.",
    Remedy.LINK_ONE: "Choose one with “Link” under “Failure net”.",
    Remedy.LINK_UPWARDS: "“Link” under “Failure net” does that.",
    Remedy.UNLINK: "To remove a link, use “Unlink” under “Failure net”.",
    Remedy.OTHER_FILE_NAME: "Give another name.",
    Remedy.GET_CATALOG: "Make one with “Publish from this project”, "
    "or import a worksheet with the “Kind” of a catalogue.",
    Remedy.MAKE_CATALOG: "To make it a catalogue, change its “Kind” under “Header and settings”.",
    Remedy.USE_CATALOG: "To copy an entry into a project, find it under “Catalogues”.",
    Remedy.CHOOSE_NAME: "You can rename it under “Failure net”.",
    Remedy.NAME_COPY: "Give this copy another name.",
    Remedy.NAME_ENTRY: "Rename the item, or use that entry and publish its copy.",
    Remedy.IMPORT_CORRELATIONS: "Add one with “Import” under “Correlation and RF”.",
    Remedy.IMPORT_INFLUENCES: "Use “Import” or “Judge an influence”.",
    Remedy.ADD_NET: "“With the failure net” adds the links between failures.",
    Remedy.DAMP: "Weaken one of their influences with “Judge an influence”.",
    Remedy.LOWER_THRESHOLD: "Enter a lower “Threshold” under “Sensitivity”.",
    Remedy.SET_COSTS: "Fill the worksheet's column “Action cost”.",
    Remedy.DRAW_UPPER_LEVEL: "Pick an upper “Level”.",
    Remedy.SEE_HISTORY: "“History” shows which.",
    Remedy.REPAIR: "“Checks” lists the damage. The repair is made on the command line.",
    Remedy.SEARCH_ALL: "A dry run of the repair, on the command line, searches it.",
    Remedy.REPAIR_OR_RESTORE: "A repair on the command line may bring it back, or else a backup.",
    Remedy.ADD_ACTION_OR_REASON: "Add an action, or fill the column “Reason for no action”",
    Remedy.POSTPONE_OR_CLOSE: "Agree on a new date, or close it under “Actions”",
    Remedy.REVIEW_UPDATE: "See what an update does under “Catalogues”, then take it",
}


def title(key: str) -> str:
    if key.startswith("extra."):
        return key.removeprefix("extra.")
    for prefix in ("revised_", "stated_", "rank_"):
        if key.startswith(prefix):
            rest = title(key.removeprefix(prefix))
            lead = "By" if prefix == "rank_" else prefix[:-1].capitalize()
            return f"{lead} {rest if rest.isupper() else rest.lower()}"
    return _TITLES.get(key) or key.replace("_", " ").capitalize()


def for_page(subject: FmeaError | Problem | str) -> str:
    """An error, a problem or a note, with a remedy that names the workbench's controls."""
    return text_of(subject, REMEDIES)


def paragraph(notes: Iterable[str]) -> str:
    return " ".join(map(for_page, notes))
