"""What a claim states for every n: its own function, run on a case made of terms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from smsp_ref.chance import HALF

from .. import notions
from ..counting import IS_EXP, below, e, exp
from ..notions import E, f, independent, indicator, p, r, total
from ..programs import reduction
from ..programs.reading import Program, Source, at_sample_rate, notice_changes, require
from ..reader.claims import EVERY_P, ClaimReader
from ..reader.contracts import FORMULAS
from ..reader.runs import Obligation
from ..reader.source import UnreadableError
from ..reader.trees import obligations_of, value_of
from ..reader.values import Each, Law, Stated, Value, View, Word, as_set
from ..terms import BOOL, Term, forall, term
from .algorithm_10 import wrapper_words
from .appendices import appendix_words
from .built_in import built_in_words
from .counting import counting_words
from .every_linear import LinearWords
from .linears import q, α
from .online import online_words
from .python import PYTHON_WORDS
from .sets import Body, each_set, set_words

_CONSTANTS = {"arithmetic.numbers:E": e, "arithmetic.numbers:INVERSE_E": 1 / e}


class Part(Protocol):
    """A claim's function, with its keyword arguments and its class of f."""

    @property
    def check(self) -> Callable[..., object]: ...
    @property
    def options(self) -> Mapping[str, object]: ...
    @property
    def monotone(self) -> bool: ...
    @property
    def users(self) -> bool: ...


class Statement(NamedTuple):
    formula: Term
    #: What must hold for the claim's function not to raise.
    obligations: tuple[Obligation, ...]
    #: The code of smsp_ref of which it speaks.
    sources: tuple[Source, ...]
    #: What the formula itself takes as given, in words.
    premises: tuple[str, ...]


def statement_of(part: Part) -> Statement:
    notice_changes()
    reading = ClaimReading(part.monotone, part.users)
    reader = reading.reader
    tree = reader.explore(
        lambda: reader.formula_of(reader.call(part.check, reading.case, **part.options))
    )
    if not reader.states_something:
        raise UnreadableError("it states no relation")
    formula = value_of(tree, {})
    return Statement(
        IS_EXP >> formula if exp in formula.free else formula,
        tuple(obligations_of(tree)),
        tuple(reading.sources),
        tuple(reading.premises),
    )


def _is_fraction(symbol: Term) -> bool:
    """Values of f, means, chances and ratios are Fractions. A sum or a size may be an int."""
    is_defined = symbol.op == "constant" and symbol not in {total, below}
    return is_defined or symbol in {f, p, r, α, q, exp}


def _on_a_set(meaning: Callable[[Term], Term]) -> Word:
    return Word(lambda S: meaning(as_set(S)))


class ClaimReading:
    """The meaning of each word of the claims' language, with a note of what was needed."""

    def __init__(self, monotone: bool, users: bool = False) -> None:
        self.monotone = monotone
        self.sources: dict[Source, None] = {}
        self.premises: dict[str, None] = {}
        words: dict[object, Callable[..., Value]] = {
            **PYTHON_WORDS,
            **set_words(lambda: self.reader),
            # These take the number n for the size of E, which a user's claim would not expect.
            **({} if users else counting_words(lambda: self.reader)),
            **appendix_words(self.use),
            **LinearWords(self).words,
            **online_words(self),
            **built_in_words(self),
            **wrapper_words(self),
            "language.relations:at_least": self._relation(lambda x, y: x >= y),
            "language.relations:at_most": self._relation(lambda x, y: x <= y),
            "language.relations:equal": self._relation(lambda x, y: x == y),
            "language.relations:same_law": self._same_law,
            "language.quantifiers:each_outcome": lambda _: Each(self._with_chance_one),
        }
        self.reader: ClaimReader = ClaimReader(words, _CONSTANTS, _is_fraction)
        self.case = View(
            {
                "E": E,
                "n": notions.size(E),
                "subsets": each_set(E),
                "independent_sets": each_set(E, independent),
                "independent": independent,
                "monotone": monotone,
                "p": p,
                "sample_rate": p if monotone else HALF,
                "opt": notions.greatest(E, independent, f),
                "f": f,
                "rank": _on_a_set(notions.rank),
                "span": _on_a_set(notions.span),
                "greedy": Word(lambda S=E: self.use(reduction.greedy())(as_set(S))),
                "f_w": Word(self._f_w),
                "mean": Word(lambda g: self._mean(self.reader.function(g))),
            }
        )

    def use(self, program: Program) -> Term:
        """Its term. The claim then owes the program's obligations, and rests on its contracts."""
        self.sources[program.source] = None
        return program.term

    def mean(self, h: Callable[[Term, Term, Term], Term], rate: Value) -> Term:
        """The mean of h(M, N, w) in Simulated. The monotone form has no rate but p."""
        return at_sample_rate(self.use(reduction.simulated(self.monotone)), h, rate)

    def outcome(self, M: Term, N: Term, w: Term) -> View:
        def heaviest(S: Term) -> Term:
            return notions.greatest(S, independent, lambda A: total(A, w))

        words = {"w": lambda S: total(S, w), "f_w": lambda S: self._f_w(w, S), "opt_w": heaviest}
        return View({"M": M, "N": N, "f": f} | {k: _on_a_set(x) for k, x in words.items()})

    def _relation(self, compare: Callable[[Term, Term], Term]) -> Callable[..., Stated]:
        def meaning(lhs: Value, rhs: Value, /, *, p_in: Value = EVERY_P, **where: Value) -> Stated:
            return self.reader.relation(compare(term(lhs), term(rhs)), p_in)

        return meaning

    def _same_law(self, A: Law, B: Law, /, **where: Value) -> Stated:
        if not (type(A) is type(B) is Law and A.sort == B.sort):
            raise TypeError("these are no laws of the same kind")
        return self.reader.relation(forall([A.sort], lambda h: A.mean(h) == B.mean(h)))

    def _f_w(self, w: Term, S: Term) -> Term:
        self.sources[Source((), (require(FORMULAS),), frozenset())] = None
        return notions.convolution(f, term(w), S)

    def _mean(self, g: Body) -> Term:
        def value(M: Term, N: Term, w: Term) -> Term:
            x = g(self.outcome(M, N, w))
            return indicator(x) if x.sort == BOOL else x

        return self.mean(value, HALF)

    def _with_chance_one(self, body: Body) -> Term:
        return self._mean(lambda o: indicator(body(o))) == 1
