"""Finds severity, occurrence, detection and their product, first and revised."""

from fmea_graph.reading.choices import Choices
from fmea_graph.reading.evidence import factors_of, is_product
from fmea_graph.reading.letters import letter_readings
from fmea_graph.reading.roles import ACTION_DETAILS, ACTIONS, RATINGS
from fmea_graph.reading.vocabulary import HINT, SURE

_AFTER_FIRST_RATINGS = (*ACTIONS, *ACTION_DETAILS, "rpn", "ap")
_STANDS_AFTER = {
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
        self.reasons: dict[int, str] = {}

    def decide(self) -> None:
        self._offer_named()
        self._offer_letters()
        self._offer_beside()
        for role in RATINGS:
            self._choose(role)
        self._product("")
        self._product("revised_")
        self._unexplained()

    def _offer_named(self) -> None:
        for at in self.columns.free():
            found, meaning = self.evidence[at], self.columns.headings[at].meaning
            for role in RATINGS:
                quality = meaning.roles.get(role, 0)
                if quality < HINT or quality < meaning.quality:
                    continue
                also_text = any(other not in RATINGS for other in meaning.roles)
                if quality >= SURE and found.prose:
                    # Words that are no grade still are ratings where the header can mean no more.
                    fits = not also_text and all(len(cell) < 25 for cell in found.filled)
                elif quality >= SURE:
                    fits = bool(found.filled) or not also_text or not self._has_rival(at, role)
                else:
                    fits = found.small or (found.graded and not found.numeric and quality == HINT)
                if fits:
                    self.offers[role][at] = quality
                    self.reasons[at] = self.columns.reason(quality)

    def _has_rival(self, column: int, role: str) -> bool:
        """An empty "Detection" is the control if a "D" stands near it."""
        near = (self.columns.headings.get(at) for at in range(column + 1, column + 5))
        return any(h and (h.meaning.letter or h.meaning.roles.keys() == {role}) for h in near)

    def _offer_beside(self) -> None:
        """Numbers under the header of the controls, or with no header beside a rating's word."""
        for at in self.columns.free():
            if not self.evidence[at].small:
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
        named = {role for at, role in sure.items() if not self._marked(at)}
        named |= self.columns.stated.keys() & set(RATINGS)
        readings = letter_readings(self.columns, set(self.columns.free()) - sure.keys(), named)
        if not readings:
            return
        shown = ", ".join(dict.fromkeys(self.columns.headings[at].text for at in readings[0]))
        if len(readings) > 1:
            flags = " ".join(f"--map {role}=HEADER" for role in RATINGS)
            doubt = f"{shown} mean different ratings in different languages"
            self.columns.table.ask(min(readings[0]), f"{doubt}. Say which is which with {flags}")
        for at, role in readings[0].items():
            for offers in self.offers.values():
                offers.pop(at, None)
            self.offers[role][at], self.reasons[at] = SURE, f"its letter, among {shown}"

    def _marked(self, column: int) -> bool:
        return self.columns.headings[column].meaning.revised

    def _choose(self, role: str) -> None:
        offers = self.offers[role]
        stated = self.columns.stated.get(role, [])
        # A rating may be split into a number and its word.
        if stated or any(self.evidence[at].whole for at in offers):
            offers = {
                at: q
                for at, q in offers.items()
                if self.evidence[at].whole or not self.evidence[at].filled
            }
        free = [at for at in offers if at in self.columns.free()]
        plain = [at for at in free if not self._marked(at)]
        start = min(stated or [at for at in plain if offers[at] > HINT] or plain or [0])
        later = [at for at in plain if self._in_second_set(start, at, role)]
        first = [at for at in plain if at not in later]
        revised = [at for at in free if self._marked(at)] or [a for a in later if offers[a] > HINT]
        self._take_best(role, first, offers)
        if revised:
            # Of several rounds of actions, the last that has ratings is the present state.
            filled = [at for at in revised if self.evidence[at].filled] or revised
            why = "its header" if self._marked(filled[-1]) else "the second set of ratings"
            self.columns.take(filled[-1], f"revised_{role}", why)

    def _in_second_set(self, first: int, column: int, role: str) -> bool:
        """Whether the actions, an RPN or both other ratings stand between the two."""
        between = [at for at in self.columns.headings if first < at < column]
        others = [o for o in RATINGS if o != role and any(at in self.offers[o] for at in between)]
        expected = [o for o in RATINGS if o != role and self.offers[o]]
        return (bool(others) and others == expected) or any(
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
                flag = f'--map "{role}={self.names[rivals[0]]}"'
                self.columns.table.ask(rivals[0], f"{names} may each be the {role}. Choose: {flag}")
        self.columns.take(rivals[0], role, self.reasons[rivals[0]])

    def _all_factors(self) -> list[tuple[int, ...]]:
        products = (at for at in self.columns.free() if self.columns.quality(at, "rpn"))
        return [trio for at in products for trio in factors_of(self.evidence[at], self.evidence)]

    def _product(self, prefix: str) -> None:
        columns = self.columns
        held = {role: columns.holder(prefix + role) for role in RATINGS}
        known = [at for at in held.values() if at is not None]
        if prefix and not known:
            return
        first = [at for role in RATINGS if (at := columns.holder(role)) is not None]
        free = [at for at in columns.free() if not self.evidence[at].prose]
        free = [at for at in free if prefix or not self._marked(at)]
        if prefix:
            free = [at for at in free if at > min(known) or self._marked(at)]
        free.sort(key=lambda at: -columns.quality(at, "rpn"))
        taken = columns.holder(prefix + "rpn")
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
            flags = " ".join(f"--map {role}=HEADER" for role in missing)
            self.columns.table.ask(
                rest[0], f"{names} are each {why}, but which rating is which? Say so with {flags}"
            )
        return True

    def _follows(self, column: int, role: str) -> bool:
        """In the standard forms each rating stands right after what it rates."""
        lone = column + 1 not in self.evidence or not self.evidence[column + 1].small
        return (
            lone
            and column - 1 in self.columns.headings
            and any(self.columns.quality(column - 1, name) >= SURE for name in _STANDS_AFTER[role])
        )

    def _unexplained(self) -> None:
        """Says so where a rating is missing and an unknown column looks like one."""
        missing = [role for role in RATINGS if self.columns.is_open(role)]
        for at in self.columns.free():
            for role in missing:
                roles = self.columns.headings[at].meaning.roles
                if roles.keys() == {role} and roles[role] >= SURE and not self._marked(at):
                    self.columns.table.notes.append(
                        f"'{self.names[at]}' holds sentences, not ratings, and is kept as text."
                    )
        unknown = [
            f"'{self.names[at]}'"
            for at in self.columns.free()
            if self.evidence[at].small
            and not self.columns.headings[at].meaning.roles
            and not self.evidence[at].codes
        ]
        if missing and unknown and not self.columns.table.questions:
            self.columns.table.notes.append(
                f"No column was read as {' or '.join(missing)}. If {' or '.join(unknown[:4])} is "
                f"a rating, say so with --map {missing[0]}=HEADER."
            )
