"""What a statement's file is written with: its claim, its false twins, its proofs and errata."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..instances.instance import Instance
from ..instances.matroids import ranks_of
from ..language.claim import (
    Check,
    Claim,
    Computation,
    Cone,
    Erratum,
    Fact,
    NearMiss,
    Part,
    Proof,
    Twin,
    Weight,
    statement_of,
)
from ..language.relations import failing_p, relations_of
from ..language.sizes import EXPECTATIONS, LEVELS, Level, Sizes
from ..proving.attempt import Argument, attempt
from ..trusted.door import Open, Proved

#: The kind of the claims that are this project's own, and not the paper's.
SHARPER = "Sharper theorem"
#: The factor by which many false twins promise too much.
MORE = Fraction(11, 10)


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
    latex: str = "",
    *,
    twin: Twin,
    near_miss: Twin | None = None,
    uses: Sequence[str] = (),
    assumes: Sequence[str] = (),
    monotone: bool = False,
    note: str = "",
    also: Sequence[Also] = (),
    computations: Sequence[Computation] = (),
    sizes: Sizes = EXPECTATIONS,
    finite_proof: Proof | None = None,
    premise: Callable[[Instance], bool] | None = None,
) -> Callable[[Check], Claim]:
    """A claim about instances. The check's docstring is the statement.

    `sizes` says how far it is swept, and `finite_proof` up to which n it is proved for every f.
    `latex` is for a claim without a proof for every n: a proved one is printed from its theorem.
    """

    def decorate(check: Check) -> Claim:
        main = Part(check, note, monotone, sizes)
        return Claim(
            id,
            kind,
            statement_of(check),
            parts=[main, *(variant.beside(main) for variant in also)],
            computations=computations,
            proof=finite_proof,
            twin=twin,
            near_miss=near_miss,
            uses=uses,
            assumes=assumes,
            latex=latex,
            premise=premise,
        )

    return decorate


def for_each_n(
    id: str,
    kind: str,
    scope: str,
    *,
    last: tuple[int, int, int],
    twin: Twin,
    uses: Sequence[str] = (),
    also: Sequence[Computation] = (),
) -> Callable[[Check], Claim]:
    """A claim that brings its own instances, one for each n.

    The check gets the `last` n of the level, and names its n in each relation.
    """

    def decorate(check: Check) -> Claim:
        def run(level: Level, **options: object) -> Iterator[Fact]:
            for x in relations_of(check(last[LEVELS.index(level)], **options)):
                n = x.where["n"]
                assert isinstance(n, int)
                if failing_p(x) is not None:
                    yield Fact(f"{x.lhs} {x.relation} {x.rhs} fails at n = {n}", False, max_n=n)
                    return
                yield Fact(id, True, max_n=n)

        computations = [Computation(run, scope, "exhaustive", part=Part(check)), *also]
        return Claim(id, kind, statement_of(check), (), computations, None, twin, uses)

    return decorate


def _complete(claim: Claim, **fields: object) -> None:
    """Give a claim what is written below it in its file. Each of these can be given once."""
    for name, value in fields.items():
        if getattr(claim, name) is not None:
            raise ValueError(f"{claim.id} already has its {name}")
        object.__setattr__(claim, name, value)


def near_miss_of(*claims: Claim, hint: Instance | None = None) -> Callable[[Check], Check]:
    """A false statement that is true on one element. Its docstring says what it is.

    The twin in `@claim` changes a constant, which shows that the check and its proof read that
    constant. Many such twins fall on one element, so they say nothing of how far the engines see.
    """

    def decorate(check: Check) -> Check:
        for claim in claims:
            twin = NearMiss(statement_of(check).rstrip("."), check)
            _complete(claim, near_miss=falling_on(hint, twin) if hint else twin)
        return check

    return decorate


def proof_of(*claims: Claim) -> Callable[[Argument], Argument]:
    """The proof of these claims for every n. The kernel checks each step, so it is not trusted."""

    def decorate(argument: Argument) -> Argument:
        for claim in claims:
            _complete(claim, argument=argument, every_n=prove)
        return argument

    return decorate


def prove(claim: Claim, twin: Twin | None = None) -> Proved | Open:
    """Try a claim's argument on its own statement, or on that of a false twin."""
    assert claim.argument
    return attempt(claim, claim.argument, twin)


# Proofs for every f, up to some n at each of the three levels. Linear programs are used where they
# leave a certificate, which can be checked with no solver, and where there is no other proof.

_FOLLOWS = "follows from the proof for every n"


def by_linear_programs(up_to: tuple[int, int, int], cone: Cone = "submodular") -> Proof:
    """The claim's own check is run on a symbolic f."""
    return Proof(up_to, cone=cone)


def from_every_n(up_to: tuple[int, int, int]) -> Proof:
    return Proof(up_to, (), _FOLLOWS)


def certify_in_steps(claim: Claim, up_to: tuple[int, int, int], how: str, *steps: Check) -> None:
    """For a claim that is no linear program: what its certificate establishes in its place."""
    parts = [Part(step, monotone=claim.parts[0].monotone) for step in steps]
    _complete(claim, proof=Proof(up_to, parts, f"{_FOLLOWS}; the certificate shows that {how}"))


def uniform(rank: int, *values: int) -> Instance:
    """A witness: a uniform matroid, and the values of f in bitmask order."""
    n = len(values).bit_length() - 1
    return Instance(ranks_of(n, lambda S: len(S) <= rank), values)


NO_ELEMENTS = uniform(0, 0)
ONE_ELEMENT = uniform(1, 0, 1)


def spoiler(rank: int) -> Instance:
    """f counts up to four elements, but is 1 on every set that holds the first."""
    return uniform(rank, *(1 if S & 1 else S.bit_count() for S in range(16)))


def falling_on(instance: Instance, twin: Twin) -> Twin:
    """This instance is tried first. If the twin holds there, the usual search goes on."""
    twin.hint = instance
    return twin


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
