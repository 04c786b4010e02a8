"""Loads the Cypher statements, which are kept one a file."""

from functools import cache

from fmea_graph.model.resources import resource


@cache
def statement(name: str, **names: str) -> str:
    """The text of `cypher/NAME.cypher`, with `names` written in for its dynamic labels and types.

    Neo4j 5 would take them as parameters, but then reads every relationship of a node to find
    those of one type. They come from our own enums, never from a user.
    """
    text = (resource("cypher") / f"{name}.cypher").read_text(encoding="utf-8")
    for parameter, value in names.items():
        text = text.replace(f"$(${parameter})", value).replace(f"$any(${parameter})", value)
    return text


def statements_in(folder: str) -> list[str]:
    """The names of the statements in one folder, without the folder."""
    return sorted(path.stem for path in (resource("cypher") / folder).glob("*.cypher"))
