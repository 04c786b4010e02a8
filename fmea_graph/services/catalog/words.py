"""Reduces a text to word stems and synonyms, so that two wordings of one failure match."""

import re
from functools import lru_cache

from fmea_graph.model.text import text_key

# Chinese and Japanese have no spaces, so pairs of characters serve as their words.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(f"([{_UNSPACED}]+)|[^\\W_{_UNSPACED}]+")
_FILLER_TEXT = "a an and are as at be by do does due for from in is it its of on or the to with"
_FILLERS = frozenset(_FILLER_TEXT.split())
_ENDINGS = ("ations", "ation", "ings", "ing", "ages", "age", "ies", "ed", "es", "s", "e", "y")
_SAME = (
    "break broken broke breakage fracture rupture snapped severed cut",
    "cable wire wiring harness",
    "corrosion corroded rust rusty oxidised oxidized oxidation",
    "wear worn abrasion abraded",
    "leak seepage",
    "stuck stick jam seized seizure",
    "clog blocked obstructed",
    "loose loosened slack",
    "dirt dust debris contamination contaminated",
    "wrong incorrect erroneous",
    "missing absent omitted",
    "bolt screw fastener",
    "seal gasket",
    "overheat overtemperature",
    "bent bend deformed deformation warped distorted",
    "moisture humidity damp condensation",
    "lubricant lubrication grease",
    "no not none cannot",
)


def stem(word: str) -> str:
    """Without a common English ending. Other languages rely on the tolerance for typos."""
    for ending in _ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= 3 and not word.endswith("ss"):
            word = word[: -len(ending)]
            break
    return word[:-1] if len(word) > 3 and word[-1] == word[-2] and word[-1].isalpha() else word


_MEANINGS = {stem(word): stem(group.split()[0]) for group in _SAME for word in group.split()}
SYNONYMS = tuple(word for group in _SAME for word in group.split())


@lru_cache(maxsize=50_000)
def meaning(word: str) -> str:
    root = stem(word)
    return _MEANINGS.get(root, root)


def words(text: str) -> list[str]:
    found: list[str] = []
    for match in _WORD.finditer(text_key(text)):
        if run := match[1]:
            found += [run[index : index + 2] for index in range(max(1, len(run) - 1))]
        else:
            found.append(match[0])
    return [word for word in found if word not in _FILLERS] or found


def sense(text: str) -> frozenset[str]:
    """Equal for `Cable cut` and `Broken wires`."""
    return frozenset(map(meaning, words(text))) or frozenset([text_key(text)])
