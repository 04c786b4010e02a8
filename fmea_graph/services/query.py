"""A user's own Cypher. It may read the graph and nothing else."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import msgspec

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.table import Table
from fmea_graph.services.graph.database import Database
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.query import Query

LONGEST_QUERY = 100_000
MOST_SECONDS = 600

_TOKEN = re.compile(
    r"""
    (?P<comment> //[^\r\n]* | /\*.*?(?:\*/|\Z) )
    | '(?:[^'\\]|\\.)*+'? | "(?:[^"\\]|\\.)*+"? | `[^`]*`?
    | 0[xX][0-9a-fA-F]+ | \d+\.?\d*(?:[eE][+-]?\d+)?
    | \$?\w+ | \S
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\\\|\\u+([0-9a-fA-F]{4})")
_STARTS = {"MATCH", "OPTIONAL", "WITH", "UNWIND", "RETURN", "CALL"}
_WRITES = {"CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE", "DROP", "ALTER", "FOREACH"}
_REFUSED = _WRITES | {"LOAD", "USE"}
_PROCEDURES = {"DB.LABELS", "DB.RELATIONSHIPTYPES", "DB.PROPERTYKEYS"}


def query(
    db: Database,
    cypher: str | None,
    parameters: Mapping[str, Any] | None,
    recipe: str | None,
    timeout: float,
) -> Table:
    if (cypher is None) == (recipe is None):
        raise InputError("Give either a query or the name of a recipe.")
    if not 0 < timeout <= MOST_SECONDS:
        raise InputError(f"The timeout must be above 0 and at most {MOST_SECONDS} seconds.")
    text = _recipe(str(recipe)) if cypher is None else cypher
    require_reading(text)
    try:
        values = msgspec.json.decode(msgspec.json.encode([text, dict(parameters or {})]))[1]
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"A query and its parameters must be plain values: {error}.") from error
    wanted = {word[1:] for word in _tokens(text) if word[0] == "$" and word != "$"}
    if missing := sorted(wanted - values.keys()):
        flags = " ".join(f"--param {name}=VALUE" for name in missing)
        raise InputError(f"The query needs {flags}.")
    with db.view() as view:
        if not view.reader.revision():
            raise NotFoundError(f"{db.store.location} has no projects yet.")
    return db.store.query(Query(text, values, timeout))


def _recipe(name: str) -> str:
    known = statements_in("recipes")
    if name not in known:
        raise NotFoundError(f"There is no recipe '{name}'.", known)
    return statement(f"recipes/{name}")


def require_reading(text: str) -> None:
    """Goes by the words, so that both stores refuse the same things before running anything."""
    if len(text) > LONGEST_QUERY:
        raise InputError(f"A query may have at most {LONGEST_QUERY:,} characters.")
    # Neo4j resolves \u escapes before it reads the query, also outside strings; Grafeo does not.
    unescaped = _ESCAPE.sub(lambda found: chr(int(found[1], 16)) if found[1] else found[0], text)
    for reading in (text, unescaped):
        words = [word.upper() for word in _tokens(reading)]
        for word in _refused(words):
            raise InputError(f"A query may only read the graph, so {word} is refused.")
        if not words or words[0] not in _STARTS:
            raise InputError("A query starts with MATCH, WITH, UNWIND, RETURN or CALL.")


def _tokens(text: str) -> list[str]:
    return [found[0] for found in _TOKEN.finditer(text) if not found["comment"]]


def _refused(words: list[str]) -> Iterator[str]:
    for at, word in enumerate(words):
        before, after = words[at - 1] if at else "", words[at + 1 : at + 5] or [""]
        if (word, after[0]) == ("LOAD", "CSV"):
            yield "LOAD CSV"
        elif before == "." or after[0] == ":":
            continue  # The name of a property, or a key in a map.
        elif word in _REFUSED:
            yield word
        elif word == "CALL" and after[0] not in ("{", "(") and not _is_listed(after):
            yield "calling that procedure"


def _is_listed(call: list[str]) -> bool:
    return "".join(call[:3]) in _PROCEDURES and call[3:] != ["."]
