"""From a conjecture to its proof for every n. Its hints are tried first, then the proved claims
of the paper, and then a potential of the prover's own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import permutations
from typing import TypeAlias

from smsp_ref.chance import HALF

from ...language.claim import Check, Claim, Part, Suite, Twin
from ...printing.display import letter_for, shown
from ...trusted import kernel
from ...trusted.door import Open, Proved
from ...trusted.kernel import Theorem
from ...trusted.meanings.case import ClaimReading
from ...trusted.meanings.statements import statement_of
from ...trusted.notions import E, f, independent, p, priority, r, rank
from ...trusted.reader.source import UnreadableError
from ...trusted.reader.trees import value_of
from ...trusted.reader.values import View
from ...trusted.terms import BOOL, ELEMENT, REAL, SET, Term, bind, subterms, term, variable
from .. import notes
from ..attempt import Argument, NoProofError, attempt
from ..facts.algorithms import p_is_a_chance, simulated
from ..loops import NOW, greedy_loop
from ..tactics import Proof, is_product, parts_of
from .budget import on_a_budget
from .facts import Fact, assumed, decide, derived, fact, is_comparison
from .linear import Range
from .means import Means, varies
from .scene import Scene
from .steps import StepError, Steps, gained, standard_quantities

#: A fact from within the proof of a claim, for general or for monotone f.
Lemma: TypeAlias = Callable[[bool], Fact]
_INSTANCE = frozenset([E, f, independent, rank, p, priority])
# The paper's claims on Greedy and Simulated alone. Each stands for its sharper forms too. The
# others speak of a Linear or of a sample, which no conjecture that can be read does.
_LIBRARY = ("4.2", "4.4", "4.5", "4.6", "4.8", "A.1", "A.2", "A.3", "A.4")
# How often a goal may be split into two cases, and the most rows for a nonlinear question.
_MOST_SPLITS, _MOST_ROWS = 2, 40
_WHAT_TO_TRY = (
    "give a `potential`, or state a step towards it as a conjecture and name that in `uses`; "
    "`--level full` and `smsp worst` look harder for a counterexample"
)
_IF_UNREADABLE = "for a proof, keep to the forms that docs/extending.md lists"


class Prover:
    """For the conjectures of one suite. Each is tried once, however many others use it."""

    def __init__(self, suite: Suite, lemmas: Sequence[Lemma] = ()) -> None:
        self._suite, self._lemmas = suite, lemmas
        self._results: dict[str, object] = {}

    def __call__(self, claim: Claim, twin: Twin | None = None) -> Proved | Open:
        argument = self.argument(claim, twin)
        result = attempt(claim, argument, twin, search=argument)
        if isinstance(result, Proved):
            return result
        if "; " not in result.reason:
            result = result._replace(reason=f"{result.reason}; {_IF_UNREADABLE}")
        code = getattr(claim.parts[0].check, "__code__", None)
        if code and result.file is None:
            return result._replace(file=code.co_filename, line=code.co_firstlineno)
        return result

    def argument(self, claim: Claim, twin: Twin | None = None) -> Argument:
        """The search, for the statement of this conjecture or for any of its obligations."""
        part = claim.parts[0].twinned(twin) if twin else claim.parts[0]

        def argument(proof: Proof, statement: Term, monotone: bool) -> Theorem:
            if not statement.free <= _INSTANCE:
                raise NoProofError("it speaks of more than one instance")
            used = [x for id in claim.uses for x in self._facts_of(id, monotone, cost=0.1)]
            search = _Search(claim, part, used, cache(partial(self._library, monotone)))
            return search.plan(statement, [fact(p_is_a_chance)], ()).proved()

        return argument

    def _library(self, monotone: bool) -> list[Fact]:
        """Of two claims that would do, the printed one is preferred to the sharper one."""
        ids = [id for id in self._suite.claims if id.removesuffix("/sharp") in _LIBRARY]
        claims = [x for id in ids for x in self._facts_of(id, monotone, 20 if "/" in id else 3)]
        return [*claims, *(lemma(monotone)._replace(cost=30) for lemma in self._lemmas)]

    def _facts_of(self, id: str, monotone: bool, cost: float) -> Iterator[Fact]:
        claim = self._suite.claims[id]
        # The paper's claims are expected to have their proofs, so those can wait.
        if not claim.every_n or (claim.is_conjecture and not isinstance(self._result(id), Proved)):
            return
        for index, part in enumerate(claim.stated_parts):
            if monotone or not part.monotone:
                formula = bind([r], statement_of(part).formula)(HALF)
                if formula.free <= _INSTANCE:
                    yield Fact(formula, cache(partial(self._theorem, id, index)), cost=cost)

    def _result(self, id: str) -> object:
        claim = self._suite.claims[id]
        if id not in self._results and claim.every_n:
            self._results[id] = claim.every_n(claim, None)
        return self._results[id]

    def _theorem(self, id: str, index: int) -> Theorem:
        if not isinstance(result := self._result(id), Proved):
            raise NoProofError(f"it needs {id}, which has lost its proof")
        theorem = result.theorems[index]
        if r in theorem.goal.free:
            theorem = kernel.generalise([r], theorem)(HALF)
        return notes.key_lemma(id, theorem)


class _Search:
    def __init__(
        self, claim: Claim, part: Part, used: Sequence[Fact], library: Callable[[], list[Fact]]
    ) -> None:
        self._claim, self._part, self._used, self._library = claim, part, used, library

    def plan(self, goal: Term, known: Sequence[Fact], items: Sequence[Term]) -> Fact:
        """Take "for all", "if" and "and" apart. `items` are the variables that were fixed."""
        if goal.op == "forall" and goal.args[0].sort == (SET, BOOL) and E not in goal.free:
            # An obligation is stated for every ground set, and the proved claims call that E.
            for_E = self.plan(goal.args[0](E), known, items)
            return Fact(goal, lambda: kernel.generalise([E], for_E.proved()))
        if goal.op == "forall":
            fresh: list[Term] = []
            for sort in goal.args[0].sort[:-1]:
                taken = [shown(x) for x in (*goal.free, *items, *fresh)]
                fresh.append(variable(letter_for(sort, taken), sort))
            inner = self.plan(goal.args[0](*fresh), known, [*items, *fresh])
            return Fact(goal, lambda: kernel.generalise(fresh, inner.proved()))
        if goal.op == "implies":
            premise, rest = goal.args
            inner = self.plan(rest, [*known, assumed(premise)], items)
            return Fact(goal, lambda: kernel.discharge(premise, inner.proved()))
        if goal.op in ("and", "if"):
            cases = goal.args
            if goal.op == "if":
                test, yes, no = goal.args
                cases = (test >> yes, ~test >> no)
            return _joined(goal, [self.plan(case, known, items) for case in cases])
        potential = self._claim.potential
        Φ = self._read(potential, items) if potential else None
        with on_a_budget():
            relation = _Relation(self._part.monotone, known, self._used, self._library, Φ)
            if found := relation.proof(goal, _MOST_SPLITS):
                return found
            raise NoProofError(relation.why_not(goal))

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


class _Relation:
    """The search for single relations, under the premises that are `known`."""

    def __init__(
        self,
        monotone: bool,
        known: Sequence[Fact],
        used: Sequence[Fact],
        library: Callable[[], list[Fact]],
        Φ: Term | None,
    ) -> None:
        self._under = partial(_Relation, monotone, used=used, library=library, Φ=Φ)
        self._monotone, self._known, self._library, self._Φ = monotone, known, library, Φ
        self._premises = Scene(known, monotone)
        self._range = Range(self._premises.facts)
        self._means = Means(simulated(monotone), known)
        self._hints = list(used)
        #: For each way in which the given potential fails: what it would have given, and why not.
        self._failures: list[tuple[Fact, str]] = []
        if Φ is not None:
            steps = Steps([Φ], self._means, known, self._range)
            for sign, signed in ((1, Φ), (-1, -Φ)):
                try:
                    self._hints.append(steps.bound(Φ, sign=sign))
                except StepError as error:
                    self._failures.append((assumed(gained(signed, self._means)), str(error)))

    def proof(self, goal: Term, splits: int) -> Fact | None:
        expanded = self._means.expanded(goal)
        found = self._linear(expanded) or self._nonlinear(expanded)
        if found:
            return self._means.restated(found, goal)
        for test in self._tests(expanded)[:1] if splits else ():
            cases = []
            for condition in (test, ~test):
                narrower = self._under([*self._known, assumed(condition)])
                if not (case := narrower.proof(goal, splits - 1)):
                    return None
                cases.append(_discharged(condition, case))
            return _joined(goal, cases)
        return None

    def why_not(self, goal: Term) -> str:
        expanded = self._means.expanded(goal)
        for wished, reason in self._failures:
            scene = self._scene(expanded, [*self._hints, wished])
            if is_comparison(goal) and self._as_a_sum(expanded, scene):
                return f"{reason}; try another `potential`, or none"
        if self._Φ is not None:
            return (
                f"even if the potential {shown(self._Φ)} keeps its mean, {shown(goal)} does not "
                "follow; try another `potential`"
            )
        return (
            f"{shown(goal)} does not follow from the proved claims, the plain facts or a linear "
            f"potential; {_WHAT_TO_TRY}"
        )

    def _scene(self, goal: Term, facts: Sequence[Fact], more: Sequence[Term] = ()) -> Scene:
        formulas = [goal, *more, *(x.formula for x in facts)]
        of_runs = self._means.of_every_run() if self._means.values([goal, *more]) else []
        scene = Scene([*self._known, *facts, *of_runs], self._monotone)
        scene.take_in([goal, *more, *self._means.values(formulas)])
        # An instance of a "for all" may bring further sets, means, and "for all"s.
        for _ in range(2 * any(x.op == "forall" for x in parts_of(formulas))):
            scene.take_in(self._means.values(list(scene.rows)))
        scene.describe()
        return scene

    def _rows(self, scene: Scene) -> list[Fact]:
        return [self._means.row(x) for x in scene.rows.values()]

    def _relevant(self, goal: Term) -> list[Fact]:
        """The hints, and the proved claims about the algorithms that the goal runs."""
        heads = {x for x in parts_of([goal, *self._means.values([goal])]) if x.op == "constant"}
        heads &= {self._means.algorithm.loop.constant, greedy_loop().constant}
        library = self._library() if heads and f in goal.free else []
        return [*self._hints, *(x for x in library if heads & set(subterms(x.formula)))]

    def _as_a_sum(self, goal: Term, scene: Scene) -> Fact | None:
        rows = self._rows(scene)
        return _either_way(goal, lambda x: self._range.combination(x, rows))

    def _linear(self, goal: Term) -> Fact | None:
        if not is_comparison(goal):
            return None
        if found := self._as_a_sum(goal, self._scene(goal, self._hints)):
            return found
        if not self._means.values([goal]):
            return self._as_a_sum(goal, self._scene(goal, self._relevant(goal)))
        quantities = standard_quantities(goal, self._means)
        gains = [self._means.expanded(gained(q, self._means)) for q in quantities]
        scene = self._scene(goal, self._relevant(goal), gains)
        if found := self._as_a_sum(goal, scene):
            return found
        steps, rows = Steps(quantities, self._means, self._known, self._range), self._rows(scene)

        def by_a_potential(goal: Term) -> Fact | None:
            if (Φ := steps.proposal(goal, rows)) is not None:
                with suppress(StepError):
                    bound = self._means.row(steps.bound(Φ, goal.op))
                    return self._range.combination(goal, [bound, *rows])
            return None

        return _either_way(goal, by_a_potential)

    def _nonlinear(self, goal: Term) -> Fact | None:
        """The solver's turn, for relations between sets, strict ones, products and quotients."""
        if is_comparison(goal) and _is_linear(goal, self._range):
            return None
        scene = self._scene(goal, self._relevant(goal))
        for square in self._means.squares(goal):
            scene.add(derived(square >= 0, [], "algebra")._replace(why="No square is negative."))
        in_one_run = self._means.in_one_run(goal)
        can_be_lifted = is_comparison(goal) and varies(in_one_run)
        if can_be_lifted and (found := self._by_the_solver(in_one_run, scene.facts)):
            scene.add(found._replace(why="This is arithmetic."))
        facts = [*(x for x in scene.context.values() if not varies(x.formula)), *self._rows(scene)]
        if goal.op == ">=":
            top, bottom = _as_a_quotient(goal.args[0] - goal.args[1])
            if bottom is not term(1):
                facts += filter(None, (self._linear(x >= 0) for x in (top, bottom)))
        return self._by_the_solver(goal, facts)

    def _by_the_solver(self, goal: Term, facts: Sequence[Fact]) -> Fact | None:
        if found := decide(goal, facts, "linear"):
            return found
        # Beyond that, many unknowns overwhelm it. It gets those of the goal, premises and hints.
        given = [goal, *(self._means.expanded(x.formula) for x in (*self._known, *self._hints))]
        allowed = _values(given)
        near = [x for x in facts if _values([x.formula]) <= allowed]
        if any(map(_is_about_sets, parts_of([goal], deep=False))) and (found := decide(goal, near)):
            return found
        if not any(map(is_product, parts_of(given, deep=False))):
            return None
        if found := decide(goal, near := [*self._known, *near[-_MOST_ROWS:]], "algebra"):
            return found
        # The sign or the order of the goal's values may follow only by way of other values.
        values = [term(0), *(x for x in parts_of([goal], deep=False) if x in allowed)]
        bounds = (decide(x >= y, facts, "linear") for x, y in permutations(values, 2))
        return decide(goal, [*near, *filter(None, bounds)], "algebra")

    def _tests(self, goal: Term) -> list[Term]:
        """By which to split the goal into cases: its own, and then whether p is large."""
        tests = [x.args[0] for x in parts_of([goal], deep=False) if x.op == "if"]
        tests += [p >= HALF] * (is_comparison(goal) and (self._monotone or _names_p(goal)))
        known = self._premises
        return [
            x
            for x in tests
            if self._range.settles(x) is None and not (known.holds(x) or known.holds(~x))
        ]


def _either_way(goal: Term, prove: Callable[[Term], Fact | None]) -> Fact | None:
    """An equation may also be proved as two inequalities."""
    if (found := prove(goal)) or goal.op != "=":
        return found
    a, b = goal.args
    return (
        _joined(goal, [one, other]) if (one := prove(a >= b)) and (other := prove(b >= a)) else None
    )


def _joined(goal: Term, pieces: Sequence[Fact]) -> Fact:
    return Fact(goal, lambda: Proof("joining").have(goal, by=[x.proved() for x in pieces]))


def _discharged(condition: Term, case: Fact) -> Fact:
    return Fact(condition >> case.formula, lambda: kernel.discharge(condition, case.proved()))


def _names_p(goal: Term) -> bool:
    return p in set(parts_of([goal], deep=False))


def _is_about_sets(t: Term) -> bool:
    return t.sort == BOOL and any(x.sort in (SET, ELEMENT) for x in t.args)


def _values(formulas: Sequence[Term]) -> set[Term]:
    return {x for x in parts_of(formulas, deep=False) if x.op == "apply" and x.sort == REAL}


def _is_linear(goal: Term, range_: Range) -> bool:
    """Whether it is a sum of values of set functions and of their means, and more than a number."""
    quantities = [x for x in range_.gap(goal).factors if x is not None]
    inner = parts_of([*quantities, *(x.args[5](*NOW[1:]) for x in quantities if x.args[5:])], False)
    return bool(quantities) and all(x.op == "apply" for x in inner)


def _as_a_quotient(t: Term) -> tuple[Term, Term]:
    """A numerator and a denominator. A divisor that is a number, or depends only on p, stays."""
    if t.op not in ("+", "-", "*", "/") or (t.op == "/" and t.free <= {p}):
        return t, term(1)
    (a, b), (c, d) = map(_as_a_quotient, t.args)
    if t.op == "/" and not t.args[1].free <= {p}:
        return a * d, b * c
    if b is d is term(1):
        return t, b
    if t.op in "*/":
        return (a * c, b * d) if t.op == "*" else (a / c, b)
    return a * d + c * b if t.op == "+" else a * d - c * b, b * d
