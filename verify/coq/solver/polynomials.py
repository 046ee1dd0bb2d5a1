"""A contradiction among comparisons of polynomials, as a script that needs only Coq's `lra`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from operator import add, mul, sub, truediv

from flint import fmpq, fmpq_mpoly_ctx

from ...printing.notation import name_of
from ...trusted.terms import Term
from ..syntax import number
from .clauses import Literal
from .products import Cases, Polynomial, Product, Refutation, Sign, refuted
from .resolution import NoProofError

_OPERATORS = {"+": add, "-": sub, "*": mul, "/": truediv, "=": sub, ">=": sub}


def script_against(symbols: Sequence[Term], literals: Sequence[Literal]) -> str:
    """It proves that the literals imply False, for all values of the symbols."""
    ring = fmpq_mpoly_ctx.get(tuple(map(name_of, symbols)), "degrevlex")
    generators = dict(zip(symbols, ring.gens(), strict=True))

    def value(t: Term) -> Polynomial:
        if isinstance(t.label, Fraction):
            return ring.constant(fmpq(t.label.numerator, t.label.denominator))
        return generators[t] if t in generators else _OPERATORS[t.op](*map(value, t.args))

    facts = [
        Sign(value(t), "=" if t.op == "=" else "<=") if truth else Sign(-value(t), "<")
        for t, truth in literals
    ]
    if not (found := refuted(facts)):
        comparisons = "; ".join(f"0 {x.relation} {x.value}" for x in facts)
        raise NoProofError(f"no certificate was found against {comparisons}")
    given = {fact: f"H{i}" for i, fact in enumerate(facts)}
    names = " ".join([*map(name_of, symbols), *given.values()])
    return f"intros {names};\n  {_Script(given, {}).of(found)}"


def _is_a_scale(fact: Sign) -> bool:
    return fact.relation == "<" and fact.reasons == [] and fact.value.is_constant()


def _text(value: Polynomial) -> str:
    names, terms = value.context().names(), []
    for powers, c in value.terms():
        factors = [name for name, power in zip(names, powers, strict=True) for _ in range(power)]
        if c != 1 or not factors:
            factors.insert(0, number(Fraction(str(c))))
        terms.append(" * ".join(factors))
    return f"({' + '.join(terms) or 0})"


class _Script:
    def __init__(self, given: dict[Sign, str], names: dict[Sign, str]) -> None:
        self._given, self._names = given, names
        self._assertions: list[str] = []

    def of(self, refutation: Refutation) -> str:
        if not isinstance(refutation, Cases):
            last = self._linear(refutation)
            return ";\n  ".join([*self._assertions, last])
        equation = refutation.equation
        covered = self._linear([(equation,)] if equation else [])
        name, (one, _), (other, _) = f"F{len(self._names)}", refutation.first, refutation.second
        scripts = [
            f"intro {name}; {_Script(self._given, self._names | {fact: name}).of(rest)}"
            for fact, rest in (refutation.first, refutation.second)
        ]
        lemma = f"{'by_factors' if equation else 'by_sign'} {_text(one.value)} {_text(other.value)}"
        return ";\n  ".join(
            [*self._assertions, f"apply ({lemma}); [{' | '.join([covered, *scripts])}]"]
        )

    def _proof(self, fact: Sign) -> str:
        if fact.root is not None:
            return f"(square {_text(fact.root)})"
        if fact not in self._names:
            if fact.reasons is None:
                script = f"generalize {self._given[fact]}; clear; lra"
            else:
                script = self._derived(fact, fact.reasons)
            self._names[fact] = f"F{len(self._names)}"
            value = _text(fact.value)
            claim = f"{value} = 0" if fact.relation == "=" else f"0 {fact.relation} {value}"
            self._assertions.append(f"assert ({self._names[fact]} : {claim}) by ({script})")
        return self._names[fact]

    def _derived(self, fact: Sign, reasons: Sequence[Product]) -> str:
        if not (denial := fact.denial):
            return self._linear(reasons)
        self._names[denial] = name = f"F{len(self._names)}"
        lemma = "positive_unless" if fact.relation == "<" else "non_negative_unless"
        start = f"apply ({lemma} _ {_text(denial.value)}); [clear; lra | intro {name}]"
        return f"{start}; {self._linear(reasons)}"

    def _linear(self, reasons: Sequence[Product]) -> str:
        proofs = " ".join(self._multiplied(factors) for factors in reasons if factors)
        return f"generalize {proofs}; clear; lra" if proofs else "clear; lra"

    def _multiplied(self, factors: Product) -> str:
        # A positive number is a factor that `lra` finds by itself.
        factors = tuple(x for x in factors[:-1] if not _is_a_scale(x)) + factors[-1:]
        *others, last = factors
        if last.relation == "=":
            multiplier = prod((x.value for x in others), start=last.value**0)
            return f"(times_zero {_text(multiplier)} _ {self._proof(last)})"
        if all(x.relation == "<" for x in factors):
            return reduce("(Rmult_lt_0_compat _ _ {} {})".format, map(self._proof, factors))
        weak = [
            f"(Rlt_le _ _ {self._proof(x)})" if x.relation == "<" else self._proof(x)
            for x in factors
        ]
        return reduce("(Rmult_le_pos _ _ {} {})".format, weak)
