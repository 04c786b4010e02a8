"""Matches headers to roles, by the terms of each language in `importers/`."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import msgspec

from fmea_graph.model.forms import Form, built_in_forms
from fmea_graph.model.resources import resource
from fmea_graph.reading.roles import CLASSES, LEVELS, QUANTITIES, RATINGS
from fmea_graph.reading.words import (
    Words,
    as_latin,
    in_brackets,
    is_letter,
    runs,
    without,
    without_brackets,
    words,
)

EXACT = 1.0
SURE = 0.85
"""At least this: the whole header is a term, if misspelt or followed by a remark in brackets."""
HINT = 0.55
"""The whole header is a word that often means something else."""

# A header with several terms is about the first of these: "Severity of effect", "Item function".
_PRECEDENCE = (
    *("rpn", "severity_class", "severity", "detection", "occurrence", "due", "closed", "owner"),
    *("status", "evidence", "prevention_action", "detection_action", "correction_action"),
    *("action", "prevention_control", "detection_control", "control", "cause", "local_effect"),
    *("end_effect", "next_effect", "effect", "mode", "higher_function", "lower_function"),
    *("function", "lower_item", *LEVELS, "label"),
)
# "Number of parts" is not "Part number", nor "Failure modes and causes" "Cause of failure mode".
_IN_ORDER = ("failures", "parts", "effect_probability")
_FIGURES = {*RATINGS, *QUANTITIES, *CLASSES, "rpn"}
_LONGEST_HEADER = 200
_IMPACT = {"effect", "severity"}
_INDEXED = re.compile("([SOD])[if]")  # initial and final


class Meaning(msgspec.Struct, frozen=True):
    """What a header may mean, before its column's values are looked at."""

    roles: dict[str, float] = msgspec.field(default_factory=dict)
    """Each with how sure we are, up to `EXACT`."""
    revised: bool = False
    letter: str | None = None
    """Where the header is, or ends in, a letter such as S."""
    languages: frozenset[str] = frozenset()

    @property
    def quality(self) -> float:
        return max(self.roles.values(), default=0.0)

    @property
    def is_rating(self) -> bool:
        return bool(self.letter) or any(self.roles.get(role, 0) >= SURE for role in RATINGS)


class Letters(msgspec.Struct, frozen=True):
    """One custom of heading severity, occurrence and detection with a letter each."""

    language: str
    letters: tuple[str, ...]


class Vocabulary:
    def __init__(self, languages: dict[str, Any], forms: Iterable[Form]) -> None:
        self._lists: dict[str, set[Words]] = {}
        self._spellings: dict[str, set[str]] = {}
        self._labels: dict[str, dict[Words, str]] = {}
        self._terms: dict[Words, dict[str, float]] = {}
        self._joined: dict[str, Words] = {}
        self._languages: dict[Words, set[str]] = {}
        self.letters: list[Letters] = []
        for file in languages.values():
            for name, phrases in file.get("words", {}).items():
                self._lists.setdefault(name, set()).update(map(words, phrases))
                self._spellings.setdefault(name, set()).update(*map(_spellings, phrases))
        for language, file in languages.items():
            self._add_language(language, file)
        for form in forms:
            self._add_terms("en", form.columns, EXACT, in_order=True)
        self._letters = {letter for custom in self.letters for letter in custom.letters}
        phrases = [*self._terms, *(phrase for known in self._lists.values() for phrase in known)]
        self._words = {word for phrase in phrases for word in phrase}
        self._by_initial: dict[str, list[str]] = {}
        for word in sorted(self._words):
            if len(word) > 3:
                self._by_initial.setdefault(word[0], []).append(word)
        self.meaning = lru_cache(maxsize=20_000)(self._meaning)

    def _add_language(self, language: str, file: dict[str, Any]) -> None:
        self._add_terms(language, file.get("hints", {}), HINT)
        self._add_terms(language, file["columns"], EXACT)
        for custom in file.get("letters", ()):
            self.letters.append(Letters(language, tuple(map(as_latin, words(custom)))))
        for table in ("title", "status", "severity_class", "probability_level"):
            labels = self._labels.setdefault(table, {})
            for value, phrases in file.get(table, {}).items():
                labels.update(dict.fromkeys(map(words, phrases), value))

    def _add_terms(
        self, language: str, terms: dict[str, Any], quality: float, *, in_order: bool = False
    ) -> None:
        for role, phrases in terms.items():
            for phrase in [phrases] if isinstance(phrases, str) else phrases:
                if found := self._significant(words(phrase)):
                    ordered = in_order or role in _IN_ORDER
                    key = self._joined.get("".join(found)) or (
                        (*found, "") if ordered else tuple(sorted(found))
                    )
                    roles = self._terms.setdefault(key, {})
                    roles[role] = max(quality, roles.get(role, 0))
                    self._languages.setdefault(key, set()).add(language)
                    self._joined["".join(found)] = self._joined["".join(words(phrase))] = key

    def is_a(self, kind: str, text: str) -> bool:
        """Whether the whole text is in one of the lists under `[words]`."""
        return len(text) < 60 and words(text) in self._lists[kind]

    def consists_of(self, kind: str, text: str) -> bool:
        found = words(text[:60])
        return bool(found) and not without(found, self._lists[kind])

    def spellings(self, kind: str) -> set[str]:
        """The usual ways to write a list's words, to look for them among very many texts."""
        return self._spellings[kind]

    def begins_with(self, kind: str, text: str) -> bool:
        return any(run in self._lists[kind] for run in runs(words(text[:80]), 0))

    def mentions(self, kind: str, text: str) -> bool:
        found = words(text[:_LONGEST_HEADER])
        return without(found, self._lists[kind]) != found

    def begins_term(self, letters: str) -> bool:
        start = "".join(words(letters))
        return any(term.startswith(start) for term in self._joined)

    def label(self, table: str, text: str) -> str | None:
        """What the whole text means in a table such as `[status]`."""
        return self._labels[table].get(words(text)) if len(text) < 60 else None

    def count_terms(self, texts: Iterable[str]) -> int:
        """How many of the texts hold a term that is not in ASCII: a sign of the right encoding."""
        return sum(
            any(
                tuple(sorted(run)) in self._terms and len("".join(run)) > 1
                for at in range(len(found))
                for run in runs(found, at)
            )
            or (len(found) == 1 and len(found[0]) > 4 and found[0] in self._words)
            for found in (words(text) for text in texts if len(text) < 30 and _is_wordy(text))
        )

    def _significant(self, found: Words) -> Words:
        return tuple(x for x in without(found, self._lists["filler"]) if not is_letter(x))

    def _meaning(self, text: str) -> Meaning:
        if len(text) > _LONGEST_HEADER:
            text = text.split("\n")[0][:_LONGEST_HEADER]
        found, bare = words(text), words(without_brackets(text))
        unmarked = without(found, self._lists["revised"])
        revised, letter = unmarked != found, self._letter(text)
        lines = text.split("\n")
        readings = (
            (found, EXACT),
            (bare, 0.95),
            (self._corrected(found), 0.9),
            (self._corrected(bare), SURE),
            (self._corrected(("".join(bare),)) if 1 < len(bare) < 4 else (), SURE),
        )
        for reading, quality in readings:
            if key := self._term(reading):
                roles = {role: min(sure, quality) for role, sure in self._terms[key].items()}
                if min(roles.values()) > HINT or reading == found or not self._parts(found):
                    return Meaning(roles, revised, letter, frozenset(self._languages[key]))
        if len(lines) > 1 and (first := self.meaning(lines[0])).quality >= SURE:
            rest = self.meaning(remark := " ".join(lines[1:]))
            vetoed = self.mentions("veto", remark) and not self.begins_with("guidance", remark)
            if (rest.quality < SURE and not vetoed) or rest.roles.keys() & first.roles.keys():
                roles = {role: min(sure, SURE) for role, sure in first.roles.items()}
                return Meaning(roles, revised, letter, first.languages)
        return Meaning(self._parts(self._corrected(found)), revised, letter)

    def _key(self, found: Words) -> Words:
        return self._joined.get("".join(found)) or tuple(sorted(found))

    def _term(self, found: Words) -> Words | None:
        """The term that the words are, in any order, if need be without the less important ones."""
        if key := self._joined.get("".join(found)):
            return key
        found, hinted = self._significant(found), None
        for dropped in ("", "revised", "initial", "failure"):
            found = without(found, self._lists.get(dropped, ()))
            key = self._key(found)
            if key in self._terms:
                if max(self._terms[key].values()) > HINT:
                    return key
                hinted = hinted or key
        return hinted

    def _parts(self, found: Words) -> dict[str, float]:
        """The roles of the terms within a longer header."""
        found = self._significant(found)
        terms, at, rest = [], 0, []
        while at < len(found):
            for run in runs(found, at):
                roles = self._terms.get(self._key(run), {})
                sure = {role for role, quality in roles.items() if quality > HINT}
                if sure and (len("".join(run)) > 1 or run[0] in "#αβλ"):
                    terms.append(sure)
                    at += len(run)
                    break
            else:
                rest.append(found[at])
                at += 1
        if not terms:
            return self._impact(found)
        if without(tuple(rest), self._lists["veto"]) != tuple(rest):
            # Whether "Severity no." is a rating, its values decide.
            return dict.fromkeys(min(terms, key=_first_rank) & set(RATINGS), HINT)
        if not rest and (shared := set.intersection(*terms)):  # the same in two languages
            return dict.fromkeys(shared, SURE)
        terms.sort(key=_first_rank)
        quality = 0.6 + 0.2 * (1 - len(rest) / len(found))
        # "Cause of occurrence" is the cause above sentences, and the occurrence above numbers.
        worded = next((roles for roles in terms if roles - _FIGURES), set())
        return {
            role: quality if role in terms[0] | worded else 0.4 for roles in terms for role in roles
        }

    def _impact(self, found: Words) -> dict[str, float]:
        """A header such as "Impact on the patient" is read as "Impact" alone would be."""
        named = any(self._terms.get((word,), {}).keys() >= _IMPACT for word in found)
        vetoed = without(found, self._lists["veto"]) != found
        return dict.fromkeys(sorted(_IMPACT), HINT) if named and not vetoed else {}

    def _letter(self, text: str) -> str | None:
        if indexed := _INDEXED.fullmatch(text):
            return indexed[1].lower()
        marks = self._lists["revised"] | self._lists["initial"] | self._lists["score"]
        for part in (without_brackets(text), *in_brackets(text)):
            found = without(words(part), marks)
            if len(found) == 1 and as_latin(found[0]) in self._letters:
                return as_latin(found[0])
        return None

    def _corrected(self, found: Words) -> Words:
        return tuple(
            word if len(word) < 4 or word in self._words else self._nearest(word) for word in found
        )

    def _nearest(self, word: str) -> str:
        from rapidfuzz.distance import OSA
        from rapidfuzz.process import extractOne

        known = self._by_initial.get(word[0], [])
        swapped = [other for other in known if sorted(other) == sorted(word)]
        if swapped or len(word) == 4:  # so short a word is one letter away from too many others
            known = swapped
        near = extractOne(word, known, scorer=OSA.distance, score_cutoff=1 + (len(word) > 9))
        return near[0] if near else word


def _first_rank(roles: set[str]) -> int:
    return min(_PRECEDENCE.index(role) if role in _PRECEDENCE else -1 for role in roles)


def _spellings(phrase: str) -> set[str]:
    cased = (phrase, phrase.upper(), phrase.capitalize(), phrase.title())
    return {text + end for text in cased for end in ("", ".")}


def _is_wordy(text: str) -> bool:
    return text.isalpha() and (text[1:].islower() or text.isupper() or text.lower() == text)


@cache
def vocabulary() -> Vocabulary:
    files = sorted((resource("importers") / "languages").glob("*.toml"))
    languages = {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}
    return Vocabulary(languages, built_in_forms().values())
