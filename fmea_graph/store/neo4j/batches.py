"""Cuts long lists into messages of a size that client and server both handle well."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

SIZE = 5000

T = TypeVar("T")


def batches(values: Iterable[T]) -> Iterator[list[T]]:
    remaining = iter(values)
    while batch := list(islice(remaining, SIZE)):
        yield batch
