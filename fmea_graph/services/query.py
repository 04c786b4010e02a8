"""A user's own Cypher. The store sees to it that it only reads."""

from collections.abc import Mapping
from typing import Any

import msgspec

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.table import Table
from fmea_graph.services.graph.database import Database
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.cypher_text import options_of, words_of
from fmea_graph.store.query import Query

LONGEST_QUERY = 100_000
MOST_SECONDS = 600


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
    if len(text) > LONGEST_QUERY:
        raise InputError(f"A query may have at most {LONGEST_QUERY:,} characters.")
    words = [word[0] for word in words_of(text)[len(options_of(text)) :]]
    if not words:
        raise InputError("The query is empty.")
    try:
        values = msgspec.json.decode(msgspec.json.encode([text, dict(parameters or {})]))[1]
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"A query and its parameters must be plain values: {error}.") from error
    wanted = {word[1:] for word in words if word[0] == "$" and word != "$"}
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
