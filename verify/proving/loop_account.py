"""The steps by which an argument with a potential is explained. Each formula is one that the
induction proved, with Φ written for the potential."""

from __future__ import annotations

from collections.abc import Sequence

from smsp_ref.offline import Place

from ..printing.notation import Notion, abbreviation, described
from ..trusted.kernel import Theorem
from ..trusted.notions import HYPOTHESES, R_IS_A_CHANCE
from ..trusted.terms import REAL, SET, Term, all_of, bind, term, variable
from .loops import NOW, Branch, Loop, State
from .notes import LETTERS, Line, Note, Step, noted
from .tactics import Proof, simplified

K = described(variable("K", SET), "a set that only the proof keeps; it starts empty")
_NEXT_K = described(variable("K′", SET), "K after the pass")
_Φ = described(variable("Φ", REAL), "the potential: a number that depends on the state of the loop")
_FIRST_Φ = described(variable("Φ_0", REAL), "Φ before the first pass, when no element is processed")
_NEXT_Φ = [
    described(variable("Φ" + "′" * primes, REAL), "Φ after the pass") for primes in range(1, 9)
]
for _symbol, _letter in zip(NOW, State._fields, strict=True):
    described(_symbol, LETTERS[_letter])

_PLACES = {
    Place.M: "u joins M",
    Place.N: "u joins N",
    Place.N_0: "u joins N_0",
    Place.NOWHERE: "u is dropped",
}


class Account:
    """It is told of each part of the induction as that is proved."""

    def __init__(
        self, loop: Loop, proof: Proof, Φ: Term, invariant: Sequence[Term], exact: bool
    ) -> None:
        self._loop, self._proof, self._Φ, self._exact = loop, proof, Φ, exact
        # With a constant potential, the argument is one by an invariant alone.
        self._opening = [Line("the potential", _Φ == Φ)] * (Φ.op != "number")
        if invariant:
            self._opening.append(Line("the invariant", all_of(*invariant)))
        self._uses_K = any(K in x.free for x in (Φ, *invariant))
        self._closing: list[Line] = []
        #: For each state that the present branch can lead to: what was said, and the change.
        self._moves: dict[tuple[int, ...], tuple[list[Line], Term]] = {}
        #: The names of the potentials after those moves, where they are shown in full.
        self._names: dict[Term, Term] = {}
        #: The tests of the branches, by what is said of them.
        self._branches: dict[tuple[object, ...], tuple[list[Term], list[Line]]] = {}
        self._reasons_seen = 0
        proof.let(
            "u",
            loop.u,
            "the element of this pass: the unprocessed one with the largest gain f(u | M)",
            is_defined_in_words=True,
        )

    def begins(self, facts: Sequence[Theorem]) -> None:
        """The later formulas hold under the premises among these facts, so those are shown."""
        usual = {*HYPOTHESES, R_IS_A_CHANCE}
        premises = (x.goal for x in facts if x.rule == "assume" and x.goal not in usual)
        self._opening += [Line("we assume", premise) for premise in premises]
        self._opening += self._reasons()

    def ends(self, theorem: Theorem) -> None:
        final = self._related(theorem.goal.args[0], self._Φ if self._Φ.op == "number" else _Φ)
        self._closing = _introduced("when no element is left", [*self._reasons(), Line("", final)])

    def moves(
        self, branch: Branch, state: State, next_K: Term, later: Term, change: Term | None
    ) -> None:
        """The potential `later` after a move was shown to be at least Φ plus this change."""
        known_K = simplified(next_K, *branch.tests)
        lines = [Line("", _NEXT_K == known_K)] * (self._uses_K and known_K is not K)
        primed = self._primed(state, next_K)
        lines += [x._replace(notions=primed) for x in self._reasons(*branch.tests)]
        if later is self._Φ:
            change = term(0)
        if change is None:
            # No bound was given, so the new potential is shown in full, under a name of its own.
            name = self._names.setdefault(later, _NEXT_Φ[len(self._names)])
            lines.append(Line("", name == later, notions=primed))
            change = name - _Φ
        elif change.op == "-" and change.args[1] is self._Φ:
            lines.append(Line("", self._related(_NEXT_Φ[0], change.args[0])))
            change = change.args[0] - _Φ
        elif self._Φ.op != "number":
            lines.append(Line("", self._related(_NEXT_Φ[0], simplified(_Φ + change))))
        self._moves[_identity(state)] = lines, change

    def branches(self, branch: Branch, least: Term | None) -> None:
        """The mean change in this branch was shown to be at least `least`, and not negative."""
        said = [self._moves[_identity(fate.after)][0] for fate in branch.fates]
        if len(said) > 1 and len(set(map(_key, said))) == 1:
            lines = _introduced("wherever u goes", said[0])
        else:
            lines = []
            for fate, about in zip(branch.fates, said, strict=True):
                if fate.chance is term(1):
                    lines += _introduced(_PLACES[fate.place], about)
                else:
                    words = f"with the chance {{}}, {_PLACES[fate.place]}"
                    lines += _introduced(words, about, fate.chance)
        drift, *others = {change: None for _, change in self._moves.values()}
        if others:
            drift = simplified(branch.mean(lambda state: self._moves[_identity(state)][1]))
        drift = drift if least is None else least
        if drift is not term(0):
            words = "in the mean, Φ changes by" if self._exact else "in the mean, Φ gains at least"
            lines.append(Line(words, self._related(drift, term(0))))
        tests, _ = self._branches.setdefault(_key(lines), ([], lines))
        tests.append(all_of(*branch.tests))
        self._moves, self._names = {}, {}

    def is_never_taken(self, theorem: Theorem) -> None:
        self._opening.append(Line("one branch of the loop is never taken", theorem.goal))

    def concludes(self, theorem: Theorem, idea: str) -> Theorem:
        """The result of the induction, with the steps. Without an idea it shows none."""
        if not idea:
            return noted(theorem, Note(cited=True))
        notions = self._proof.notions
        steps = [Step(" ".join(idea.split()), self._opening, notions)]
        for tests, lines in self._branches.values():
            if not lines:
                continue
            cases = ", or in which ".join("{}" for _ in tests)
            text = f"Take a pass of the loop (the function {self._loop.name}) in which {cases}."
            steps.append(Step(text, lines, notions, tests))
        way = "preserves Φ" if self._exact else "preserves or raises Φ"
        kept = ", and keeps the invariant" * any(x.words == "the invariant" for x in self._opening)
        text = f"So every pass {way} in the mean{kept}. Compare the end of the loop with its start."
        result = Line("so, by induction", self._related(theorem.goal.args[0], _FIRST_Φ))
        if self._Φ.op == "number":
            text = "So every pass keeps the invariant, and it holds at the end of every run."
            result = result._replace(formula=theorem.goal)
        steps.append(Step(text, [*self._closing, result], notions))
        return noted(theorem, Note(steps, cited=True, automatic=True))

    def _primed(self, state: State, next_K: Term) -> list[Notion]:
        """w′, K′, and λ′ for each abbreviation such as λ: their values after a move."""
        letters = (x for x in self._proof.notions if len(x.form) == 1)
        named = [(x.form, x.body) for x in letters if x.body.sort in (REAL, SET)]
        primed = []
        for letter, body in [("w", NOW.w), ("K", K), *named]:
            later = state.w if body is NOW.w else bind([*NOW, K], body)(*state, next_K)
            if later is not body:
                primed.append(abbreviation("", f"{letter}′", f"{letter} after the pass", [], later))
        return primed

    def _reasons(self, *tests: Term) -> list[Line]:
        """The steps that the author has taken since the last call, with the tests filled in."""
        new, self._reasons_seen = self._proof.steps[self._reasons_seen :], len(self._proof.steps)
        said = ((step.text, line.formula) for step in new for line in step.lines)
        return [Line(text, simplified(x, *tests)) for text, x in said if text and x is not None]

    def _related(self, x: Term, y: Term) -> Term:
        return x == y if self._exact else x >= y


def _introduced(words: str, lines: Sequence[Line], *terms: Term) -> list[Line]:
    if not lines:
        return []
    if len(lines) == 1 and not lines[0].words:
        return [Line(words, lines[0].formula, terms)]
    return [Line(words, None, terms), *(line._replace(indented=True) for line in lines)]


def _identity(state: State) -> tuple[int, ...]:
    return tuple(map(id, state))


def _key(lines: Sequence[Line]) -> tuple[object, ...]:
    return tuple((x.words, id(x.formula), *map(id, x.terms)) for x in lines)
