"""How a claim on the code is declared, and how it says what differed."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain

from ..language.claim import Claim, Computation, Fact, Twin, statement_of

Facts = Iterator[Fact]
_Check = Callable[..., Iterable[Fact]]
_MISSING = "nothing"


def _until_false(check: _Check) -> _Check:
    # Past its first fault, code may crash or hang, which would hide the refutation.
    @functools.wraps(check)
    def run(*arguments: object, **options: object) -> Facts:
        # Generated labels, such as 1 beside "1", rightly draw warnings.
        with warnings.catch_warnings(action="ignore"):
            for fact in check(*arguments, **options):
                yield fact
                if not fact.holds:
                    return

    return run


def sampled(check: _Check, scope: str) -> Computation:
    return Computation(_until_false(check), scope, "sampled")


def listed(check: _Check, scope: str) -> Computation:
    return Computation(_until_false(check), scope, "exhaustive")


def code_claim(name: str, twin: Twin, *computations: Computation, statement: str = "") -> Claim:
    """The first computation takes the twin's options, and its docstring is the statement."""
    statement = statement or statement_of(computations[0].run)
    return Claim(f"code/{name}", "Code", statement, computations=computations, twin=twin)


def brief(value: object, length: int = 200) -> str:
    text = repr(value)
    if isinstance(value, Set):
        text = "{" + ", ".join(sorted(map(repr, value))) + "}"
    return text if len(text) <= length else text[:length] + "…"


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


def same(what: str, found: object, expected: object, on: object = None) -> Fact:
    """`found` equals `expected`. If not, the fact names the first difference and the input."""
    n = getattr(on, "n", None)
    if found == expected:
        return Fact(what, True, max_n=n)
    return Fact(what + _difference(found, expected) + (f"; on {on}" if on else ""), False, max_n=n)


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
