"""`catalog search`: finds failures despite word order, endings, synonyms and typos.

The query is compared with each distinct word, never with each text.
"""

import heapq
from collections import Counter
from collections.abc import Collection, Sequence
from math import log
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.table import Table
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.catalog.entries import NO_CATALOG_YET, catalogs, find_catalog
from fmea_graph.services.catalog.words import SYNONYMS, meaning, words
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View

COLUMNS = (
    *("catalog", "id", "name", "kind", "item", "entry", "score", "lines", "line_ids"),
    *("severity", "occurrence", "detection", "prevention_control", "detection_control"),
)
_LEAST_SCORE = 0.3
_IN_ITEM = 0.7
"""What a word counts for when it names the failure's item."""


def search(db: Database, text: str, catalog: str | None, top: int) -> Table:
    if not words(text):
        raise InputError("Give at least one word to search for.")
    require_count("top", top)
    with db.view() as view:
        searched = catalogs(view) if catalog is None else [find_catalog(view, catalog)]
        failures = [failure for project in searched for failure in view.all(project.id, Failure)]
        items = view.item_names(failures)
        scores = score(text, [(f.name, items[f.id] or "") for f in failures])
        found = [(value, f) for value, f in zip(scores, failures, strict=True) if value]
        best = heapq.nsmallest(top, found, key=lambda pair: (-pair[0], pair[1].id))
        rows = _rows(view, best)
    if not searched:
        return Table(COLUMNS, rows, (NO_CATALOG_YET,))
    return Table(COLUMNS, rows, () if rows else (f"Nothing is like '{text}'.",))


def score(query: str, texts: Sequence[tuple[str, str]]) -> list[float]:
    """From 0 to 1 for each text with its item's name: mostly, how much of the query it has.

    Rare words weigh more. Of two texts that have the same words, the shorter comes first.
    """
    split = {text: words(text) for text in {part for pair in texts for part in pair}}
    counts = Counter(word for text, _ in texts for word in set(split[text]))
    vocabulary = {word for found in split.values() for word in found}
    asked = list(dict.fromkeys(words(query)))
    alike = [_alike(word, vocabulary, last=word == asked[-1]) for word in asked]
    # A word that nothing has weighs as an ordinary one, so that it does not hide all else.
    weights = [log(2 + len(texts) / (sum(counts[w] for w in a) or len(texts) or 1)) for a in alike]
    known = set().union(*alike)
    scores = []
    for text, item in texts:
        own = split[text]
        # Its item's name alone finds a failure only if that has all of the query.
        if known.isdisjoint(own) and any(a.keys().isdisjoint(split[item]) for a in alike):
            scores.append(0.0)
            continue
        of_query = sum(
            weight * max(_best(similar, own), _IN_ITEM * _best(similar, split[item]))
            for weight, similar in zip(weights, alike, strict=True)
        ) / sum(weights)
        of_text = sum(word in known for word in own) / (len(own) or 1)
        value = of_query * (0.8 + 0.2 * of_text)
        scores.append(round(value, 2) if value >= _LEAST_SCORE else 0.0)
    return scores


def _best(similar: dict[str, float], found: Collection[str]) -> float:
    return max((similar.get(word, 0.0) for word in found), default=0.0)


def _alike(word: str, vocabulary: Collection[str], *, last: bool) -> dict[str, float]:
    """The words that this one may mean, each with how likely that is."""
    found = dict.fromkeys(_misspelt(word, vocabulary), 0.8)
    unknown = word not in vocabulary and word not in SYNONYMS
    meant = {meaning(other) for other in (*found, *_misspelt(word, SYNONYMS)) if unknown}
    own = meaning(word)
    for other in vocabulary:
        if meaning(other) == own:
            found[other] = 1.0 if other == word else 0.9
        elif last and other.startswith(word):
            # The last word may still be being typed.
            found[other] = 0.85
        elif meaning(other) in meant:
            found.setdefault(other, 0.72)
        elif (len(word) >= 5 or not word.isascii()) and word in other:
            found.setdefault(other, 0.7)
    return found


def _misspelt(word: str, vocabulary: Collection[str]) -> list[str]:
    typos = (len(word) >= 4) + (len(word) >= 8)
    close = process.extract(word, vocabulary, scorer=OSA.distance, score_cutoff=typos, limit=None)
    return [other for other, _, _ in close]


def _rows(view: View, found: list[tuple[float, Failure]]) -> list[tuple[Any, ...]]:
    """With the ratings and controls of the failure's first line."""
    lines: dict[int, list[Line]] = {failure.id: [] for _, failure in found}
    for line in view.linking_to([Link.SHOWS_AS, Link.CAUSES, Link.RESULTS_IN], lines, Line):
        for node in {line.mode, line.cause, *line.effects}.intersection(lines):
            if node and ids.project_of(node) == line.project:
                lines[node].append(line)
    rows = []
    for value, failure in found:
        own = sorted(
            lines[failure.id], key=lambda line: (line.mode != failure.id, line.sheet_order)
        )
        path = view.path(own[0].item) if own else ()
        said = own[0].said if own and failure.kind in ("mode", "cause") else None
        catalog = view.project_of(failure).name
        rows.append(
            (
                *(catalog, ids.public(failure.id), failure.name, failure.kind),
                *((path[-1], path[0]) if path else (None, None)),
                value,
                tuple(line.label for line in own),
                tuple(ids.public(line.id) for line in own),
                failure.severity,
                *(getattr(said, name, None) for name in COLUMNS[-4:]),
            )
        )
    return rows
