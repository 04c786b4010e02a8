"""A user's Cypher query, and what both stores do alike in answering it."""

from collections.abc import Mapping
from typing import Any

import msgspec

from fmea_graph.model.errors import InputError

MOST_ROWS = 1_000_000
PLAN_COLUMNS = ("depth", "operator", "details")
"""Of the answer to EXPLAIN and PROFILE. An operator takes its rows from the deeper ones below."""


class Query(msgspec.Struct, frozen=True):
    text: str
    parameters: dict[str, Any]
    seconds: float

    def too_slow(self) -> InputError:
        return InputError(
            f"The query was stopped after {self.seconds:g} s. Narrow it, or raise --timeout."
        )


def too_many_rows() -> InputError:
    return InputError(f"The query gives more than {MOST_ROWS:,} rows. Add a LIMIT.")


def faulty(reason: str) -> InputError:
    return InputError(f"The query failed: {reason}")


def shown(properties: Mapping[str, Any]) -> dict[str, Any]:
    """A node's properties in a result, without the hashes that only serve the store."""
    return {key: properties[key] for key in sorted(properties) if key not in ("lookup", "checksum")}
