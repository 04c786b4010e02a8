"""Finds the columns of severity, occurrence, detection and RPN, both first and revised."""

from collections.abc import Sequence

from fmea_graph.model.messages import Message, Remedy
from fmea_graph.reading.layout.choices import Choices
from fmea_graph.reading.layout.evidence import factors_of, is_product
from fmea_graph.reading.layout.letters import letter_readings
from fmea_graph.reading.roles import ACTION_DETAILS, ACTIONS, RATINGS
from fmea_graph.reading.vocabulary import HINT, SURE, vocabulary

_AFTER_FIRST_RATINGS = (*ACTIONS, *ACTION_DETAILS, "rpn", "ap")
_COMES_AFTER = {
    "severity": ("effect", "end_effect"),
    "occurrence": ("cause", "prevention_control"),
    "detection": ("detection_control", "control"),
}


class RatingColumns:
    def __init__(self, columns: Choices) -> None:
        self.columns = columns
        self.evidence = columns.evidence
        self.names = columns.table.names
        self.offers: dict[str, dict[int, float]] = {role: {} for role in RATINGS}
        """For each rating, the columns that may hold it, and how sure each is."""
        self.reasons: dict[int, str] = {}
        self.first: set[int] = set()
        """Columns with a word such as "final" in their header that are not revised ones."""

    def decide(self) -> None:
        self._offer_named()
        self._offer_letters()
        self._offer_beside()
        self.first = self._first_despite_words()
        for role in RATINGS:
            self._choose(role)
        self._product("")
        self._product("revised_")
        self._note_missing()

    def _offer_named(self) -> None:
        for at in self.columns.free():
            for role in RATINGS:
                quality = self.columns.quality(at, role)
                if quality >= HINT and self._suits(at, role):
                    self.offers[role][at] = quality
                    self.reasons[at] = self.columns.reason(quality)

    def _suits(self, column: int, role: str) -> bool:
        """Whether the values confirm the header: "Detection" may also head the control."""
        found, meaning = self.evidence[column], self.columns.headings[column].meaning
        others = [sure for other, sure in meaning.roles.items() if other not in RATINGS]
        if found.yes_no or (others and found.worded):
            return False
        if meaning.roles[role] < SURE:
            likely = meaning.roles[role] > HINT or others == [HINT]
            return found.small or (likely and found.graded and not found.numeric)
        if found.prose:  # words that are no grade are ratings still, if they can be nothing else
            return not others and all(len(cell) < 25 for cell in found.filled)
        return bool(found.filled) or not others or not self._has_rival(column, role)

    def _has_rival(self, column: int, role: str) -> bool:
        """An empty "Detection" is the control if there is a "D" near it."""
        near = (self.columns.headings.get(at) for at in range(column + 1, column + 5))
        return any(h and (h.meaning.letter or h.meaning.roles.keys() == {role}) for h in near)

    def _offer_beside(self) -> None:
        """Numbers under the header of the controls, or with no header beside a rating's word."""
        for at in self.columns.free():
            if not self.evidence[at].small or self.evidence[at].worded:
                continue
            if self.columns.quality(at, "detection_control") and at not in self.reasons:
                self.offers["detection"][at], self.reasons[at] = HINT, "its header and values"
            for offers in self.offers.values() if not self.columns.headings[at].text else ():
                if at - 1 in offers and not self.evidence[at - 1].whole:
                    offers[at], self.reasons[at] = offers[at - 1], "the numbers beside its words"

    def _offer_letters(self) -> None:
        sure = {
            at: role for role, offers in self.offers.items() for at in offers if offers[at] > HINT
        }
        named = {role for at, role in sure.items() if not self._revised(at)}
        named |= self.columns.stated.keys() & set(RATINGS)
        readings = letter_readings(self.columns, set(self.columns.free()) - sure.keys(), named)
        if not readings:
            return
        shown = ", ".join(dict.fromkeys(self.columns.headings[at].text for at in readings[0]))
        if len(readings) > 1:
            doubt = f"{shown} mean different ratings in different languages"
            self.columns.table.ask(min(readings[0]), _which_is_which(doubt, RATINGS))
        for at, role in readings[0].items():
            for offers in self.offers.values():
                offers.pop(at, None)
            self.offers[role][at], self.reasons[at] = SURE, f"its letter, among {shown}"

    def _revised(self, column: int) -> bool:
        return self.columns.headings[column].meaning.revised and column not in self.first

    def _first_despite_words(self) -> set[int]:
        """The "final" of "Detection at final test" does not mean revised, if it comes first."""
        columns = self.columns
        offered = {at for offers in self.offers.values() for at in offers}
        products = [at for at in columns.free() if columns.quality(at, "rpn") > HINT]
        acting = [at for at in columns.headings if any(columns.quality(at, n) for n in ACTIONS)]
        end = min([*acting, *products], default=len(columns.table.cells))
        unknown = [at for at in columns.free() if at < end and self._may_be_unread(at)]
        found: set[int] = set()
        for role, offers in self.offers.items():
            early = [at for at in offers if at < end]
            if len(early) == 1 and columns.is_open(role) and set(unknown) <= offered:
                # "Revised severity" means just that, wherever the other severity is.
                meant = len(offers) > 1 and offers[early[0]] >= SURE
                found.update(() if meant else early)
        found -= columns.table.cut_from.keys()
        if marked := [f"'{self.names[at]}'" for at in sorted(found) if self._revised(at)]:
            columns.table.notes.append(f"Read as first ratings, not revised: {', '.join(marked)}.")
            found.update(products[:1])
        return found

    def _may_be_unread(self, column: int) -> bool:
        found = self.evidence[column]
        return found.small and not (found.labels and column == min(self.evidence))

    def _choose(self, role: str) -> None:
        offers = self.offers[role]
        free = [at for at in sorted(offers) if at in self.columns.free()]
        plain = [at for at in free if not self._revised(at)]
        sure = [at for at in plain if offers[at] > HINT]
        start = min(self.columns.stated.get(role) or sure or plain or [0])
        later = [at for at in plain if self._in_second_set(start, at, role)]
        self._take_best(role, self._numbers([at for at in plain if at not in later]), offers)
        second = [at for at in later if at in sure and not self._heads_legend(at)]
        if revised := self._numbers([at for at in free if self._revised(at)] or second):
            # Of several rounds of actions, the last that has ratings is the present state.
            filled = [at for at in revised if self.evidence[at].filled] or revised
            self._ask_of_raters(filled[-1], role)
            why = "its header" if self._revised(filled[-1]) else "the second set of ratings"
            self.columns.take(filled[-1], f"revised_{role}", why)

    def _ask_of_raters(self, column: int, role: str) -> None:
        """A second expert's ratings are no revision of the first's."""
        table = self.columns.table
        end = table.numbers[0] - table.grid.first_row if len(table) else 0
        heads = (str(cell) for row in table.grid.rows[max(end - 3, 0) : end] for cell in row)
        raters = {text for text in heads if vocabulary().mentions("rater", text)}
        if (
            len(raters) > 1
            and not self._revised(column)
            and self.columns.is_open(f"revised_{role}")
        ):
            doubt = f"several people have rated the {role}"
            table.ask(column, Message(doubt, Remedy.MAP_RATER, role=role))

    def _numbers(self, columns: list[int]) -> list[int]:
        """A rating may be split into a number and its word."""
        return [at for at in columns if self.evidence[at].whole] or columns

    def _heads_legend(self, column: int) -> bool:
        return vocabulary().is_a("legend", self.names.get(column + 1, ""))

    def _in_second_set(self, first: int, column: int, role: str) -> bool:
        """Whether the actions, an RPN or both other ratings are between the two."""
        between = [at for at in self.columns.headings if first < at < column]
        others = [o for o in RATINGS if o != role and any(at in self.offers[o] for at in between)]
        expected = [o for o in RATINGS if o != role and self.offers[o]]
        # The ratings in words and then in numbers are one set.
        found = self.evidence.get(first)
        alike = found is None or found.whole or not found.filled or not self.evidence[column].whole
        return (alike and bool(others) and others == expected) or any(
            self.columns.quality(at, name) >= HINT
            for at in between
            for name in _AFTER_FIRST_RATINGS
        )

    def _take_best(self, role: str, columns: list[int], offers: dict[int, float]) -> None:
        if not columns or not self.columns.is_open(role):
            return
        columns = [at for at in columns if self.evidence[at].filled] or columns[:1]
        best = max(offers[at] for at in columns)
        rivals = [at for at in columns if offers[at] >= min(best, SURE) - 0.2 * (best > HINT)]
        if len({tuple(self.evidence[at].cells) for at in rivals}) > 1:
            factors = {at for trio in self._all_factors() for at in trio}
            rivals = [at for at in rivals if at in factors] or [
                at for at in rivals if offers[at] >= min(best, SURE) - 0.2 * (best < SURE)
            ]
            if len(rivals) > 1:
                names = " and ".join(f"'{self.names[at]}'" for at in rivals)
                doubt, first = f"{names} may each be the {role}", self.names[rivals[0]]
                self.columns.table.ask(
                    rivals[0], Message(doubt, Remedy.MAP_COLUMN, role=role, header=first)
                )
        self.columns.take(rivals[0], role, self.reasons[rivals[0]])

    def _all_factors(self) -> list[tuple[int, ...]]:
        products = (at for at in self.columns.free() if self.columns.quality(at, "rpn"))
        return [trio for at in products for trio in factors_of(self.evidence[at], self.evidence)]

    def _product(self, prefix: str) -> None:
        columns = self.columns
        held = {role: columns.column_of(prefix + role) for role in RATINGS}
        known = [at for at in held.values() if at is not None]
        if prefix and not known:
            return
        first = [at for role in RATINGS if (at := columns.column_of(role)) is not None]
        free = [at for at in columns.free() if not self.evidence[at].prose]
        free = [at for at in free if prefix or not self._revised(at)]
        if prefix:
            free = [at for at in free if at > min(known) or self._revised(at)]
        free.sort(key=lambda at: -columns.quality(at, "rpn"))
        taken = columns.column_of(prefix + "rpn")
        for at in [taken] if taken is not None else free:
            if not prefix and len(known) < 3 and self._complete(at, held):
                return
        for at in free:
            found, quality = self.evidence[at], columns.quality(at, "rpn")
            factors = [self.evidence[factor] for factor in known]
            if quality > HINT and (found.numeric or found.whole or not found.filled):
                columns.take(at, prefix + "rpn", columns.reason(quality))
            elif len(known) > (1 if quality or len(first) == 2 else 2) and is_product(
                found, factors
            ):
                columns.take(at, prefix + "rpn", "it is the product of the ratings")

    def _complete(self, product: int, held: dict[str, int | None]) -> bool:
        """Names the ratings that are left, from the three columns that multiply to this one."""
        if not self.evidence[product].whole:
            return False
        known = {at for at in held.values() if at is not None}
        missing = [role for role, at in held.items() if at is None]
        free = set(self.columns.free())
        trios = factors_of(self.evidence[product], self.evidence)
        trios = [trio for trio in trios if known <= set(trio) <= known | free]
        trios = [trio for trio in trios if max(trio) < product] or trios
        if len(trios) != 1 or not all(map(self.columns.is_open, missing)):
            return False
        rest = [at for at in trios[0] if at not in known]
        if any(set(self.evidence[at].numbers) <= {1, None} for at in rest):
            return False
        why = f"a factor of '{self.names[product]}'"
        self.columns.take(product, "rpn", "it is the product of the ratings")
        for role in list(missing):
            after = [at for at in rest if self._follows(at, role)]
            if len(after) == 1 and len(missing) > 1:
                self.columns.take(after[0], role, f"{why}, and its place")
                missing.remove(role)
                rest.remove(after[0])
        if len(missing) == 1:
            self.columns.take(rest[0], missing[0], why)
        else:
            names = ", ".join(f"'{self.names[at]}'" for at in rest)
            self.columns.table.ask(rest[0], _which_is_which(f"{names} are each {why}", missing))
        return True

    def _follows(self, column: int, role: str) -> bool:
        """In the standard forms each rating comes right after what it rates."""
        lone = column + 1 not in self.evidence or not self.evidence[column + 1].small
        return (
            lone
            and column - 1 in self.columns.headings
            and any(self.columns.quality(column - 1, name) >= SURE for name in _COMES_AFTER[role])
        )

    def _note_missing(self) -> None:
        """Adds a note if a rating is missing and an unknown column looks like one."""
        missing = [role for role in RATINGS if self.columns.is_open(role)]
        unknown = [
            f"'{self.names[at]}'"
            for at in self.columns.free()
            if self.columns.headings[at].meaning.roles.keys() <= {"rpn"} and self._may_be_unread(at)
        ]
        if missing and unknown and not self.columns.table.questions:
            text = f"No column was read as {' or '.join(missing)}."
            headers = " or ".join(unknown[:4])
            note = Message(text, Remedy.MAP_UNREAD_RATING, headers=headers, role=missing[0])
            self.columns.table.notes.append(note)


def _which_is_which(doubt: str, ratings: Sequence[str]) -> Message:
    return Message(doubt, Remedy.MAP_RATINGS, first=ratings[0], others=" and ".join(ratings[1:]))
