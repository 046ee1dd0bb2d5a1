"""Means.v: each mean of Statements.v is the expected value under a finite probability distribution.

The proof follows the term: a test, a coin, a uniform pick, a sample, a step of Linear, or a loop.
The functions whose mean is taken are called *ends* here. In Coq each end depends on one h', and
is itself a mean of that.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..printing.notation import name_of
from ..trusted import kernel
from ..trusted.notions import EQUATIONS, over_subsets, size, total
from ..trusted.smtlib import Logic
from ..trusted.solvers import Z3
from ..trusted.terms import NOTHING, REAL, Sort, Term, variable
from .definitions import definition_in
from .derivations import Derivations
from .glossary import Glossary
from .layout import Box, Piece, comment, laid_out
from .library import Library
from .readable import Printer
from .scope import Scope
from .solver.resolution import NoProofError
from .syntax import binder, call, parts_first, type_of, variables_in


class _NoMeanError(Exception):
    """The term has another form than the reader gives to a random run."""


@dataclass(frozen=True)
class _Place:
    scope: Scope
    #: For each end, the proof that it is a mean.
    ends: dict[Term, str]
    #: The variables of which the theorem may assume that they are chances or means.
    fixed: Sequence[Term]
    #: Those of which it does, in the order of need. It grows while the proof is made.
    premises: list[Term] = field(default_factory=list)
    #: Within a loop, the variable for the loop itself, and the positions of what changes.
    loop: tuple[Term, list[int]] | None = None

    def within(self, scope: Scope) -> _Place:
        return replace(self, scope=scope)

    def premise(self, x: Term) -> str:
        if x not in set(self.fixed):
            raise _NoMeanError
        if x not in set(self.premises):
            self.premises.append(x)
        return f"P'{self.scope.text(x)}"

    def operator(self, t: Term) -> str:
        return f"(fun h' => {self.scope.text(t)})"

    def ending_in_h(self, end: Term) -> _Place:
        """Here the only end is h' itself, on the tuple of its arguments."""
        names = _outcomes(end.sort)
        proof = f"(fun {' '.join(names)} => mean_of_one_outcome ({', '.join(names)}))"
        return replace(
            self, scope=self.scope.naming(end, _tupled(end.sort, "h'")), ends={end: proof}
        )

    def ending_in_any_mean(self, end: Term) -> tuple[_Place, str]:
        """One more end, and the binders that declare it and its proof."""
        K, proof, names = f"K'{len(self.ends)}", f"M'{len(self.ends)}", _outcomes(end.sort)
        mean, arguments = call(K, *names), " ".join(names)
        type_ = " -> ".join([*map(type_of, end.sort[: len(names)]), "(T' -> R) -> R"])
        value, holds = f"({mean} h')", f"is_mean {mean}"
        if names:
            value, holds = f"(fun {arguments} => {value})", f"forall {arguments}, {holds}"
        place = replace(self, scope=self.scope.naming(end, value), ends={**self.ends, end: proof})
        return place, f"({K} : {type_}) ({proof} : {holds})"


class Means:
    def __init__(self, library: Library, derivations: Derivations) -> None:
        self._library, self._derivations = library, derivations
        self._loops: dict[tuple[Term, tuple[int, ...]], tuple[str, list[int]]] = {}

    def theorems(self, glossary: Glossary) -> Iterator[tuple[str, str]]:
        """A name and a text for each definition that is a mean of one of its parameters."""
        for name, hidden, parameters, body, _ in glossary.entries.values():
            for end in (x for x in parameters if _is_operand(x)):
                with suppress(_NoMeanError):
                    yield self._theorem(name, [*hidden, *parameters], body, end, glossary.printer)
                    break

    def _theorem(
        self, name: str, parameters: Sequence[Term], body: Term, end: Term, printer: Printer
    ) -> tuple[str, str]:
        others = [x for x in parameters if x is not end]
        printer = printer.binding(others, [name_of(x) for x in others])
        scope = Scope(self._derivations.scope.terms, {x: printer.local[x] for x in others})
        place = _Place(scope, {}, others).ending_in_h(end)
        proof = self._proof(body, place)
        printer = printer.binding([h := variable("h", end.sort)], ["h"])
        tupled = _tupled(end.sort, printer.local[h])
        arguments = [tupled if x is end else printer.local[x] for x in parameters]
        mean = Box([name, *arguments], 2, f"is_mean (fun {printer.local[h]} => ", ").", fills=True)
        head = Box([f"Theorem {name}_is_a_mean", *printer.typed(others)], 4, after=" :", fills=True)
        premises: list[Piece] = [f"{_premise(x, scope)} ->" for x in place.premises]
        names = " ".join(map(place.premise, place.premises))
        script = f"intros {names}; " * bool(names) + f"exact {proof}"
        text = f"{laid_out(Box([head, *premises, mean], 2))}\nProof. {script}. Qed."
        return f"{name}_is_a_mean", f"{comment(f'[{name}] is an expected value.')}\n{text}"

    def _proof(self, t: Term, place: _Place) -> str:
        """Of `is_mean (fun h' => t)`."""
        scope, ends = place.scope, place.ends
        match t.op, t.args:
            case "variable", _ if t in ends:
                return ends[t]
            case "if", [test, a, b] if test.free.isdisjoint(ends):
                proofs = (self._given(x, y, place) for x, y in ((test, a), (~test, b)))
                operators = map(place.operator, (a, b))
                return call("mean_by_cases", scope.text(test), *operators, *proofs)
            case "+", [a, b] if a.op == b.op == "*" and b.args[0] is 1 - a.args[0]:
                bias, sides = a.args[0], (a.args[1], b.args[1])
                proofs = (self._proof(x, place) for x in sides)
                terms = scope.text(bias), *map(place.operator, sides)
                return call("mean_of_a_coin", *terms, self._chance(bias, place), *proofs)
            case "/", [a, b] if a.op == "apply" and a.args[0] is total and b is size(a.args[1]):
                _, S, g = a.args
                family, proof = self._family(g, place)
                has_member = self._fact(S != NOTHING, "sets", place)
                return call("mean_of_a_uniform_pick", scope.text(S), family, has_member, proof)
            case "apply", [head, S, x, y, g] if head is over_subsets and y is 1 - x:
                family, proof = self._family(g, place)
                terms = scope.text(S), scope.text(x), family
                return call("mean_of_a_sample", *terms, self._chance(x, place), proof)
            case "apply", [head, *arguments]:
                return self._call(head, arguments, place)
        raise _NoMeanError

    def _given(self, test: Term, t: Term, place: _Place) -> str:
        inner = place.scope.assuming([test])
        return f"(fun {inner.hypothesis(test)} => {self._proof(t, place.within(inner))})"

    def _family(self, function: Term, place: _Place) -> tuple[str, str]:
        """The function as operators, one for each of its arguments, and that each is a mean."""
        if isinstance(function.sort, str):
            return place.operator(function), self._proof(function, place)
        variables = [variable("x", sort) for sort in function.sort[:-1]]
        body, over = function(*variables), place.scope.over
        return (
            over("fun", variables, lambda x: place.within(x).operator(body)),
            over("fun", variables, lambda x: self._proof(body, place.within(x))),
        )

    def _call(self, head: Term, arguments: Sequence[Term], place: _Place) -> str:
        text = place.scope.text
        with_ends = tuple(i for i, x in enumerate(arguments) if not x.free.isdisjoint(place.ends))
        if head in place.ends and not with_ends:
            return call(place.ends[head], *map(text, arguments))
        if place.loop and head is place.loop[0]:
            (S, u), changing = arguments[0].args, [arguments[i] for i in place.loop[1]]
            if any(not x.free.isdisjoint(place.ends) for x in (u, *changing)):
                raise _NoMeanError
            return call(
                "below'", text(u), self._fact(S.has(u), "sets", place), *map(text, changing)
            )
        if head.op == "constant" and with_ends:
            lemma, premises = self._lemma(head, with_ends)
            families = [x for i in with_ends for x in self._family(arguments[i], place)]
            values = [text(x) for i, x in enumerate(arguments) if i not in with_ends]
            proofs = [self._meets(arguments[i], place) for i in premises]
            return call(lemma, "_", *families, *values, *proofs)
        if with_ends == (len(arguments) - 1,) and _is_operator(head) and head not in place.ends:
            # Linear's start or step is given as a mean of tuples.
            *others, end = arguments
            family, proof = self._family(end, place)
            parts = " ".join(_projections("o'", len(end.sort) - 1))
            family, proof = (f"(fun o' => {x} {parts})" for x in (family, proof))
            given = call(place.premise(head), *map(text, others))
            return call("mean_of_means", "_", family, given, proof)
        raise _NoMeanError

    def _meets(self, argument: Term, place: _Place) -> str:
        """The proof of a premise of a loop's lemma."""
        if argument.sort == REAL:
            return self._chance(argument, place)
        if argument.op == "variable":
            return place.premise(argument)
        *variables, end = (variable("x", sort) for sort in argument.sort[:-1])
        body = argument(*variables, end)
        return place.scope.over(
            "fun", variables, lambda x: self._proof(body, place.within(x).ending_in_h(end))
        )

    def _lemma(self, constant: Term, positions: tuple[int, ...]) -> tuple[str, list[int]]:
        """That the constant is a mean if these arguments are, and the positions of the premises."""
        if (constant, positions) not in self._loops:
            self._loops[constant, positions] = self._new_lemma(constant, positions)
        return self._loops[constant, positions]

    def _new_lemma(self, constant: Term, positions: tuple[int, ...]) -> tuple[str, list[int]]:
        _, parameters, itself, body, _, recursion = definition_in(EQUATIONS[constant])
        calls = [t.args[1:] for t in parts_first([body]) if t.op == "apply" and t.args[0] is itself]
        changing = [i for i, x in enumerate(parameters) if any(c[i] is not x for c in calls)][1:]
        ends = [parameters[i] for i in positions]
        others = [x for i, x in enumerate(parameters) if i not in positions]
        if body.sort != REAL or any(x.sort != REAL and not _is_operand(x) for x in ends):
            raise _NoMeanError
        state = [parameters[i] for i in changing]
        fixed = [x for x in others[bool(recursion) :] if x not in set(state)]
        scope = self._derivations.scope.binding(others)
        place = _Place(
            scope.naming(itself, scope.text(constant)), {}, fixed, [], (itself, changing)
        )
        binders = ["(T' : Type)"]
        for end in ends:
            place, declaration = place.ending_in_any_mean(end)
            binders.append(declaration)
        scope = place.scope
        equation = call(self._derivations.equation(constant), *map(scope.text, parameters))
        proof = call("same_mass", self._proof(body, place), "eq_refl", f"(fun h' => {equation})")
        goal = f"is_mean {place.operator(constant(*parameters))}"
        if recursion:
            S, names = scope.text(parameters[0]), " ".join(map(scope.text, state))
            claim = f"(fun {S} => {binder('forall', state, scope.text, goal)})"
            proof = f"(set_induction {claim} (fun {S} below' {names} => {proof}) {S} {names})"
        binders += [f"({scope.text(x)} : {type_of(x.sort)})" for x in others]
        binders += [f"({place.premise(x)} : {_premise(x, scope)})" for x in place.premises]
        typed = " ".join(binders)
        name = self._library.lemma(
            "proof", f"forall {typed}, {goal}", f"exact (fun {typed} => {proof})"
        )
        where = {x: i for i, x in enumerate(parameters)}
        return name, [where[x] for x in place.premises]

    def _chance(self, bias: Term, place: _Place) -> str:
        with suppress(_NoMeanError):
            return self._fact(_is_chance(bias), "algebra", place)
        scope = place.scope
        for x in (x for x in variables_in(bias) if x.sort == REAL):
            scope = scope.knowing(_is_chance(x), place.premise(x))
        return self._fact(_is_chance(bias), "algebra", place.within(scope))

    def _fact(self, goal: Term, logic: Logic, place: _Place) -> str:
        """From the tests on the way here."""
        if not goal.free.isdisjoint(place.ends):
            raise _NoMeanError
        if goal in place.scope.hypotheses:
            return place.scope.hypothesis(goal)
        try:
            theorem = kernel.solve(goal, map(kernel.assume, place.scope.hypotheses), logic, Z3())
            self._derivations.prepare(theorem)
        except (kernel.UnprovedError, NoProofError):
            raise _NoMeanError from None
        return self._derivations.proof(theorem, place.scope)


def _is_operand(x: Term) -> bool:
    return isinstance(x.sort, tuple) and x.sort[-1] == REAL


def _is_operator(x: Term) -> bool:
    return _is_operand(x) and isinstance(x.sort[-2], tuple) and x.sort[-2][-1] == REAL


def _is_chance(x: Term) -> Term:
    return (x >= 0) & (x <= 1)


def _premise(x: Term, scope: Scope) -> str:
    """That a number is a chance, or that an operator is a mean whatever its other arguments."""
    name = scope.text(x)
    if x.sort == REAL:
        return f"{name} >= 0 /\\ 1 >= {name}"
    arguments = " ".join(f"a'{i}" for i in range(len(x.sort) - 2))
    mean = call(name, arguments, _tupled(x.sort[-2], "h'"))
    return f"(forall {arguments}, is_mean (fun h' => {mean}))"


def _outcomes(sort: Sort) -> list[str]:
    """Names for the arguments of an end."""
    return [] if isinstance(sort, str) else [f"o'{i}" for i in range(1, len(sort))]


def _tupled(sort: Sort, h: str) -> str:
    """The end that gives its arguments to h as one tuple."""
    names = _outcomes(sort)
    typed = " ".join(f"({x} : {type_of(y)})" for x, y in zip(names, sort, strict=False))
    return f"(fun {typed} => {h} ({', '.join(names)}))"


def _projections(pair: str, count: int) -> list[str]:
    return [*_projections(f"(fst {pair})", count - 1), f"(snd {pair})"] if count > 1 else [pair]
