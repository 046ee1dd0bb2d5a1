"""A constant ratio on every matroid: the reduction, with the rule `singla` as Linear."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from smsp_ref import Linear, plan
from smsp_ref.chance import HALF
from smsp_ref.oracles import Element, Value

from ...language.built_in import online_mean, online_value
from ...language.case import Case
from ...language.claim import Twin
from ...language.promises import Promise
from ...language.rates import at_rate
from ...language.relations import Relations, at_least, equal
from ...language.sizes import PRODUCTS
from ...proving.facts.algorithms import simulated
from ...proving.facts.means import follows
from ...proving.pieces import Piece
from ...proving.tactics import Proof
from ...trusted.kernel import Theorem, generalise
from ...trusted.meanings.linears import bare
from ...trusted.terms import SET, Term, bind, term, variable
from ..define import SHARPER, claim, proof_of
from ..s1_1_reduction import KnownLinear, by_the_chain, earns
from ..s1_4_rare_picks_joint import by_the_joint_chain
from ..s3_output_is_independent import online_stays_independent
from .process import G, w
from .promises import always, at_weights, keeps_its_promises, output_is_independent, α
from .steps import rule_of


class Run(NamedTuple):
    linear: type[Linear]
    p: Fraction
    sample_rate: Fraction


def _sharp_plan(monotone: bool) -> Run:
    """What `smsp run --sharp` runs on a matroid of no known class. A float counts exactly."""
    chosen = plan(lambda _: True, monotone=monotone, sharp=True)
    return Run(chosen.linear, Fraction(chosen.p), Fraction(chosen.sample_rate))


GENERAL, MONOTONE = _sharp_plan(monotone=False), _sharp_plan(monotone=True)


class _Careless(Linear):
    def offer(self, u: Element, w: Value) -> bool:
        return True


TOO_GOOD = Twin("the ratio is 35", ratio=Fraction(35))
CARELESS = Twin("Linear may take all that it is offered", run=GENERAL._replace(linear=_Careless))


def is_competitive(case: Case, run: Run, ratio: Fraction) -> Relations:
    sampled = case if case.monotone else at_rate(case, run.sample_rate)
    independent = online_mean(sampled, run.linear, lambda S: 1 if case.independent(S) else 0, run.p)
    yield equal(independent, 1)
    yield at_least(online_value(sampled, run.linear, run.p), case.opt / ratio)


@claim(
    "every-matroid",
    SHARPER,
    twin=TOO_GOOD,
    near_miss=CARELESS,
    uses=["singla-thinned", "1.4/joint", "output-independent"],
    sizes=PRODUCTS,
)
def constant_ratio(case: Case, run: Run = GENERAL, ratio: Fraction = Fraction(132)) -> Relations:
    """On every matroid, let Online run `singla-thinned` at the sample rate 1/3 and p = 1/6. Its
    output is independent, and is worth at least 1/132 of the optimum in expectation."""
    return is_competitive(case, run, ratio)


@claim(
    "every-matroid/monotone",
    SHARPER,
    twin=Twin("the ratio is 6.8", ratio=Fraction(68, 10)),
    uses=["singla", "1.6/sharp", "output-independent"],
    monotone=True,
    sizes=PRODUCTS,
)
def constant_monotone_ratio(case: Case, ratio: Fraction = Fraction(4663, 100)) -> Relations:
    """For monotone f and on every matroid, let Algorithm 3 run `singla` at the p of the sharp
    plan. Its output is independent, and is worth at least 1/46.63 of the optimum in expectation.

    That p is 1/√2, rounded to a float.
    """
    return is_competitive(case, MONOTONE, ratio)


@proof_of(constant_ratio, constant_monotone_ratio)
def by_the_guarantee_of_singla(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The rule keeps its guarantee on every set of arrivals, so the sharp theorems apply with
    α = 4: 1.4/joint with q = 1/4 for a general f, and 1.6/sharp for a monotone one."""
    rule = rule_of((MONOTONE if monotone else GENERAL).linear)
    A, N = variable("A", SET), variable("N", SET)

    def kept(promise: Term, fact: Theorem) -> Theorem:
        return generalise([A, N, w], follows(promise.args[0](A, N, w), at_weights(rule, w, fact)))

    def optimum(A: Term, N: Term, weights: Term, S: Term) -> Term:
        return bind([w], always(G(A))(S))(weights)

    if monotone:
        linear = KnownLinear(rule.machine, [Promise.OPTIMUM], α=α, ν=optimum)
    else:
        q = HALF * term(rule.θ)
        linear = KnownLinear(rule.machine, [Promise.COMPETITIVE, Promise.RARE], α=α, q=q)
    chain = by_the_chain if monotone else by_the_joint_chain
    is_independent, is_valuable = statement.args
    promises = kept(linear.promise, keeps_its_promises(rule, A))
    proof.know(promises)
    proof.cite(
        f"So {'1.6/sharp' if monotone else '1.4/joint'} applies, and gives the ratio.",
        earns(is_valuable, monotone, linear, promises, chain=chain),
    )
    selector = bare(rule.machine)
    piece = Piece(proof.title, simulated(monotone), is_independent)
    facts = [
        proof.know(kept(selector.keeps(Promise.INDEPENDENT), output_is_independent(rule, A))),
        piece.here(online_stays_independent(selector, rule.machine, monotone)),
    ]
    proof.cite(
        "The output is a subset of what Linear takes, so it is independent too.",
        follows(is_independent, *facts),
    )
    return proof.have(statement)
