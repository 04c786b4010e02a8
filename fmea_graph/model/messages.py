"""A message for the user: a text that says what happened, and a remedy that says what to do.

A text never names a flag, a command or a control. Each face words the remedy for itself: the
command line here, the workbench in `web/words.py`, and the report leaves it out.
"""

from collections.abc import Mapping
from enum import Enum, unique
from typing import Any, Self

import msgspec


@unique
class Remedy(Enum):
    """Each value is the wording of the command line, which Python and JSON have too."""

    # Reading a file
    SKIP_BAD_ROWS = "--skip-bad-rows imports the other rows."
    KEEP_BLANKS = "--no-continue turns that off."
    NAME_ENCODING = "Name the file's encoding with --encoding, such as cp1252 or shift_jis"
    CHECK_ENCODING = "If letters look wrong, use --encoding."
    NAME_DECIMAL_MARK = "Say which with --decimal . or --decimal ,"
    PICK_SHEET = "Pick one with --sheet"
    NAME_SHEETS = "--sheet names the sheets to read."
    READ_SHEET = 'Read it with --sheet "{sheet}"'
    PICK_NEWER_SHEET = "If one is an older revision, name the other with --sheet."
    MAP_MODE = "If this is an FMEA, name the column with --map mode=HEADER"
    MAP_COLUMN = "To read '{header}' as the {role}, use --map \"{role}={header}\"."
    MAP_RATINGS = "Say which is which with --map {first}=HEADER, and the same for {others}"
    MAP_UNREAD_RATING = "If {headers} is a rating, say so with --map {role}=HEADER."
    MAP_RATER = "Say whose rating counts with --map {role}=COLUMN --map revised_{role}="
    SCALE_UNIT = (
        "Say which with --scale {kind}=UNIT ({units}), "
        "or keep the column as text with --map {role}="
    )
    SCALE_WORDS = (
        'Give each a rating with --scale "{rating}={example}", '
        "or keep the column as text with --map {role}="
    )
    SCALE_DIRECTION = (
        "State it from the mildest to the worst, such as --scale {role}=5..1 (1..10 if it is not)"
    )
    SCALE_ZERO = "If it means unrated, say --scale {role}=0:-"
    EXPORT_YAML = "Only YAML from `fmea export` can be read"

    # Importing
    IMPORT_FIRST = "Import a worksheet first: fmea import FILE -p NAME"
    PREFER_FILE = "--prefer file takes them."
    PICK_REPLACING_SHEET = "Pick one with --sheet, and name what it replaces as '{source}'."
    IMPORT_AS_NEW_VERSION = (
        'If it is a new version of that, run `fmea undo` and import it with --replaces "{source}".'
    )
    UNDO_PLAIN_IMPORT = "`fmea undo` removes them. To import edits, export without --plain."
    REVIEW_OR_UNDO = "Review them, or run `fmea undo`."

    # Editing
    NAME_PROJECT = "Name the project with -p."
    PICK_PROJECT = "Name one with -p:"
    SET_PROFILE = "`fmea profile set` changes it."
    SET_SHORT_SCALE = "If yours run from 1 to 5, say so: fmea profile set 1-5"
    MERGE = "If the two are one failure, `fmea merge` them."
    LINK_ONE = "Choose with `fmea link`."
    LINK_UPWARDS = "`fmea link` does that."
    UNLINK = "To remove a link, use `fmea unlink`."
    OTHER_FILE_NAME = "Give another name, or --overwrite."

    # Catalogues
    GET_CATALOG = (
        "Make one with `fmea catalog publish NAME --from PROJECT` or "
        "`fmea import FILE -p NAME --kind catalog`, or load ours with `fmea catalog starter`."
    )
    MAKE_CATALOG = 'To make it a catalogue: fmea set project -p "{project}" --kind catalog'
    USE_CATALOG = "To copy an entry into a project, see `fmea catalog use --help`."
    CHOOSE_NAME = "See --name."
    NAME_COPY = "Give this copy another --name."
    NAME_ENTRY = "Publish it with another --name, or use that entry and publish its copy."

    # Analyses
    IMPORT_CORRELATIONS = "Add one: fmea design import FILE"
    IMPORT_INFLUENCES = "Give a matrix file: fmea dematel FILE"
    ADD_NET = "--net adds the failure net."
    DAMP = "Give a damping below 1, such as --damping 0.9."
    LOWER_THRESHOLD = "Set a lower threshold with --threshold or in the profile."
    SET_COSTS = "Add an 'Action cost' column, or use: fmea set LINE --action-cost N"
    DRAW_UPPER_LEVEL = "Draw an upper level with --level, or write a .csv."

    # The database
    SEE_HISTORY = "`fmea log` shows which."
    REPAIR = "`fmea check` lists the damage, and `fmea check --repair` repairs it."
    SEARCH_ALL = "`fmea check --repair --dry-run` searches it, and changes nothing."
    REPAIR_OR_RESTORE = "If `fmea check --repair` does not bring it back, only a backup has it."

    # Checks, whose remedies have no full stop
    ADD_ACTION_OR_REASON = "Add an action, or give the reason with `fmea action none`"
    POSTPONE_OR_CLOSE = "Agree on a new date, or close it with `fmea action close`"
    REVIEW_UPDATE = "See what an update does with `fmea catalog status`, then take it"


Wording = Mapping[Remedy, str]
"""A face's sentence for each remedy. A remedy that has none is left out."""

COMMAND_LINE: Wording = {remedy: remedy.value for remedy in Remedy}
NO_REMEDIES: Wording = {}


class Message(str):
    """The command line's sentence, which keeps its parts for the other faces.

    It goes wherever a string goes: into an error, a problem or a list of notes. An f-string or a
    `join` makes a plain string of it, so add words with `extended`. msgspec encodes it only
    through `to_json`.
    """

    text: str
    remedy: Remedy
    values: dict[str, object]
    """For the blanks in the remedy."""

    def __new__(cls, text: str, remedy: Remedy, /, **values: object) -> Self:
        message = super().__new__(cls, _sentences(text, remedy.value.format_map(values)))
        message.text, message.remedy, message.values = text, remedy, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str, Remedy], dict[str, Any]]:
        return (self.text, self.remedy), self.values


def worded(message: str, wording: Wording) -> str:
    """The message as a face shows it. A plain string stays as it is."""
    if not isinstance(message, Message):
        return message
    return _sentences(message.text, wording.get(message.remedy, "").format_map(message.values))


def extended(before: str, message: str, after: str = "") -> str:
    """Puts words around the text of a message, and keeps its remedy."""
    if not isinstance(message, Message):
        return before + message + after
    return Message(before + message.text + after, message.remedy, **message.values)


def to_json(value: object) -> bytes:
    """Encodes a result that may hold messages. Any other unknown type is still an error."""
    return msgspec.json.encode(value, enc_hook=str.__str__)


def _sentences(text: str, remedy: str) -> str:
    if not text or not remedy:
        return text or remedy
    return f"{text} {remedy}" if text.endswith((".", "?")) else f"{text}. {remedy}"
