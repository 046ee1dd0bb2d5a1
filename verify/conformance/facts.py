"""How a claim on the code is declared, and how it says what differed."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain

from ..language.claim import Claim, Computation, Fact, Twin, statement_of
from ..language.sizes import Level
from .size_ladder import Inputs, brief

Facts = Iterator[Fact]
_Check = Callable[..., Iterable[Fact]]
_MISSING = "nothing"


def _run_of(check: _Check) -> _Check:
    """It gives the check its inputs, and adds to a false fact the one on which it failed."""

    def run(level: Level, seed: int = 0, **options: object) -> Facts:
        inputs = Inputs(level, seed)
        # Generated labels, such as 1 beside "1", rightly draw warnings.
        with warnings.catch_warnings(action="ignore"):
            for fact in check(inputs, **options):
                if draft := inputs.in_use:
                    text = fact.text if fact.holds else f"{fact.text}; on {draft}"
                    fact = Fact(text, fact.holds, fact.cases, draft.n)
                yield fact
                if not fact.holds:
                    return  # Past its first fault, code may crash or hang, and so hide that fault.

    run.__doc__ = check.__doc__
    return run


def sampled(check: _Check, scope: str) -> Computation:
    return Computation(_run_of(check), scope, "sampled")


def listed(check: _Check, scope: str) -> Computation:
    return Computation(_run_of(check), scope, "exhaustive")


def code_claim(name: str, twin: Twin, *computations: Computation, statement: str = "") -> Claim:
    """The first computation takes the twin's options, and its docstring is the statement."""
    statement = statement or statement_of(computations[0].run)
    return Claim(f"code/{name}", "Code", statement, computations=computations, twin=twin)


def _difference(found: object, expected: object) -> str:
    if isinstance(found, Mapping) and isinstance(expected, Mapping):
        for key in chain(expected, found):
            a, b = found.get(key, _MISSING), expected.get(key, _MISSING)
            if a != b:
                return f" at {brief(key)}{_difference(a, b)}"
    if isinstance(found, list) and isinstance(expected, list) and len(repr(expected)) > 80:
        return _difference(_by_position(found), _by_position(expected))
    if isinstance(found, Set) and isinstance(expected, Set):
        return f" has {brief(found - expected)} too many, and lacks {brief(expected - found)}"
    return f" is {brief(found)}, not {brief(expected)}"


def _by_position(items: Sequence[object]) -> dict[str, object]:
    return {f"position {i}": item for i, item in enumerate(items)}


def same(what: str, found: object, expected: object, on: str = "") -> Fact:
    """`found` equals `expected`. If not, the fact names the first difference."""
    if found == expected:
        return Fact(what, True)
    return Fact(what + _difference(found, expected) + (f"; on {on}" if on else ""), False)


def refuses(what: str, call: Callable[[], object], error: type[Exception], *words: str) -> Fact:
    """The call raises this error, with a message that holds these words."""
    try:
        result = call()
    except Exception as raised:
        if isinstance(raised, error) and all(word in str(raised) for word in words):
            return Fact(what, True)
        outcome = f"raises {brief(raised)}"
    else:
        outcome = f"gives {brief(result)}"
    return Fact(f"{what} {outcome}, not a {error.__name__} that says {list(words)}", False)
