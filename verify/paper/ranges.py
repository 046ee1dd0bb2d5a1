"""The decorator for a claim that brings its own instances, one for each n."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ..language.claim import Check, Claim, Computation, Fact, Part, Twin, statement_of
from ..language.relations import failing_p, relations_of
from ..language.sizes import LEVELS, Level


def for_each_n(
    id: str,
    kind: str,
    latex: str,
    scope: str,
    *,
    last: tuple[int, int, int],
    twin: Twin,
    uses: Sequence[str] = (),
    also: Sequence[Computation] = (),
) -> Callable[[Check], Claim]:
    """The check gets the `last` n of the level, and names its n in each relation."""

    def decorate(check: Check) -> Claim:
        def run(level: Level, **options: object) -> Iterator[Fact]:
            for x in relations_of(check(last[LEVELS.index(level)], **options)):
                n = x.where["n"]
                assert isinstance(n, int)
                if failing_p(x) is not None:
                    yield Fact(f"{x.lhs} {x.relation} {x.rhs} fails at n = {n}", False, max_n=n)
                    return
                yield Fact(id, True, max_n=n)

        computations = [Computation(run, scope, "exhaustive", part=Part(check)), *also]
        return Claim(id, kind, statement_of(check), (), computations, None, twin, uses, (), latex)

    return decorate
