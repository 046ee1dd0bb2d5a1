"""Theorems of the kernel as proofs in Coq.

Γ ⊢ A becomes "for all its variables, Γ → A". `assume` is a hypothesis, `discharge` and `generalise`
are functions, and `specialise` is an application. A theorem gets a lemma if it is used twice.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..printing.display import shown
from ..proving.subterms import premises_in
from ..trusted.kernel import Theorem, for_smaller_sets
from ..trusted.notions import EQUATIONS
from ..trusted.terms import Term
from .definitions import Adapter, definition_in, proof_of_equation, value_of
from .library import Library, lemma_text
from .names import Names
from .scope import Scope, Terms
from .solver.replay import Replayed, Replayer, Step
from .solver.resolution import NoProofError
from .syntax import call, function, post_order, variables_in

#: A proof that is nested deeper than this is cut into lemmas.
_MAX_HEIGHT = 25


class _Step(NamedTuple):
    """What the proof in Coq needs of a theorem's premises and hypotheses. That is often little."""

    premises: list[Theorem]
    hypotheses: tuple[Term, ...]
    replayed: Replayed | None


class Derivations:
    """First `prepare` all theorems, so that what they share is known. Then ask for their proofs."""

    def __init__(self, library: Library, names: Names) -> None:
        self._library, self._names = library, names
        self._replayer = Replayer(library)
        self._steps: dict[Theorem, _Step] = {}
        self._uses = Counter[Theorem]()
        self._heights: dict[Theorem, int] = {}
        self._lemmas: dict[Theorem, str] = {}
        self._equations: dict[Term, Theorem] = dict(EQUATIONS)
        #: For a constant that Statements.v has in another form.
        self.adapter: Callable[[Term], Adapter | None] = lambda _: None
        self.scope = Scope(Terms(library, self.constant))

    def replay(
        self, theorems: Iterable[Theorem], progress: Callable[[int, int], None], jobs: int
    ) -> None:
        """Search side by side for the proofs of these solver steps. It only saves time."""
        self._replayer.prepare(
            map(_step_in, (x for x in theorems if x.rule == "solve")), progress, jobs
        )

    def prepare(self, root: Theorem) -> None:
        """Replay the solver steps that it rests on, or raise `NoProofError`."""

        def premises(theorem: Theorem) -> list[Theorem]:
            given, replayed = list(premises_in(theorem.inputs)), self._replayed(theorem)
            return [given[i] for i in replayed.facts] if replayed else given

        for theorem in post_order([root], premises, self._steps):
            used = premises(theorem)
            self._steps[theorem] = _Step(used, self._needs(theorem, used), self._replayed(theorem))
            self._uses.update(used)
            if theorem.rule == "define":
                self._equations[definition_in(theorem).constant] = theorem
        self._uses[root] += 1

    def proof(self, root: Theorem, scope: Scope) -> str:
        for theorem in post_order([root], lambda x: self._steps[x].premises, self._heights):
            below = self._steps[theorem].premises
            self._heights[theorem] = 1 + max((self._heights[x] for x in below), default=0)
            is_short = theorem.rule in ("assume", "axiom", "define")
            if not is_short and (self._uses[theorem] > 1 or self._heights[theorem] > _MAX_HEIGHT):
                self._lemmas[theorem], self._heights[theorem] = self._lemma(theorem), 0
        return self._use(root, scope)

    def constant(self, constant: Term) -> str:
        """Its name. Unless Statements.v defines it, the file that first needs it does."""
        name = self._names.of(constant)
        if name not in self._library.entries:
            if adapter := self.adapter(constant):
                value = adapter.value
            else:
                value = value_of(definition_in(self._equations[constant]), self.scope)
            # Coq should compare the constant's arguments rather than unfold it.
            text = f"Definition {name} := {value}.\nGlobal Strategy 50 [{name}]."
            self._library.add(name, "proof", text)
        return name

    def equation(self, constant: Term) -> str:
        name = f"{self.constant(constant)}'equation"
        if name not in self._library.entries:
            theorem = self._equations[constant]
            script = proof_of_equation(definition_in(theorem), self.scope, self.adapter(constant))
            statement = self.scope.in_full(theorem.goal)
            self._library.add(name, "proof", lemma_text(name, statement, script))
        return name

    def _replayed(self, theorem: Theorem) -> Replayed | None:
        try:
            return self._replayer.replayed(_step_in(theorem)) if theorem.rule == "solve" else None
        except NoProofError as error:
            raise NoProofError(f"the step {shown(theorem.goal)} resists: {error}") from None

    def _needs(self, theorem: Theorem, premises: list[Theorem]) -> tuple[Term, ...]:
        if theorem.rule == "assume":
            return (theorem.goal,)
        needed = dict.fromkeys(x for y in premises for x in self._steps[y].hypotheses)
        # The induction hypothesis, or the formula that is discharged, is gone by now.
        return tuple(x for x in needed if x in theorem.hypotheses)

    def _lemma(self, theorem: Theorem) -> str:
        hypotheses = self._steps[theorem].hypotheses
        variables = variables_in(*hypotheses, theorem.goal)
        statement = self.scope.over(
            "forall", variables, lambda x: " -> ".join(map(x.text, [*hypotheses, theorem.goal]))
        )
        inner = self.scope.binding(variables).assuming(hypotheses)
        names = [*map(inner.text, variables), *map(inner.hypothesis, hypotheses)]
        proof = self._by_its_rule(theorem, inner)
        return self._library.lemma("proof", statement, f"exact {function(names, proof)}")

    def _use(self, theorem: Theorem, scope: Scope) -> str:
        if theorem not in self._lemmas:
            return self._by_its_rule(theorem, scope)
        hypotheses = self._steps[theorem].hypotheses
        values = map(scope.text, variables_in(*hypotheses, theorem.goal))
        return call(self._lemmas[theorem], *values, *map(scope.hypothesis, hypotheses))

    def _by_its_rule(self, theorem: Theorem, scope: Scope) -> str:
        premises, _, replayed = self._steps[theorem]
        if replayed:
            proofs = (self._use(x, scope) for x in premises)
            return call(replayed.lemma, *map(scope.text, replayed.values), *proofs)
        inputs: Any = theorem.inputs
        match theorem.rule, inputs:
            case "axiom", _:
                return "choice"
            case "assume", [formula]:
                return scope.hypothesis(formula)
            case "define", _:
                return self.equation(definition_in(theorem).constant)
            case "discharge", [formula, premise]:
                inner = scope.assuming([formula])
                typed = f"({inner.hypothesis(formula)} : {scope.text(formula)})"
                return function([typed], self._use(premise, inner))
            case "generalise", [variables, premise]:
                return scope.over("fun", variables, lambda inner: self._use(premise, inner))
            case "specialise", [premise, values]:
                return call(self._use(premise, scope), *map(scope.text, values))
            case "induct", [S, others, premise]:
                return self._by_induction(S, others, premise, scope)
        raise NoProofError(f"the rule {theorem.rule} has no counterpart in Coq")

    def _by_induction(self, S: Term, others: Sequence[Term], premise: Theorem, scope: Scope) -> str:
        goal, smaller = premise.goal, for_smaller_sets(S, others, premise.goal)
        claim = scope.over("fun", [S], lambda x: x.over("forall", others, lambda y: y.text(goal)))
        inner = scope.binding([S, *others]).assuming([smaller])
        names = list(map(inner.text, others))
        # The kernel puts the other variables before "u ∈ S", and Coq after it.
        reordered = function(["u'", *names, "member'"], call("below'", "u'", "member'", *names))
        hypothesis = f"let {inner.hypothesis(smaller)} : {inner.text(smaller)} := {reordered} in"
        step = function(
            [inner.text(S), "below'", *names], f"{hypothesis} {self._use(premise, inner)}"
        )
        return call("set_induction", claim, step, *map(scope.text, [S, *others]))


def _step_in(theorem: Theorem) -> Step:
    logic: Any = theorem.inputs[2]
    return Step(logic, theorem.goal, tuple(x.goal for x in premises_in(theorem.inputs)))
