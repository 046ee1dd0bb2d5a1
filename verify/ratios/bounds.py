"""Propositions 4.10 and A.6 from the lemmas, and the theorems that follow."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import sympy
from sympy import Eq, Expr, Ge, Gt, Le, Rational, Rel

from . import symbols as x
from .lemmas import NON_NEGATIVE, Lemma, Lemmas, excess_bound
from .reading import ratios_stated, stated
from .steps import Derivation, Step, collected
from .symbols import alpha, k, opt, p, q

AS_CLAIMED = "As its claim states it"


def chain(
    derivation: Derivation, first: Lemma, of_Q: Sequence[str], monotone: bool, lemmas: Lemmas
) -> None:
    """From a bound on the excess w − f_w, through the lemmas on Q, N and M, to a share of f(OPT).

    Where the last coefficient is negative, so is the bound, and that step holds as f_w ≥ 0.
    """
    *of_N, of_M = ("A.2", "A.3", "A.1") if monotone else ("4.5", "4.6", "4.4")
    derivation.start(first, x.fw_Q)
    for lemma in (*lemmas.of(*of_Q, *of_N, "4.1"), NON_NEGATIVE, *lemmas.of(of_M)):
        derivation.apply(lemma)
    derivation.lift(*lemmas.of("2.1"))
    derivation.share = derivation.results["share"] = sympy.factor(derivation.bound / opt)


def _always(domain: Sequence[Rel], relation: Rel) -> bool:
    return Step("a sign", tuple(domain), relation).proved()


def _compare(derivation: Derivation, name: Expr, printed: Expr, lemmas: Lemmas) -> None:
    """What is claimed takes no part in deriving. From other lemmas, it need not come out."""
    if lemmas.hypothetical:
        derivation.remarks.append(("The paper has", Eq(name, printed)))
    else:
        derivation.conclude(
            AS_CLAIMED, [Eq(name, derivation.results[name.name])], Eq(name, printed)
        )


@cache
def proposition(monotone: bool, lemmas: Lemmas) -> Derivation:
    names = lemmas.named("Proposition", "A.6" if monotone else "4.10")
    premise = Lemma("The premise", excess_bound())
    result = Derivation(*names, (*x.Q_RANGE, *x.P_RANGE, *[x.UPPER_HALF] * lemmas.sharp))
    chain(result, premise, ["4.7", "A.4" if monotone else "4.8"], monotone, lemmas)
    if lemmas.hypothetical and _always(result.domain, Le(result.share, 0)):
        result.conclude("Some p gives a positive share", [Eq(x.h, result.share)], Gt(x.h, 0))
    printed = stated(result.id, x.fw_Q, opt, side=int(lemmas.sharp)).rhs / opt
    _compare(result, x.h, printed, lemmas)
    return result


def papers_p(monotone: bool) -> Expr:
    """For a general f the paper takes a simple p, and for a monotone f the best one."""
    return _claimed("1.5/q" if monotone else "1.4")[0]


class Premise(NamedTuple):
    """What a theorem knows of Linear: why a proposition applies, with which q, and to which set."""

    why: str
    domain: Sequence[Rel]
    q: Expr
    head: Expr = x.f_Q


_ANY = Premise("Observation 4.11 gives the premise", x.ALPHA_RANGE, Rational(1))
_CHANCES = Premise("Corollary 4.13 gives the premise", x.Q_RANGE, q)
_UNION = Premise("The union of the k sets acts as Q", x.K_RANGE, Rational(1), x.f_union)
_THINNED = Premise("Thinning Q to Q' gives the premise", x.ALPHA_RANGE, 1 / alpha, x.f_thinned)

# id → its title, its premise, and whether f is monotone
THEOREMS = {
    "1.1": ("Theorem 1.1", _ANY, False),
    "1.2": ("Theorem 1.2", _UNION, False),
    "1.4": ("Theorem 1.4", _CHANCES, False),
    "A.7": ("Corollary A.7, the first part of Theorem 1.5", _ANY, True),
    "1.5/k": ("Theorem 1.5, for k sets", _UNION, True),
    "1.5/q": ("Theorem 1.5, with q", _CHANCES, True),
    "1.6": ("Theorem 1.6", _THINNED, True),
}


def _claimed(id: str) -> tuple[Expr, Expr]:
    """The p and the ratio of the theorem's claim. 1.5/k is the part of 1.5 that has a k."""
    claim, _, letter = id.partition("/")
    return next(x for x in ratios_stated(claim) if not letter or x[1].has({"k": k, "q": q}[letter]))


def _for_every_p(result: Derivation, premise: Premise, source: Derivation, lemmas: Lemmas) -> None:
    """From the proposition to a bound on the output."""
    reason = f"{premise.why} of {source.title}"
    if premise.q != q:
        given = Eq(q, premise.q)
        result.conclude(premise.why, [given], Ge(alpha * q, 1), given)
        reason = source.title
    cited = Ge(premise.head, source.bound.subs(q, premise.q))
    result.head, result.bound = premise.head, collected(cited.rhs)
    result.conclude(reason, [cited], Ge(result.head, result.bound))
    if premise is _UNION:
        result.lift(*lemmas.of("4.15"))
        result.lift(Lemma("The output is one of the k sets", Eq(x.f_Q, x.f_parts / k)))
    if premise is _THINNED:
        result.lift(Lemma("f is monotone", Ge(x.f_Q, x.f_thinned)))
    result.share = result.bound / opt


@cache
def theorem(id: str, lemmas: Lemmas) -> Derivation:
    (title, premise, monotone), (point, printed) = THEOREMS[id], _claimed(id)
    result = Derivation(id, title, (*premise.domain, *x.P_RANGE))
    _for_every_p(result, premise, proposition(monotone, lemmas), lemmas)
    result.domain, chosen = premise.domain, Eq(p, point)
    result.conclude("The paper's p lies in (0, 1)", [chosen], Gt(p * (1 - p), 0), chosen)
    share = sympy.factor(result.share.subs(*chosen.args))
    result.conclude("At that p", [chosen, Ge(x.f_Q, result.bound)], Ge(x.f_Q, share * opt))
    if not lemmas.hypothetical or _always(result.domain, Gt(share, 0)):
        result.results = {"p": chosen.rhs, "ratio": sympy.factor(1 / share)}
    else:
        result.results = {"p": chosen.rhs, "share": share}
        words = "This share is not always positive. Where it is not, the paper's p gives no ratio"
        result.remarks.append((words, None))
    _compare(result, x.ratio, printed, lemmas)
    return result
