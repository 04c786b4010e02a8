"""Decides what each column is, from the whole header and from the values under it."""

import re
from collections import Counter
from collections.abc import Callable

from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.wording import field_name
from fmea_graph.reading import roles
from fmea_graph.reading.layout.choices import LIKELY, Choice, Choices
from fmea_graph.reading.layout.evidence import Evidence
from fmea_graph.reading.layout.item_columns import choose_items, is_numbering
from fmea_graph.reading.layout.rating_columns import RatingColumns
from fmea_graph.reading.rows.ratings import BadCellError, probability_level, severity_class
from fmea_graph.reading.vocabulary import HINT, SURE, vocabulary

_BY_RATINGS = (*roles.RATINGS, *roles.REVISED_RATINGS, *roles.PRODUCTS)
_WITH_ANY_VALUES = ("label", "due", "closed", "status", "classification", "mission_phase")
_WHOLE_HEADER_ONLY = ("label", "classification", "mission_phase", "failures", "parts", "status")


class Columns(Choices):
    def decide(self) -> dict[int, Choice]:
        self._classes()
        RatingColumns(self).decide()
        self._actions_headed_as_controls()
        self._by_header()
        choose_items(self)
        self._effects()
        self._mode_by_place()
        self._controls()
        self._label()
        self._note_unread()
        return self.choices

    def _classes(self) -> None:
        """MIL-STD-1629A's I to IV and A to E, which are often under a rating's header."""
        for at in self.free():
            found, named = self.evidence[at], self.quality(at, "severity_class")
            loose = any(self.quality(at, role) for role in ("severity", "classification"))
            classes = _read_all(found, severity_class) if named or loose else None
            if found.whole and self._has_numeric_ratings(at):
                continue
            if classes is not None and (named >= SURE or (named and found.filled)):
                self._take_first_or_revised(at, "severity_class", "its header and values")
            elif classes and loose and _names_classes(found):
                self._take_first_or_revised(at, "severity_class", "its values are classes I to IV")
        military = self.column_of("severity_class") is not None
        for at in self.free():
            named = self.quality(at, "probability_level") >= SURE
            loose = military and self.quality(at, "occurrence") > 0
            levels = _read_all(self.evidence[at], probability_level) if named or loose else None
            if levels or (levels is not None and named and military):
                self._take_first_or_revised(at, "probability_level", "its values are levels A to E")

    def _has_numeric_ratings(self, but: int) -> bool:
        """Beside them, a "severity class" of 1 to 4 is a rating too."""
        return any(
            self.evidence[at].small
            and (heading.meaning.letter or heading.meaning.roles.keys() & set(roles.RATINGS[1:]))
            for at, heading in self.headings.items()
            if at != but
        )

    def _take_first_or_revised(self, column: int, role: str, reason: str) -> None:
        revised = self.headings[column].meaning.revised
        self.take(column, f"revised_{role}" if revised else role, reason)

    def _actions_headed_as_controls(self) -> None:
        """Some languages have one word for a control and an action. An action comes later."""
        rated = self.column_of("detection") or self.column_of("occurrence")
        for kind in ("prevention", "detection"):
            claims = [at for at in self.free() if self.quality(at, f"{kind}_control") > HINT]
            worded = [at for at in claims if not self.evidence[at].whole]
            if rated and len(worded) == 2 and worded[0] < rated < worded[1] - 1:
                self.take(worded[1], f"{kind}_action", "a second such header, after the ratings")

    def _by_header(self) -> None:
        offers = [
            (-self._fit(at, role, quality), at, role, quality)
            for at in self.free()
            for role, quality in self.headings[at].meaning.roles.items()
            if role not in (*_BY_RATINGS, *roles.LEVELS, *roles.CLASSES)
        ]
        for unfit, at, role, quality in sorted(offers):
            if at in self.choices or unfit == 0:
                continue
            second_ap = role == "ap" and not self.is_open(role)
            if second_ap or (role in roles.REVISABLE and self.headings[at].meaning.revised):
                role = f"revised_{role}"
            if role == "action" and vocabulary().mentions("current", self.table.names[at]):
                role = "control" if self.is_open("control") else role
            if role in roles.ACTIONS and quality < SURE and any(map(self.column_of, roles.ACTIONS)):
                continue
            if not self.is_open(role) and role in ("mode", "cause", "effect") and quality >= SURE:
                self._note_second_candidate(at, role)
            self.take(at, role, self.reason(quality))
        self._mode_from_shared_header()

    def _fit(self, column: int, role: str, quality: float) -> float:
        """How well the header and the values together suit the role; 0 for not at all."""
        found = self.evidence[column]
        if quality < HINT or (HINT < quality < SURE and role in _WHOLE_HEADER_ONLY):
            return 0
        if role in ("next_effect", "end_effect") and quality == HINT:
            before = (at for at in (column - 1, column - 2) if at in self.headings)
            return quality if any(self.quality(at, "local_effect") for at in before) else 0
        if role in ("mode_ratio", "effect_probability", "hours") and quality < SURE:
            rates = (self.quality(at, n) for at in self.headings for n in ("failure_rate", "mtbf"))
            return quality if found.numeric and any(rates) else 0
        if roles.first_role(role) in roles.QUANTITIES:
            return quality + 0.1 if found.numeric or (not found.filled and quality >= SURE) else 0
        if role == "function" and self.quality(column, "item") >= SURE:
            # "Process function" names the item, unless another column does.
            before = (at for at in self.headings if at < column and not is_numbering(self, at))
            named = (self.quality(at, "item") >= SURE for at in before)
            return quality - 0.1 if any(named) else 0
        if role == "ap":
            return 0 if found.numeric or (found.prose and quality < SURE) else quality
        if role in _WITH_ANY_VALUES or role in roles.CHOICES:
            return quality
        if found.coded and self._is_spelt_out(role):
            return 0
        if found.numeric and not found.has_words and all(len(cell) < 12 for cell in found.filled):
            return 0.1 if role == "mode" and quality >= SURE else 0
        return quality if found.filled else quality - 0.02

    def _is_spelt_out(self, role: str) -> bool:
        """Whether some column with a header for this role holds words."""
        claims = (self.evidence[at] for at in self.headings if self.quality(at, role) >= HINT)
        return any(found.prose and not found.coded for found in claims)

    def _note_second_candidate(self, column: int, role: str) -> None:
        taken = self.column_of(role)
        if taken is not None and role not in self.stated and self.evidence[column].filled:
            first, second = self.table.names[taken], self.table.names[column]
            text = f"'{first}' is read as the {role}, and '{second}' is kept as text."
            self.table.notes.append(Message(text, Remedy.MAP_COLUMN, role=role, header=second))

    def _mode_from_shared_header(self) -> None:
        """In "Failure mode / cause" the mode counts, if no other column has it."""
        if self.is_open("mode"):
            for at in self.headings:
                choice = self.choices.get(at)
                if (
                    (self.quality(at, "mode") or _names_mode_first(self.headings[at].text))
                    and self.evidence[at].prose
                    and not (choice and (choice.role or "") in self.stated)
                ):
                    self.take(at, "mode", "a part of its header")

    def _mode_by_place(self) -> None:
        """A rated table's "Description", right before its effects or causes."""
        chain = [
            at for role in (*roles.EFFECTS, "cause") if (at := self.column_of(role)) is not None
        ]
        rated = sum(self.column_of(role) is not None for role in roles.RATINGS)
        before = min(chain, default=0) - 1
        if self.is_open("mode") and rated >= 2 and before in self.free():
            name = self.table.names[before]
            if self.evidence[before].prose and vocabulary().is_a("description", name):
                self.take(before, "mode", LIKELY)
                self.table.notes.append(f"'{name}' is read as the failure mode, by its place.")

    def _effects(self) -> None:
        end, plain = self.column_of("end_effect"), self.column_of("effect")
        if end is None:
            return
        reason = self.choices.pop(end).reason
        if plain is not None and "effect" not in self.stated:
            self.choices.pop(plain)
            self.take(plain, "local_effect", "an effect beside the end effect")
        self.take(end, "effect", reason)

    def _controls(self) -> None:
        if (at := self.column_of("control")) is not None:
            self.choices.pop(at)
            role = (
                "detection_control" if self.is_open("detection_control") else "prevention_control"
            )
            self.take(at, role, "a control of no stated kind")

    def _note_unread(self) -> None:
        """Notes each column whose header names a figure, but whose cells are something else."""
        for at in self.free():
            meaning = self.headings[at].meaning
            meant = meaning.roles or {roles.LETTERS.get(meaning.letter or "", ""): SURE}
            for role in (*roles.RATINGS, *roles.CLASSES, *roles.QUANTITIES):
                sure = meant.get(role, 0) >= SURE and not meaning.revised
                if sure and self.is_open(role) and self.evidence[at].filled:
                    name = self.table.names[at]
                    kind = field_name(role)
                    text = f"'{name}' is kept as text, since its cells do not look like the {kind}."
                    self.table.notes.append(
                        Message(text, Remedy.MAP_COLUMN, role=role, header=name)
                    )
                    break

    def _label(self) -> None:
        at = self.column_of("label")
        if at is not None and "label" not in self.stated:
            counts = Counter(self.evidence[at].filled)
            if len(counts) < 0.8 * counts.total():
                self.choices[at] = Choice(None, "its values repeat, so they do not label rows")
        first = min(self.headings)
        if first in self.free() and not self.headings[first].text and self.evidence[first].labels:
            self.take(first, "label", "its values number the rows")


def _names_mode_first(header: str) -> bool:
    """As "Failure and cause" does, which has the words of "Failure cause"."""
    first, *rest = re.split(r"/|&|\band\b", header, maxsplit=1)
    return bool(rest) and "mode" in vocabulary().meaning(first.strip()).roles


def _read_all(found: Evidence, read: Callable[[str], str | None]) -> list[str] | None:
    """The column's values, if most of them can be read so."""
    values = []
    for cell in found.filled:
        try:
            values.append(read(cell) or "")
        except BadCellError:
            continue
    return values if len(values) >= len(found.filled) / 2 else None


def _names_classes(found: Evidence) -> bool:
    """Numerals, or a word that only this scale has. Critical and Minor are in many."""
    return any(
        cell[0] in "IⅠⅡⅢⅣ" or vocabulary().label("severity_class", cell) in ("I", "III")
        for cell in found.filled
    ) and all(
        not cell.isdigit() and not vocabulary().is_a("middle_grade", cell) for cell in found.filled
    )
