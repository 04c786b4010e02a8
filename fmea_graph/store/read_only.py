"""Refuses a user's Cypher that does more than read the graph, by the same rule on both stores.

Cypher reserves no word, so `drop` may be a clause or a name. The engine's own parser tells which:
a name may stand in backticks, and a clause may not.
"""

from collections.abc import Callable

from fmea_graph.model.errors import InputError
from fmea_graph.store.cypher_text import Word, as_names, options_of, words_of

_WRITES = {"CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE", "DROP", "ALTER", "FOREACH"}
_REFUSED = _WRITES | {"LOAD", "USE", "SHOW", "TERMINATE"}
_PROCEDURES = {"DB.LABELS", "DB.RELATIONSHIPTYPES", "DB.PROPERTYKEYS"}
_SHOWN_AS = {"LOAD": "LOAD CSV", "CALL": "calling that procedure"}


def require_reading(text: str, parses: Callable[[str], bool]) -> None:
    """`parses` asks the engine, and runs nothing. What it cannot parse is left for it to report."""
    suspects = suspects_in(text)
    first = words_of(text)[len(options_of(text)) :][:1]
    if suspects and suspects[0].span() == first[0].span():
        raise _refusal(suspects[0][0].upper())
    for keyword in dict.fromkeys(word[0].upper() for word in suspects):
        if not parses(as_names(text, (word for word in suspects if word[0].upper() == keyword))):
            if parses(text):
                raise _refusal(keyword)
            return


def suspects_in(text: str) -> list[Word]:
    """The words that would start a refused clause, unless they are names."""
    words = words_of(text)
    upper = [word[0].upper() for word in words]
    return [
        word
        for at, word in enumerate(words)
        if upper[at] in _REFUSED
        or (upper[at] == "CALL" and not _may_be_called(upper[at + 1 : at + 5]))
    ]


def _may_be_called(words: list[str]) -> bool:
    is_subquery = words[:1] in (["{"], ["("])
    return is_subquery or ("".join(words[:3]) in _PROCEDURES and words[3:] != ["."])


def _refusal(keyword: str) -> InputError:
    what = _SHOWN_AS.get(keyword, keyword)
    return InputError(f"A query may only read the graph, so {what} is refused.")
