"""The theorems that a step of the kernel was given."""

from __future__ import annotations

from collections.abc import Iterator

from ..trusted.kernel import Theorem


def premises_in(inputs: tuple[object, ...]) -> Iterator[Theorem]:
    for x in inputs:
        if isinstance(x, tuple):
            yield from premises_in(x)
        elif isinstance(x, Theorem):
            yield x
