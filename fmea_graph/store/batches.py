"""Cuts long lists into parts."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

SIZE = 5000
"""Suits one message to a server."""

T = TypeVar("T")


def batches(values: Iterable[T], size: int = SIZE) -> Iterator[list[T]]:
    remaining = iter(values)
    while batch := list(islice(remaining, size)):
        yield batch
