"""The hard families and the search, turned on a user's conjecture. They refute it, or else add
no evidence."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise
from typing import TypeVar

from smsp_ref.oracles import Subset, Value

from ...arithmetic.deadline import UndecidedError
from ...arithmetic.numbers import Exact, Number, approximate, at, has_p
from ...arithmetic.refusals import CannotFollowError
from ...arithmetic.signs import simple_points
from ...evidence.checking import run_check
from ...evidence.concrete import examine, guarded
from ...evidence.exhaustive.sweep import sweep
from ...evidence.findings import Finding, is_number, relation_document
from ...instances.counted import Counted, Limit
from ...language.claim import Part
from ...language.relations import Relation
from ...language.sizes import Level
from ...laws.counted import MAX_STATES, Quantity
from ...laws.model import Model
from ...user_code import Implementation
from ..ratio import Ratio
from .families import HARD_FAMILIES
from .model import CountedModel
from .outcomes import ListingModel, TypicalModel
from .search import Search

T = TypeVar("T")
# The sizes at which each hard family is tried, and the states that one of its laws may take.
_SIZES, ATTACK_STATES = (8, 16, 32), 15_000
# The most ratios to follow, and the `work` for each.
_EFFORT = {"quick": (0, 0), "full": (3, 3_000_000), "deep": (12, 30_000_000)}
# Any instance would do. Here f counts the elements, so Greedy takes the first ones.
_RANK = 4
_PROBED = Counted((8,), (Limit((0,), _RANK),), tuple(range(9)))


class _Probe(CountedModel):
    """One quantity is 2 and the others are 1, so a check shows the factor that it gives each."""

    def __init__(self, monotone: bool, code: Implementation, raised: Quantity | None) -> None:
        super().__init__(_PROBED, monotone, code=code)
        self._raised = raised

    def quantity(self, quantity: Quantity) -> Value:
        return Fraction(1 + (quantity is self._raised))

    def greedy_order(self, S: Subset) -> tuple[int, ...]:
        return tuple(sorted(self._fixed(S)))[:_RANK]

    def _value(self, S: Subset) -> Value:
        is_greedy = self.E.issuperset(S) and frozenset(range(_RANK)) == S
        return self.quantity(Quantity.GREEDY) if is_greedy else super()._value(S)


def inequalities(part: Part, model: Model) -> list[Relation]:
    """Those between two numbers that the check gives, whether or not they hold."""
    given: list[Relation] = []

    def note(relation: Relation) -> bool:
        given.append(relation)
        return True

    if run_check(part, model, note) == "skipped":
        return []
    return [x for x in given if x.relation == ">=" and is_number(x.lhs) and is_number(x.rhs)]


def _rational(x: Number) -> Fraction:
    """A factor such as 1/e is rounded."""
    return Fraction(approximate(x) or 0) if isinstance(x, Exact) else Fraction(x)


def ratios_in(part: Part, code: Implementation) -> Iterator[Ratio]:
    """For each inequality, what counts for it over what counts against it. This only steers."""
    plain, *raised = (inequalities(part, _Probe(part.monotone, code, q)) for q in (None, *Quantity))
    for x, *others in zip(plain, *raised, strict=False):
        slopes = {q: y.lhs - y.rhs - x.lhs + x.rhs for q, y in zip(Quantity, others, strict=True)}
        with_p = any(c != 0 and (has_p(c) or q.reads_p(part.monotone)) for q, c in slopes.items())
        for p in islice(simple_points(x.p_in), 3 if with_p else 1):
            factors = {q: _rational(at(c, p)) for q, c in slopes.items()}
            lhs = {q: c for q, c in factors.items() if c > 0}
            rhs = {q: -c for q, c in factors.items() if c < 0}
            if lhs and rhs:
                yield Ratio(lhs, rhs, part.monotone, p)


def refute(
    id: str, part: Part, level: Level, seed: int, code: Implementation, seconds: float
) -> Finding:
    """A check that counts cannot answer is left to the other engines, and so are its errors."""
    (most, work), ratios = _EFFORT[level], list[Ratio]()
    attempts = [Finding(id)]

    def tried(instance: Counted, states: int = ATTACK_STATES) -> Finding:
        attempts.append(attempt := Finding(id, seconds=attempts[-1].seconds))
        guarded(attempt, seconds, partial(_try, part, instance, code, states, attempt))
        return attempt

    families = list(HARD_FAMILIES)
    for held, n in pairwise((_SIZES[0] - 1, *_SIZES)):
        for family in families.copy():
            if (attempt := tried(family(n))).status == "refuted":
                smaller = (tried(family(k)) for k in range(held + 1, n))
                return next((x for x in smaller if x.status == "refuted"), attempt)
            if attempt.status != "holds":
                families.remove(family)
    guarded(attempts[-1], seconds, lambda: ratios.extend(islice(ratios_in(part, code), most)))
    for ratio in ratios:
        search = Search(ratio, seed)
        for instance in search.by_size():
            if (attempt := tried(instance, MAX_STATES)).status == "refuted":
                return attempt
            if search.work > work:
                break
    return Finding(id, seconds=attempts[-1].seconds)


def _try(
    part: Part, instance: Counted, code: Implementation, states: int, finding: Finding
) -> None:
    check_counted(part, instance, code, finding, states)
    if finding.status == "refuted" and instance.n <= part.sizes.largest:
        # With all values listed, it is confirmed by a second route, and can be shrunk.
        (listed,) = sweep({(finding.id, 0): part}, [instance.listed()], code)
        finding.status, finding.counterexample = listed.status, listed.counterexample
        finding.message = listed.message


def on_counts(
    part: Part, instance: Counted, code: Implementation, run: Callable[[Model], T], states: int
) -> T:
    """Run the check in the fastest model that can follow it."""
    listing = [ListingModel] * (instance.n <= part.sizes.largest)
    for model in (CountedModel, TypicalModel, *listing):
        try:
            return run(model(instance, part.monotone, code=code, max_states=states))
        except CannotFollowError as error:
            reason = str(error)
    limit = f"this check takes at most {part.sizes.largest} elements"
    raise UndecidedError(f"{limit}, as counts cannot answer it: {reason}")


def check_counted(
    part: Part, instance: Counted, code: Implementation, finding: Finding, states: int = MAX_STATES
) -> None:
    if part.monotone and not instance.monotone:
        return
    result = on_counts(part, instance, code, partial(examine, part), states)
    if result.relations or result.failure:
        finding.cases, finding.max_n = 1, instance.n
    if result.failure:
        finding.status = "refuted"
        finding.counterexample = relation_document(instance, *result.failure)
