"""What the statements about every Linear share: the premises that are tried, and the algebra."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from smsp_ref.oracles import Subset, Value

from ..language.any_linear import built_in_linears
from ..language.claim import Computation, Fact
from ..language.promises import LinearClass, Premises, Promise
from ..language.sizes import PRODUCTS, Level
from ..laws.model import Outcome
from .define import Illustration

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
