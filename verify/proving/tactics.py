"""The language in which proofs are written. It only calls the kernel, so it need not be trusted."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from typing import Annotated, TypeAlias

from ..printing.display import letter_for, shown
from ..printing.notation import Notion, abbreviation, name_of
from ..trusted import kernel
from ..trusted.kernel import CHOICE, Theorem, UnprovedError
from ..trusted.notions import EQUATIONS, FAMILY, SET_FUNCTION, WEIGHTS
from ..trusted.smtlib import Logic, Script
from ..trusted.solvers import Z3
from ..trusted.terms import (
    BOOL,
    ELEMENT,
    REAL,
    SET,
    Like,
    SortError,
    Term,
    all_of,
    make,
    term,
    variable,
)
from . import notes
from .models import values_in_a_model

# The sorts of a lemma's variables.
Real: TypeAlias = Annotated[Term, REAL]
Element: TypeAlias = Annotated[Term, ELEMENT]
Set: TypeAlias = Annotated[Term, SET]
Weights: TypeAlias = Annotated[Term, WEIGHTS]
SetFunction: TypeAlias = Annotated[Term, SET_FUNCTION]
Family: TypeAlias = Annotated[Term, FAMILY]

#: The facts that settle a "for all", given its variables. It may also argue on its own.
Hint: TypeAlias = Callable[..., Iterable[Theorem] | None]

SOLVER = Z3()
#: Handier forms of some defining equations, each a theorem. `unfolded` prefers them.
RESTATED: dict[Term, Theorem] = {}


class OpenObligationError(Exception):
    """A step of a proof does not follow, or the solver gave up on it."""

    def __init__(self, where: Sequence[str], goal: str, answer: str, model: Sequence[str]) -> None:
        self.where, self.goal, self.answer, self.model = list(where), goal, answer, list(model)
        result = "does not follow" if answer == "sat" else f"is undecided (Z3: {answer})"
        example = f"; take {', '.join(model)}" * bool(model)
        super().__init__(f"{' › '.join(where)}: {goal} {result}{example}")


class Proof:
    """The facts at one point of an argument. Every step may use all of them."""

    def __init__(self, title: str, variables: Sequence[Term] = ()) -> None:
        self.title = title.strip("_")
        self._where, self._variables = [self.title], list(variables)
        self._premises: list[Term] = []
        self._known: list[Theorem] = []
        self._cited: list[Theorem] = []
        self._goal, self._over = term(True), list[Term]()
        self._hypothesis: Theorem | None = None
        #: The piece for which `establish` asks the hints.
        self.wanted = term(True)
        #: Abbreviations for the message of a step that fails.
        self.names: dict[Term, str] = {}
        #: Abbreviations for the steps of the explanation.
        self.notions: list[Notion] = []
        #: The steps so far.
        self.steps: list[notes.Step] = []
        self._key_to: tuple[str, ...] = ()

    def assume(self, premise: Term) -> Theorem:
        """A premise of the lemma."""
        self._premises.append(premise)
        return self.know(kernel.assume(premise))

    def show(self, *goals: Term) -> Term:
        """The conclusion of the lemma. It must follow from the facts at the end."""
        self._goal = all_of(*goals)
        return self._goal

    def induct_on(self, S: Term) -> Callable[..., Theorem]:
        """The lemma at S − u. Keywords give other values to its other variables."""
        self._over = [S, *(x for x in self._variables if x is not S)]
        statement, others = self._goal, self._over[1:]
        for premise in reversed(self._premises):
            statement = premise >> statement
        hypothesis = self._hypothesis = kernel.assume(kernel.for_smaller_sets(S, others, statement))

        def without(u: Term, /, **values: Like) -> Theorem:
            return hypothesis(u, *(values.get(name_of(x), x) for x in others))

        return without

    def know(self, theorem: Theorem) -> Theorem:
        """A fact for all later steps."""
        self._known.append(theorem)
        return theorem

    def step(self, sentence: str, theorem: Theorem) -> Theorem:
        """`know`, and a step of the explanation: the sentence, and then the theorem's formula."""
        return self._told(notes.step(sentence, theorem, self.notions))

    def cite(self, sentence: str, theorem: Theorem) -> Theorem:
        """A `step` that stands for its whole proof: the steps within that are left out."""
        return self._told(notes.cite(sentence, theorem, self.notions))

    def let(
        self,
        form: str,
        value: Like,
        meaning: str,
        *parameters: Term,
        is_defined_in_words: bool = False,
    ) -> Term:
        """Write the value in this form in the steps of this proof; see `Notion`.

        The list of symbols gives the meaning, and the value too unless the words say all.
        """
        if is_defined_in_words:
            notes.DEFINED_IN_WORDS.add((form, meaning))
        self.notions.append(abbreviation("", form, meaning, parameters, value))
        return term(value)

    def is_key_to(self, *claim_ids: str) -> None:
        """This lemma is the heart of those claims. A proof that uses it rests on them."""
        self._key_to = claim_ids

    def use(self, *theorems: Theorem) -> None:
        """Facts for the later steps about sets, which `calculate` is spared."""
        self._cited += theorems

    def have(self, *goals: Term, by: Iterable[Theorem] = ()) -> Theorem:
        """A step about sets, functions and sums. It does not look into a product."""
        return self._step(goals, self._for_sets(goals, by), "sets")

    def _for_sets(self, goals: Sequence[Term], by: Iterable[Theorem]) -> list[Theorem]:
        facts = [*self._known, *self._cited, *by]
        choices = [x for x in parts_of([*goals, *(x.goal for x in facts)]) if x.op == "some"]
        return [*facts, *(CHOICE(*x.args) for x in choices)]

    def calculate(self, *goals: Term, by: Iterable[Theorem] = ()) -> Theorem:
        """A step about polynomials. It does not look into a set or a function."""
        return self._step(goals, [*self._known, *by], "algebra")

    def calculate_from(self, goal: Term, *grounds: Term, by: Iterable[Theorem] = ()) -> Theorem:
        """`have` the grounds, and `calculate` the goal from them alone."""
        return self._step([goal], [self.have(*grounds, by=by)], "algebra")

    @contextmanager
    def given(self, *conditions: Term, case: str = "") -> Iterator[None]:
        """Argue under conditions. What remains is that they imply the block's last fact."""
        outer = self._known, self._cited, self._where
        self._known = [*self._known, *map(kernel.assume, conditions)]
        self._cited, self._where = [*self._cited], self._where + [case] * bool(case)
        yield
        result = self._known[-1]
        self._known, self._cited, self._where = outer
        for condition in reversed(conditions):
            result = kernel.discharge(condition, result)
        self._cited.append(result)

    @property
    def latest(self) -> Theorem:
        """The last fact. Within a hint, that is the innermost premise."""
        return self._known[-1]

    @property
    def last_block(self) -> Theorem:
        return self._cited[-1]

    def establish(self, formula: Term, *hints: Hint, _fixed: Sequence[Term] = ()) -> Theorem:
        """Take "and", "implies" and "for all" apart. Each piece gets the hints that take as many
        arguments as variables were fixed on the way to it."""
        if formula.op == "forall":
            fresh: list[Term] = []
            for sort in formula.args[0].sort[:-1]:
                taken = [name_of(x) for x in (*formula.free, *_fixed, *fresh)]
                fresh.append(variable(letter_for(sort, taken), sort))
            with self.given():
                self.establish(formula.args[0](*fresh), *hints, _fixed=[*_fixed, *fresh])
            return self.know(kernel.generalise(fresh, self._cited.pop()))
        if formula.op == "implies":
            with self.given(formula.args[0]):
                self.establish(formula.args[1], *hints, _fixed=_fixed)
            return self.know(self._cited.pop())
        if formula.op == "and" and formula.args:
            pieces = []
            for piece in formula.args:
                with self.given():
                    self.establish(piece, *hints, _fixed=_fixed)
                pieces.append(self._cited.pop())
            return self._step([formula], pieces, "sets")
        if formula.op == "if" and any(x.op == "forall" for x in parts_of(formula.args[1:])):
            test, then, otherwise = formula.args
            cases = self.establish((test >> then) & (~test >> otherwise), *hints, _fixed=_fixed)
            return self._step([formula], [cases], "sets")
        self.wanted = formula
        return self.conclude(formula, [x for hint in hints for x in _facts(hint, _fixed)])

    def conclude(self, goal: Term, by: Sequence[Theorem] = ()) -> Theorem:
        """`calculate` if there are products to look into, and else `have`."""
        for theorem in (*self._known[-1:], *by):
            if theorem.goal is goal:
                return self.know(theorem)
        if not any(map(is_product, parts_of([goal], deep=False))):
            return self.have(goal, by=by)
        return (
            self.perhaps(goal, by, "algebra")
            or self.perhaps(goal, by)
            or self.calculate(goal, by=by)
        )

    def perhaps(self, goal: Term, by: Sequence[Theorem], logic: Logic = "sets") -> Theorem | None:
        """`have`, or `calculate`, if it succeeds. No time goes into the reason for a failure."""
        facts = self._for_sets([goal], by) if logic == "sets" else [*self._known, *by]
        try:
            return self.know(kernel.solve(goal, _distinct(facts), logic, SOLVER))
        except UnprovedError:
            return None

    def apply(self, theorem: Theorem, *hints: Hint) -> Theorem:
        """Use a theorem, and first establish each premise "for all" that is not yet known."""
        known, rest = {x.goal for x in (*self._known, *self._cited)}, theorem.goal
        # The induction hypothesis at S − u begins with u ∈ S, so its premises may rely on that.
        is_smaller = theorem.rule == "specialise" and theorem.inputs[0] is self._hypothesis
        while rest.op == "implies":
            premise, rest = rest.args
            if premise.op == "forall" and premise not in known:
                self.establish(theorem.goal.args[0] >> premise if is_smaller else premise, *hints)
        self.use(theorem)
        return theorem

    def shown(self, t: Term) -> str:
        return shown(t, self.names)

    def close(self, idea: str = "") -> Theorem:
        """The lemma, for all values of its variables."""
        proved = self._known and self._known[-1].goal is self._goal
        theorem = self._known[-1] if proved else self.have(self._goal)
        for premise in reversed(self._premises):
            theorem = kernel.discharge(premise, theorem)
        if self._over:
            theorem = kernel.induct(self._over[0], self._over[1:], theorem)
        if self._variables:
            theorem = kernel.generalise(self._variables, theorem)
        about = notes.Note(lemma=self.title, idea=idea, key_to=self._key_to)
        if theorem.rule in ("specialise", "assume") or theorem in notes.NOTES:
            return notes.noted(theorem, about)
        notes.NOTES[theorem] = about
        return theorem

    def _told(self, theorem: Theorem) -> Theorem:
        self.steps += notes.NOTES[theorem].steps
        return self.know(theorem)

    def _step(self, goals: Sequence[Term], facts: Sequence[Theorem], logic: Logic) -> Theorem:
        facts = _distinct(facts)
        try:
            return self.know(kernel.solve(all_of(*goals), facts, logic, SOLVER))
        except UnprovedError as error:
            for goal in goals if len(goals) > 1 else ():
                self._step([goal], facts, logic)
            goal, answer = all_of(*goals), str(error)
            model = self._model(goal, facts, logic) if answer == "sat" else []
            raise OpenObligationError(self._where, shown(goal, self.names), answer, model) from None

    def _model(self, goal: Term, facts: Sequence[Theorem], logic: Logic) -> list[str]:
        """The values that the solver gives to the numbers and tests in the goal."""
        script = Script([*(fact.goal for fact in facts), ~goal], logic, SOLVER.dialect)
        atoms = [
            x
            for x in parts_of([goal], deep=False)
            if x in script.names and x.sort in (REAL, BOOL) and not _is_arithmetic(x)
        ]
        names = [script.names[x] for x in atoms]
        values = values_in_a_model(SOLVER, script.text, logic, names)
        texts = [shown(x, self.names) for x in atoms]
        return [_assignment(text, value) for text, value in zip(texts, values, strict=False)]


def lemma(argument: Callable[..., object]) -> Callable[..., Theorem]:
    """A lemma on the parameters that are annotated with a sort; it is proved when first used.

    Calling it gives an instance. Any other parameters come first, and select one of many lemmas.
    """
    annotations = inspect.get_annotations(argument, eval_str=True).items()
    sorts = {name: x.__metadata__[0] for name, x in annotations if hasattr(x, "__metadata__")}
    variables = [variable(name, sort) for name, sort in sorts.items()]
    selectors = argument.__code__.co_argcount - 1 - len(variables)

    @cache
    def proved(*selected: object) -> Theorem:
        proof = Proof(argument.__name__, variables)
        argument(proof, *selected, *variables)
        return proof.close(inspect.getdoc(argument) or "")

    def instance(*args: Like) -> Theorem:
        theorem = proved(*args[:selectors])
        return theorem(*args[selectors:]) if variables else theorem

    return instance


def unfolded(t: Term) -> Theorem:
    """The defining equation at an application of a defined constant."""
    head, *args = t.args
    return RESTATED.get(head, EQUATIONS[head])(*args)


def simplified(t: Term, *known: Term) -> Term:
    """The number or formula t without the tests that are known, and without sums of zeros."""
    true, false, zero = term(True), term(False), term(0)
    if t.sort == BOOL and not {t, ~t}.isdisjoint(known):
        return term(t in set(known))
    if t.op not in ("if", "and", "or", "not", "+", "-", "*", ">=", "=", "implies") or not t.args:
        return t
    args = [simplified(x, *known) for x in t.args]
    first, last = args[0], args[-1]
    if t.op in ("and", "or"):
        neutral, decisive = (true, false) if t.op == "and" else (false, true)
        args = [decisive] if decisive in set(args) else [x for x in args if x is not neutral]
        return args[0] if len(args) == 1 else make(t.op, *args)
    if t.op in (">=", "=", "implies"):
        return make(t.op, *args)
    if t.op == "not" and first in {true, false}:
        return term(first is false)
    if t.op == "if" and (first in {true, false} or args[1] is last):
        return last if first is false else args[1]
    if t.op == "*" and zero in set(args):
        return zero
    if t.op in "+-" and last is zero:
        return first
    return last if t.op == "+" and first is zero else make(t.op, *args)


def _distinct(facts: Sequence[Theorem]) -> list[Theorem]:
    """One theorem for each formula: the last, or the last that carries a step."""
    kept = {fact.goal: fact for fact in facts}
    kept |= {x.goal: x for x in facts if x in notes.NOTES and notes.NOTES[x].steps}
    return list(kept.values())


def _facts(hint: Hint, fixed: Sequence[Term]) -> list[Theorem]:
    code = hint.__code__
    fits = code.co_argcount == len(fixed) or code.co_flags & inspect.CO_VARARGS
    try:
        return list(hint(*fixed) or ()) if fits else []
    except SortError:
        return []


def _is_arithmetic(t: Term) -> bool:
    leaf = t.op == "variable" or any(x.sort not in (BOOL, REAL) for x in t.args)
    return not leaf and t.sort in (BOOL, REAL)


def is_product(t: Term) -> bool:
    return t.op == "/" or (t.op == "*" and all(x.op != "number" for x in t.args))


def parts_of(roots: Sequence[Term], deep: bool = True) -> list[Term]:
    """The parts outside every binder; unless `deep`, only those that arithmetic reaches."""
    seen: dict[Term, None] = {}

    def visit(t: Term) -> None:
        if t not in seen:
            seen[t] = None
            if t.op != "lambda" if deep else _is_arithmetic(t):
                for x in t.args:
                    visit(x)

    for root in roots:
        visit(root)
    return list(seen)


def _assignment(text: str, value: str) -> str:
    if value in ("true", "false"):
        return text if value == "true" else f"not {text}"
    digits = value.replace("(", " ").replace(")", " ").split()
    try:
        top, bottom = [*(Fraction(x) for x in digits if x not in "-/"), Fraction(1)][:2]
    except ValueError:
        return f"{text} = an irrational number"
    return f"{text} = {'−' * ('-' in digits)}{top / bottom}"
