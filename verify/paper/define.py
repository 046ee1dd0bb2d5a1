"""The decorators that turn a check into one of the paper's claims."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..instances.instance import Instance
from ..instances.matroids import ranks_of
from ..language.claim import (
    Check,
    Claim,
    Computation,
    Erratum,
    Fact,
    Part,
    Twin,
    Weight,
    statement_of,
)
from ..language.sizes import Sizes
from .how_far import sizes_of


class Also:
    """A further way to run a claim: another check, sizes, class of f, or keyword arguments."""

    def __init__(
        self,
        note: str,
        check: Check | None = None,
        *,
        monotone: bool | None = None,
        sizes: Sizes | None = None,
        **options: Any,
    ) -> None:
        changes = {"check": check, "monotone": monotone, "sizes": sizes}
        self._changes: dict[str, Any] = {k: v for k, v in changes.items() if v is not None}
        self._changes |= {"note": note, "options": options}

    def beside(self, main: Part) -> Part:
        return replace(main, **self._changes)


class Illustration(Also):
    """A further sweep round the statement. It is no part of it, so the proof need not cover it."""

    def beside(self, main: Part) -> Part:
        return replace(super().beside(main), illustration=True)


FOR_ALGORITHM_4 = Also("for Algorithm 4", monotone=True)


def claim(
    id: str,
    kind: str,
    latex: str,
    *,
    twin: Twin,
    uses: Sequence[str] = (),
    assumes: Sequence[str] = (),
    monotone: bool = False,
    note: str = "",
    also: Sequence[Also] = (),
    computations: Sequence[Computation] = (),
    assumed: bool = False,
) -> Callable[[Check], Claim]:
    """A claim about instances. The check's docstring is the statement."""

    def decorate(check: Check) -> Claim:
        main = Part(check, note, monotone, sizes_of(id))
        parts = [main, *(variant.beside(main) for variant in also)]
        text = statement_of(check)
        return Claim(
            id, kind, text, parts, computations, None, twin, uses, assumes, latex, assumed=assumed
        )

    return decorate


def computed(
    id: str,
    kind: str,
    latex: str,
    scope: str,
    *,
    twin: Twin,
    uses: Sequence[str] = (),
    also: Sequence[Computation] = (),
) -> Callable[[Callable[..., Iterable[Fact]]], Claim]:
    """A claim that speaks of no instance, checked over a finite range."""

    def decorate(run: Callable[..., Iterable[Fact]]) -> Claim:
        computations = [Computation(run, scope, "exhaustive"), *also]
        return Claim(id, kind, statement_of(run), (), computations, None, twin, uses, (), latex)

    return decorate


def uniform(rank: int, *values: int) -> Instance:
    """A witness: a uniform matroid, and the values of f in bitmask order."""
    n = len(values).bit_length() - 1
    return Instance(ranks_of(n, lambda S: len(S) <= rank), values)


NO_ELEMENTS = uniform(0, 0)
ONE_ELEMENT = uniform(1, 0, 1)


def erratum(
    id: str,
    statement: str | None,
    where: str,
    *,
    witness: str,
    repair: str,
    on: Instance = NO_ELEMENTS,
    monotone: bool = False,
    weight: Weight = "misprint",
    same_as: str | None = None,
) -> Callable[[Check], Erratum]:
    """A slip. The check takes a case and `printed`, and its docstring says what is wrong."""

    def decorate(check: Check) -> Erratum:
        problem = statement_of(check)
        return Erratum(
            id, statement, where, problem, witness, repair, check, on, monotone, weight, same_as
        )

    return decorate


def cited(what: str, source: str) -> list[str]:
    """The assumption behind a result that the paper takes from elsewhere."""
    return [f"{what} holds beyond the sizes checked here ({source})"]
