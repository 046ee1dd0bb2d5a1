"""What the statements about every Linear share: the premises that are tried, the algebra, and the
means that their proofs speak of."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from typing import TypeAlias, cast

from smsp_ref.oracles import Subset, Value

from ..arithmetic.rationals import Rational
from ..language.any_linear import built_in_linears, running_bare
from ..language.case import Case
from ..language.claim import Check, Claim, Computation, Fact
from ..language.promises import LinearClass, Premises, Promise
from ..language.relations import Relations
from ..language.sizes import PRODUCTS, Level
from ..laws.model import Outcome
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.convolution import f_w
from ..proving.facts.means import Summand
from ..proving.facts.outcomes import outcomes
from ..proving.facts.promises import Linear
from ..proving.facts.selections import excess, within
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import Input, heaviest
from ..trusted.notions import E, f, total
from ..trusted.programs.reduction import QUANTITY
from ..trusted.terms import Like, Term, term
from .define import SHARPER, Also, Illustration, claim, proof_of

#: The sample rate of the sharper theorems.
THIRD = Fraction(1, 3)

_1, _3_2, _3 = Fraction(1), Fraction(3, 2), Fraction(3)
_COMPETITIVE, _RARE = Promise.COMPETITIVE, Promise.RARE

ANY = LinearClass((_COMPETITIVE,), (Premises(_1), Premises(_3_2), Premises(_3)))
WITH_Q = LinearClass(
    (_COMPETITIVE, _RARE, Promise.LARGE_Q), (Premises(_3_2, 2 / _3), Premises(_3, _1 / 2))
)
WITH_K = LinearClass((Promise.K_SETS,), (Premises(_1, k=2), Premises(_3_2, k=3)))
WITH_OPTIMUM = LinearClass((Promise.OPTIMUM,), tuple(Premises(α, optimum=True) for α in (_3_2, _3)))
VARYING = LinearClass((Promise.VARYING,), tuple(Premises(α, varying=True) for α in (_3_2, _3)))
# A sweep of these wider classes tries members of those above.
RARE = LinearClass((_RARE,), WITH_Q.grid)
WITH_ANY_Q = LinearClass((_COMPETITIVE, Promise.ANY_Q), ANY.grid + WITH_Q.grid)
UNPROMISED = LinearClass((Promise.ANY_Q,), WITH_ANY_Q.grid)


BUILT_IN = Illustration(
    "every built-in algorithm, at the α and q that it shows on the instance",
    sizes=PRODUCTS,
    linears=built_in_linears,
)


def worst_among(*classes: LinearClass) -> str:
    return "the worst Linear with " + " or ".join(f"({x})" for among in classes for x in among.grid)


def w_of_output(o: Outcome, Q: Subset) -> Value:
    return o.w(Q)


def f_w_of_output(o: Outcome, Q: Subset) -> Value:
    return o.f_w(Q)


def derived(*ids: str) -> Computation:
    """Every step of these derivations, proved by Z3."""

    def run(level: Level) -> Iterator[Fact]:
        from ..ratios.catalogue import DERIVATIONS  # SymPy is slow to load.

        for id in ids:
            for step in DERIVATIONS[id]().steps:
                yield Fact(f"{id}, {step.reason}: {step.conclusion}", step.proved())

    scope = "each step from the lemmas to the bound, for all values of the parameters in range"
    return Computation(run, scope, trusts="Z3")


def _run_bare(check: Check, theorems: str) -> Check:
    relations = cast(Callable[[Case, Rational], Relations], check)

    def with_a_bare_linear(case: Case, c: Rational = 1) -> Relations:
        yield from relations(running_bare(case), c)

    with_a_bare_linear.__doc__ = (
        f"Let Linear keep its promise on every subset of E, and not only on E. Then the bounds of "
        f"{theorems} hold also if Online runs it bare, without Algorithm 10."
    )
    return with_a_bare_linear


def bare_form(id: str, *claims: Claim) -> Claim:
    """These theorems, which share their promise and their proof, for a Linear that runs bare.

    That is how `start_linear` runs a Linear that knows only the number of arrivals. It is offered
    just the elements outside the sample, so it must keep its promise on every subset of E. The
    premise is needed: a rule may keep its promise on E, and take nothing if it is told of fewer
    arrivals.
    """
    first = claims[0]
    assert first.twin and first.argument
    theorems = " and ".join(x.id for x in claims)
    (note, check, monotone), *others = (
        (f"as in {x.id}: {part.note}", _run_bare(part.check, theorems), part.monotone)
        for x in claims
        for part in x.stated_parts
    )
    bare = claim(
        id,
        SHARPER,
        twin=first.twin,
        uses=[x for x in first.uses if x != "3.2"],
        monotone=monotone,
        note=note,
        also=[Also(note, check, monotone=monotone) for note, check, monotone in others],
        sizes=PRODUCTS,
    )(check)
    proof_of(bare)(first.argument)
    return bare


# For the proofs: numbers that depend on how Simulated ends, and their means.

#: A lemma on the input A, N, w of Linear.
OnInput: TypeAlias = Callable[[Term, Term, Term], Theorem]


def f_M(M: Term, N: Term, w: Term) -> Term:
    return f(M)


def w_M(M: Term, N: Term, w: Term) -> Term:
    return total(M, w)


def w_N(M: Term, N: Term, w: Term) -> Term:
    return total(N, w)


def f_w_M(M: Term, N: Term, w: Term) -> Term:
    return f_w(w, M)


def f_w_N(M: Term, N: Term, w: Term) -> Term:
    return f_w(w, N)


def heaviest_in_N(M: Term, N: Term, w: Term) -> Term:
    return heaviest(N, w)


def excess_of_N(M: Term, N: Term, w: Term) -> Term:
    return excess(w, N)


def of_output(linear: Linear, g: Callable[[Term, Term], Term]) -> Term:
    """E g(w, Q ∩ N), given the outcome."""
    return term(
        lambda M, N, w: linear.choice(Input(E - M, N, w))(within(N, lambda S: g(w, S))), QUANTITY
    )


@cache
def on_average(
    algorithm: Algorithm, g: Like, *summands: Summand, plus: Like = 0, by: OnInput | None = None
) -> Theorem:
    """g is at least the sum in the mean, as it is in every outcome: by Lemma 4.1, or by a lemma on
    one input."""
    proof = Proof("in every outcome")

    def on_the_input(M: Term, N: Term, w: Term) -> None:
        if by:
            proof.have(by(E - M, N, w).goal.args[1], by=[by(E - M, N, w)])

    mean = outcomes(algorithm, with_4_1=True)
    return mean.at_least(proof, g, *summands, plus=plus, why=[on_the_input])
