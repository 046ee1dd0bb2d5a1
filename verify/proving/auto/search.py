"""From a conjecture to its proof for every n: by its `uses`, the laws of means, and a potential."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...language.claim import Check, Claim, Part, Suite, Twin
from ...trusted import kernel
from ...trusted.display import letter_for, shown
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.meanings.statements import potential_of, statement_of
from ...trusted.notions import E, f, independent, p, priority
from ...trusted.programs.loops import NOW, r
from ...trusted.reader.source import UnreadableError
from ...trusted.terms import Term, bind, make, variable
from ..attempt import Open, Proved, attempt
from ..facts.algorithms import p_is_a_chance, simulated
from ..subterms import subterms
from ..tactics import Proof
from .facts import Fact, decide, fact
from .instances import with_instances
from .means import Means
from .steps import OwnPotential, StepError

_INSTANCE = frozenset([E, f, independent, p, priority])


class _NoProofError(Exception):
    pass


class Prover:
    """For the conjectures of one suite. Each is tried once, however many others use it."""

    def __init__(self, suite: Suite) -> None:
        self._suite = suite
        self._results: dict[str, object] = {}

    def __call__(self, claim: Claim, twin: Twin | None = None) -> Proved | Open:
        parts = [part.twinned(twin) if twin else part for part in claim.parts]

        def argument(proof: Proof, statement: Term, monotone: bool) -> Theorem:
            if not statement.free <= _INSTANCE:
                raise _NoProofError("it speaks of more than one instance")
            used = [x for id in claim.uses for x in self._facts_of(id, monotone)]
            return (
                _Search(claim, parts[0]).plan(statement, [fact(p_is_a_chance), *used], ()).proved()
            )

        try:
            return attempt(claim.id, parts, argument)
        except (_NoProofError, StepError) as error:
            return Open(str(error))
        except UnprovedError as error:
            return Open(f"a step of the proof is open ({error})")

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
            raise _NoProofError(f"it uses {id}, which has lost its proof")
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
            self._refuse_holes(premise, known)
            inner = self.plan(rest, [*known, fact(kernel.assume(premise))], items)
            return Fact(goal, lambda: kernel.discharge(premise, inner.proved()))
        if goal.op in ("and", "if"):
            cases = goal.args
            if goal.op == "if":
                test, yes, no = goal.args
                cases = (test >> yes, ~test >> no)
            pieces = [self.plan(case, known, items) for case in cases]
            return Fact(goal, lambda: Proof("joining").have(goal, by=[x.proved() for x in pieces]))
        self._refuse_holes(goal, known)
        if found := self._relation(goal, known, items):
            return found
        if potential := self._claim.potential:
            Φ = shown(self._read(potential, items))
            raise _NoProofError(
                f"even if the potential {Φ} keeps its mean, {shown(goal)} does not follow"
            )
        raise _NoProofError(f"{shown(goal)} does not follow from the claims that it uses")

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
        try:
            return potential_of(self._part, potential, NOW, *items[:wanted])
        except TypeError as error:
            raise UnreadableError(f"the potential cannot be read: {error}") from None

    def _refuse_holes(self, formula: Term, known: Sequence[Fact]) -> None:
        """For the kernel x/0 is some number, but a side that has no value does not hold."""
        for divisor in (t.args[1] for t in subterms(formula) if t.op == "/"):
            if divisor.loose or not decide(divisor != 0, known):
                raise _NoProofError(f"a divisor may be 0 in {shown(formula)}")
