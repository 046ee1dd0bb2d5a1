"""From a conjecture to its proof for every n: by its `uses`, the laws of means, and a potential."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...language.claim import Check, Claim, Part, Suite, Twin
from ...trusted import kernel
from ...trusted.display import letter_for, shown
from ...trusted.door import Open, Proved
from ...trusted.kernel import Theorem
from ...trusted.meanings.statements import ClaimReading, statement_of
from ...trusted.notions import E, f, independent, p, priority, r
from ...trusted.reader.source import UnreadableError
from ...trusted.reader.trees import value_of
from ...trusted.reader.values import View
from ...trusted.terms import REAL, Term, bind, make, term, variable
from ..attempt import NoProofError, attempt
from ..facts.algorithms import p_is_a_chance, simulated
from ..loops import NOW
from ..tactics import Proof
from .facts import Fact, decide, fact
from .instances import with_instances
from .means import Means
from .steps import OwnPotential

_INSTANCE = frozenset([E, f, independent, p, priority])


class Prover:
    """For the conjectures of one suite. Each is tried once, however many others use it."""

    def __init__(self, suite: Suite) -> None:
        self._suite = suite
        self._results: dict[str, object] = {}

    def __call__(self, claim: Claim, twin: Twin | None = None) -> Proved | Open:
        parts = [part.twinned(twin) if twin else part for part in claim.parts]

        def argument(proof: Proof, statement: Term, monotone: bool) -> Theorem:
            if not statement.free <= _INSTANCE:
                raise NoProofError("it speaks of more than one instance")
            used = [x for id in claim.uses for x in self._facts_of(id, monotone)]
            return (
                _Search(claim, parts[0]).plan(statement, [fact(p_is_a_chance), *used], ()).proved()
            )

        return attempt(claim, argument, twin)

    def _facts_of(self, id: str, monotone: bool) -> Iterator[Fact]:
        claim = self._suite.claims[id]
        # The paper's claims are expected to have their proofs, so those can wait.
        if not claim.every_n or (claim.is_conjecture and not isinstance(self._result(id), Proved)):
            return
        for index, part in enumerate(claim.parts):
            if monotone or not part.monotone:
                formula = statement_of(part).formula
                if formula.free <= _INSTANCE:
                    yield Fact(formula, partial(self._theorem, id, index))
                elif formula.free <= _INSTANCE | {r}:
                    for_all_rates = make("forall", bind([r], formula))
                    yield Fact(for_all_rates, partial(self._theorem, id, index, r))

    def _result(self, id: str) -> object:
        claim = self._suite.claims[id]
        if id not in self._results and claim.every_n:
            self._results[id] = claim.every_n(claim, None)
        return self._results[id]

    def _theorem(self, id: str, index: int, *variables: Term) -> Theorem:
        if not isinstance(result := self._result(id), Proved):
            raise NoProofError(f"it uses {id}, which has lost its proof")
        theorem = result.theorems[index]
        return kernel.generalise(variables, theorem) if variables else theorem


class _Search:
    def __init__(self, claim: Claim, part: Part) -> None:
        self._claim, self._part = claim, part

    def plan(self, goal: Term, known: Sequence[Fact], items: Sequence[Term]) -> Fact:
        """Take "for all", "if" and "and" apart. `items` are the variables that were fixed."""
        if goal.op == "forall":
            fresh: list[Term] = []
            for sort in goal.args[0].sort[:-1]:
                taken = [shown(x) for x in (*goal.free, *items, *fresh)]
                fresh.append(variable(letter_for(sort, taken), sort))
            inner = self.plan(goal.args[0](*fresh), known, [*items, *fresh])
            return Fact(goal, lambda: kernel.generalise(fresh, inner.proved()))
        if goal.op == "implies":
            premise, rest = goal.args
            inner = self.plan(rest, [*known, fact(kernel.assume(premise))], items)
            return Fact(goal, lambda: kernel.discharge(premise, inner.proved()))
        if goal.op in ("and", "if"):
            cases = goal.args
            if goal.op == "if":
                test, yes, no = goal.args
                cases = (test >> yes, ~test >> no)
            pieces = [self.plan(case, known, items) for case in cases]
            return Fact(goal, lambda: Proof("joining").have(goal, by=[x.proved() for x in pieces]))
        if found := self._relation(goal, known, items):
            return found
        if potential := self._claim.potential:
            Φ = shown(self._read(potential, items))
            raise NoProofError(
                f"even if the potential {Φ} keeps its mean, {shown(goal)} does not follow"
            )
        raise NoProofError(f"{shown(goal)} does not follow from the claims that it uses")

    def _relation(self, goal: Term, known: Sequence[Fact], items: Sequence[Term]) -> Fact | None:
        monotone = self._part.monotone
        algorithm = simulated(monotone)
        means = Means(algorithm, monotone, with_4_1="4.1" in self._claim.uses)
        potentials = []
        if potential := self._claim.potential:
            Φ = self._read(potential, items)
            premises = [x for x in known if not x.formula.free.isdisjoint(items)]
            for sign in (1, -1):
                potentials.append(OwnPotential(algorithm, Φ, sign, monotone).as_fact(premises))

        # The potentials come last, so that a step is looked at only if the goal needs that.
        def with_linearity(facts: Sequence[Fact]) -> list[Fact]:
            formulas = [goal, *(x.formula for x in (*facts, *potentials))]
            return [*facts, *means.linearity(formulas, known), *potentials]

        facts = with_instances([goal, *(x.formula for x in potentials)], known, monotone)
        if found := decide(goal, linear := with_linearity(facts)):
            return found
        in_every_run = means.order(goal, linear, known)
        return decide(goal, with_linearity([*facts, *in_every_run])) if in_every_run else None

    def _read(self, potential: Check, items: Sequence[Term]) -> Term:
        wanted = getattr(getattr(potential, "__code__", None), "co_argcount", 2) - 2
        reading = ClaimReading(self._part.monotone)
        state = View({**reading.outcome(*NOW[1:]).attributes, "rest": NOW.rest})
        try:
            # A potential only guides the proof, so what it may raise is no obligation.
            tree = reading.reader.explore(
                lambda: reading.reader.call(potential, reading.case, state, *items[:wanted])
            )
            return term(value_of(tree, {}), REAL)
        except TypeError as error:
            raise UnreadableError(f"the potential cannot be read: {error}") from None
