"""Parses a Neo4j URI and separates the password, so that it is never shown."""

from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from fmea_graph.model.errors import StoreError

SCHEMES = [name + secure for name in ("bolt", "neo4j") for secure in ("", "+s", "+ssc")]
_EXAMPLE = "Write it like bolt://host:7687, or neo4j+s://host for a cluster or Aura."


class Address(NamedTuple):
    uri: str
    """For the driver."""
    shown: str
    """For messages: scheme, host and port."""
    username: str | None
    password: str | None


def parse_address(text: str) -> Address:
    scheme, _, rest = text.strip().partition("://")
    # Split by hand: people paste passwords with @, / and # in them, unescaped.
    login, _, place = rest.rpartition("@")
    username, _, password = login.partition(":")
    if scheme.lower() not in SCHEMES:
        raise StoreError(f"A Neo4j address starts with bolt:// or neo4j://. {_EXAMPLE}")
    uri = f"{scheme.lower()}://{place}"
    try:
        parts = urlsplit(uri)
        is_usable = bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_usable = False
    if not is_usable:
        raise StoreError(f"The Neo4j address has no usable host or port. {_EXAMPLE}")
    shown = f"{parts.scheme}://{parts.netloc}"
    if parts.path.strip("/"):
        raise StoreError(f"{shown} takes no path. Name the database in NEO4J_DATABASE.")
    if parts.query and parts.scheme.startswith("bolt"):
        raise StoreError(f"{shown} takes nothing after a '?'. {_EXAMPLE}")
    return Address(uri, shown, unquote(username) or None, unquote(password) or None)
