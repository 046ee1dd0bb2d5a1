"""Running checks on a symbolic f, through every case, for every matroid up to some size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice

from ... import checker
from ...arithmetic.numbers import Exact, P, at, coefficients, exact, has_p
from ...arithmetic.polynomials import homogeneous
from ...arithmetic.rationals import Rational
from ...arithmetic.refusals import refuse
from ...arithmetic.signs import UNIT, Interval, common_denominator, simple_points
from ...files import Json
from ...instances.instance import Instance
from ...language.claim import Cone, Part
from ...language.relations import Relation, failing_p
from ...laws.walk import Trail
from ..checking import run_check
from .cones import ConeProver, Sum, cone_inequalities
from .forms import ZERO, Form, Terms, plus, primitive, terms_of, variable
from .paths import Path
from .symbolic import SymbolicModel
from .watch import run_watched

# Beyond this many ways to resolve its minima, a goal goes to Z3 whole.
MAX_EXPANSIONS = 1100


class OpenCaseError(Exception):
    """A case was not closed. `suspects` are instances on which the check may fail."""

    def __init__(self, reason: str, suspects: list[Instance]) -> None:
        super().__init__(reason)
        self.suspects = suspects


def goals_for_every_p(goal: Terms, p_in: Interval = UNIT) -> list[Terms]:
    """Goals without p that imply this one for every p: its Bernstein coefficients."""
    if not any(isinstance(c, Exact) for _, c in goal):
        return [goal]
    low, high = p_in
    stretched = [(name, at(c, low + (high - low) * P)) for name, c in sorted(goal)]
    scale = common_denominator([c for _, c in stretched])
    powers = {name: coefficients(exact(c * scale).top) for name, c in stretched}
    if any(isinstance(c, Exact) for cs in powers.values() for c in cs):
        refuse("it scales a value of f by a number that involves e")
    degree = max(map(len, powers.values())) - 1
    columns = {name: homogeneous(cs, degree) for name, cs in powers.items()}
    return [
        frozenset((name, cs[k]) for name, cs in columns.items() if cs[k]) for k in range(degree + 1)
    ]


class Prover:
    """Collects the proofs of one claim. A proof serves every case that grants its hypotheses."""

    def __init__(self, cone: Cone, *, symmetric: bool) -> None:
        self._cone, self._symmetric = cone, symmetric
        self.cases = 0
        self.trusts_solver = False
        self._sums: dict[Terms, list[Sum]] = {}
        # For each goal, the hypotheses and the cone of each case in which it came up.
        self._served: dict[Terms, set[tuple[frozenset[Terms], frozenset[Terms]]]] = {}

    def run(self, part: Part, n: int, max_passes: float = math.inf) -> None:
        """Close every case of the check on n elements, or raise OpenCaseError."""
        self._monotone = part.monotone
        self._lp = ConeProver(() if self._cone == "any" else cone_inequalities(n, part.monotone))
        trail = Trail()
        for passes, _ in enumerate(trail.passes()):
            if passes >= max_passes:
                raise OpenCaseError(f"more than {max_passes} cases at n = {n}", [])
            model = SymbolicModel(n, part.monotone, trail, self._symmetric)
            close = partial(self._close, model.path)
            ending = (run_watched if part.users else run_check)(part, model, close)
            self.cases += ending == "held"

    def _close(self, path: Path, relation: Relation) -> bool:
        if Form not in (type(relation.lhs), type(relation.rhs)):
            if failing_p(relation) is not None:
                self._ask_solver(path, None, relation)
            return True
        difference = plus(terms_of(relation.lhs), terms_of(relation.rhs), -1)
        directions = [difference, plus(ZERO, difference, -1)][: 1 + (relation.relation == "==")]
        for direction in filter(None, directions):
            for goal in goals_for_every_p(direction, relation.p_in):
                if not self._by_sums(path, goal):
                    self._ask_solver(path, goal, relation, direction)
        return True

    def _by_sums(self, path: Path, goal: Terms) -> bool:
        minima = [(name, c) for name, c in goal if name in path.minima]
        if math.prod(len(path.minima[name]) for name, c in minima if c > 0) > MAX_EXPANSIONS:
            return False
        bounds = frozenset(
            plus(option, variable(name).terms, -1)
            for name, c in minima
            if c < 0
            for option in path.minima[name]
        )
        hypotheses = bounds | path.hypotheses()
        goals = map(primitive, filter(None, path.expansions(goal)))
        return all(self._by_sum(g, bounds, hypotheses) for g in goals)

    def _by_sum(self, goal: Terms, bounds: frozenset[Terms], hypotheses: frozenset[Terms]) -> bool:
        sums, cone = self._sums.setdefault(goal, []), self._lp.inequalities
        if not any(_serves(known, hypotheses, cone) for known in sums):
            # A proof that ignores the run serves every run, so that is tried first.
            proof = None if sums else self._lp.prove(goal, bounds)
            proof = proof or self._lp.prove(goal, hypotheses)
            if proof is None:
                return False
            sums.append(proof)
        self._served.setdefault(goal, set()).add((hypotheses, cone))
        return True

    def _ask_solver(
        self, path: Path, goal: Terms | None, relation: Relation, original: Terms = ZERO
    ) -> None:
        from .refute import violation

        suspect = violation(path, goal, self._monotone)
        if suspect is None and self._cone != "any":
            self.trusts_solver = True
            return
        suspects = [suspect]
        # A negative Bernstein coefficient proves nothing, so some values of p are tried too.
        for p in islice(simple_points(relation.p_in), 9 * any(has_p(c) for _, c in original)):
            at_p = frozenset((name, at(c, p)) for name, c in original)
            suspects.append(violation(path, at_p, self._monotone))
        raise OpenCaseError(f"a case at n = {path.n} stays open", list(filter(None, suspects)))

    def certificate(self, id: str, max_n: int) -> Json | None:
        """The proofs in the checker's format, if it knows the claim and no case needed Z3."""
        if self.trusts_solver or id not in checker.CLAIMS:
            return None

        def written(multipliers: dict[Terms, Rational]) -> dict[str, str]:
            return dict(sorted((checker.text(dict(row)), str(y)) for row, y in multipliers.items()))

        proofs = [
            {"goal": checker.text(dict(goal)), "given": written(s.given), "using": written(s.using)}
            for goal in self._sums
            for s in self._needed(goal)
        ]
        return {"format": checker.FORMAT, "claim": id, "max_n": max_n, "proofs": proofs}

    def _needed(self, goal: Terms) -> Iterator[Sum]:
        """The proofs of a goal, without any that the others make redundant."""
        sums = self._sums[goal]
        serving = [
            {i for i, known in enumerate(sums) if _serves(known, *case)}
            for case in self._served.get(goal, ())
        ]
        for i, known in enumerate(sums):
            if {i} in serving:
                yield known
            else:
                serving = [options - {i} for options in serving]


def _serves(proof: Sum, hypotheses: frozenset[Terms], cone: frozenset[Terms]) -> bool:
    return hypotheses.issuperset(proof.given) and cone.issuperset(proof.using)
