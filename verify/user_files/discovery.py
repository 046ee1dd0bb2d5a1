"""Finding the conjectures of a module, so that none is lost.

A conjecture may have a name, lie in containers or classes, or stand under pytest's marks. One that
the module made and that no name leads to, as when two functions share a name, is found too.
"""

from __future__ import annotations

import inspect
import sys
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from types import FunctionType, MappingProxyType, ModuleType
from typing import Any, NamedTuple

from ..errors import InputError
from ..language.claim import Claim
from ..user_code import made_by, origin_of


class Mark(NamedTuple):
    """One of pytest's marks."""

    name: str
    args: tuple[Any, ...]
    kwargs: Mapping[str, Any]


class Found(NamedTuple):
    claim: Claim
    marks: tuple[Mark, ...] = ()
    #: The classes that it stands in, from the outermost.
    classes: tuple[type, ...] = ()
    #: The file that made it, if that is known.
    home: str | None = None
    #: The same for one conjecture, however often its file is loaded or its name imported.
    identity: Hashable = None


def conjectures_in(module: ModuleType) -> list[Found]:
    """Each once, and a parametrized one once for each of its parameters."""
    values = _members(module)
    found = list(_search(values, (), (), set()))
    # A claim among the parameters of a test is that test's business, and may be meant to fail.
    tests = [mark.args for value in _with_methods(values) for mark in _marks_on(value)]
    known = {_origin(x.claim) for x in (*found, *_search(tests, (), (), set()))}
    found += [Found(claim) for claim in made_by(module) if _origin(claim) not in known]
    return each_once(y for x in found for y in _expanded(x, _marks_on(module)))


def under_marks(value: object) -> list[Found]:
    """The claims that a decorated function stands for; none if it is no conjecture."""
    inner, marks = _unmarked(value)
    return _expanded(Found(inner, marks), ()) if type(inner) is Claim else []


def is_marked_claim(value: object) -> bool:
    inner, marks = _unmarked(value)
    return bool(marks) and type(inner) is Claim


def each_once(found: Iterable[Found]) -> list[Found]:
    """Where a conjecture stands both bare and under marks, the marks count."""
    chosen: dict[Hashable, Found] = {}
    for x in found:
        if x.identity not in chosen or len(x.marks) > len(chosen[x.identity].marks):
            chosen[x.identity] = x
    return list(chosen.values())


def _origin(claim: Claim) -> Hashable:
    return origin_of(claim.id, claim.parts[0].check if claim.parts else None) or id(claim)


def _members(holder: object) -> list[object]:
    return [value for name, value in vars(holder).items() if not str(name).startswith("__")]


def _is(value: object, kinds: type | tuple[type, ...]) -> bool:
    """Not `isinstance`, which would wake a lazy proxy."""
    return issubclass(type(value), kinds)


def _with_methods(values: list[Any]) -> list[object]:
    return values + [member for x in values if _is(x, type) for member in _members(x)]


def _search(
    values: Iterable[Any], marks: tuple[Mark, ...], classes: tuple[type, ...], seen: set[int]
) -> Iterator[Found]:
    waiting = [(value, marks, classes) for value in reversed(list(values))]
    while waiting:
        value, marks, classes = waiting.pop()
        value, own = _unmarked(value)
        if type(value) is Claim:
            yield Found(value, own + marks, classes)
        elif (inside := _contents(value)) and id(value) not in seen:
            seen.add(id(value))
            if _is(value, type):
                classes += (value,)
            elif pytest := sys.modules.get("pytest"):
                own += _plain(value.marks) if type(value) is type(pytest.param()) else ()
            waiting += [(x, own + marks, classes) for x in reversed(inside)]


def _contents(value: Any) -> list[object]:
    if _is(value, (dict, MappingProxyType)):
        return list(value.values())
    if _is(value, (list, tuple, deque)):
        return list(value)
    if _is(value, (staticmethod, classmethod)):
        return [value.__func__]
    return _members(value) if _is(value, type) else []


def _unmarked(value: Any) -> tuple[Any, tuple[Mark, ...]]:
    """A claim is no function, so a mark above it takes it as its last argument."""
    marks: tuple[Mark, ...] = ()
    pytest = sys.modules.get("pytest")
    while pytest and type(value) is pytest.MarkDecorator and value.args:
        marks = (Mark(value.name, value.args[:-1], value.kwargs), *marks)
        value = value.args[-1]
    return value, marks


def _plain(marks: Iterable[Any]) -> tuple[Mark, ...]:
    return tuple(Mark(mark.name, mark.args, mark.kwargs) for mark in marks)


def _marks_on(holder: object) -> tuple[Mark, ...]:
    can_be_marked = _is(holder, (FunctionType, type, ModuleType))
    marks = vars(holder).get("pytestmark", []) if can_be_marked else []
    return _plain(marks if isinstance(marks, list | tuple) else [marks])


def _expanded(found: Found, of_the_module: Sequence[Mark]) -> list[Found]:
    """With the marks below its decorator and on its classes, and with `parametrize` carried out."""
    claim, origin = found.claim, _origin(found.claim)
    check = claim.parts[0].check if claim.parts else None
    own = _marks_on(check) + found.marks
    inherited = tuple(mark for x in reversed(found.classes) for mark in _marks_on(x))
    taken = set(inspect.signature(check).parameters) if check else set()
    marks = tuple(mark for mark in own + inherited if mark.name != "parametrize")
    variants: list[_Variant] = [_Variant((), {}, marks)]
    for mark in (x for x in (*own, *inherited, *of_the_module) if x.name == "parametrize"):
        try:
            rows = list(_rows(*mark.args, **mark.kwargs))
        except (TypeError, ValueError) as error:
            if any(mark is x for x in own):
                raise InputError(f"{claim.id}: its parametrize mark is unusable: {error}") from None
            continue
        if not (stray := rows[0].options.keys() - taken):
            variants = [x.joined(row) for x in variants for row in rows]
        elif any(mark is x for x in own):
            raise InputError(f"{claim.id}: parametrize sets {min(stray)!r}, which it does not take")
    home = origin[0] if isinstance(origin, tuple) else None
    claims = [x.of(claim) for x in variants]
    if len({x.id for x in claims}) < len(claims):
        raise InputError(f"{claim.id}: two of its parameters have one id; give parametrize `ids`")
    return [
        Found(x, variant.marks, found.classes, home, (origin, x.id))
        for x, variant in zip(claims, variants, strict=True)
    ]


class _Variant(NamedTuple):
    names: tuple[str, ...]
    options: dict[str, object]
    marks: tuple[Mark, ...]

    def joined(self, other: _Variant) -> _Variant:
        options = self.options | other.options
        return _Variant(self.names + other.names, options, other.marks + self.marks)

    def of(self, claim: Claim) -> Claim:
        if not self.names:
            return claim
        parts = [replace(part, options={**part.options, **self.options}) for part in claim.parts]
        return replace(claim, id=f"{claim.id}[{'-'.join(self.names)}]", parts=parts)


def _rows(
    argnames: str | Sequence[str], argvalues: Iterable[Any], ids: Any = None
) -> Iterator[_Variant]:
    """The arguments are those of `pytest.mark.parametrize`."""
    pytest = sys.modules["pytest"]
    names = argnames.replace(",", " ").split() if isinstance(argnames, str) else list(argnames)
    if not (rows := list(argvalues)):
        raise ValueError("it has no values")
    for index, row in enumerate(rows):
        if type(row) is not type(pytest.param()):
            is_single = isinstance(argnames, str) and len(names) == 1
            row = pytest.param(row) if is_single else pytest.param(*row)
        options = dict(zip(names, row.values, strict=True))
        listed = None if ids is None or callable(ids) else dict(enumerate(ids)).get(index)
        shown = (_shown(x, f"{name}{index}", ids) for name, x in options.items())
        yield _Variant((str(row.id or listed or "-".join(shown)),), options, _plain(row.marks))


def _shown(value: object, otherwise: str, ids: Any) -> str:
    """As pytest names a parameter."""
    if callable(ids) and (name := ids(value)) is not None:
        return str(name)
    if value is None or isinstance(value, str | int | float):
        return str(value)
    return str(getattr(value, "__name__", otherwise))
