"""A fingerprint of code that is not read: it changes whenever that code may behave otherwise.

It covers whole classes, with their bases, properties and attribute hooks, and all that a function
reaches through a global name, a default or its closure. Comments, docstrings, annotations, the
wording of errors and the names of local variables are no part of it.
"""

from __future__ import annotations

import ast
import hashlib
import inspect
import sys
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache, cached_property
from types import BuiltinFunctionType, FunctionType, ModuleType

from .source import definition_of

_CONSTANTS = (bool, int, float, str, Fraction, frozenset, type(None))


def covered(roots: Iterable[object], left_out: Sequence[object] = ()) -> list[object]:
    """The functions and classes that the roots reach. A module stands for all that it defines."""
    found: list[object] = []
    for root in roots:
        found += _defined_in(root) if isinstance(root, ModuleType) else _code_of(root)
    found = list(dict.fromkeys(found))
    for owner in found:
        parts = (x for _, x in _parts(owner) if _is_own_code(x) and x not in left_out)
        found += [x for x in dict.fromkeys(parts) if x not in found]
    return found


def fingerprint(code: Iterable[object]) -> str:
    facts = [
        (_text_of(owner), [(name, _summary(x)) for name, x in _parts(owner)]) for owner in code
    ]
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def left_uncovered(code: Sequence[object], kind: type) -> Iterator[str]:
    """The members of the class that its methods among this code reach through `self`, and that are
    not among it. Each subclass may have others."""
    known = set(map(id, code))
    members = (
        x for base in kind.__mro__ for member in vars(base).values() for x in _code_of(member)
    )
    for method in (x for x in members if id(x) in known and isinstance(x, FunctionType)):
        for node in ast.walk(definition_of(method)):
            match node:
                case ast.Attribute(ast.Name(owner), name) if (
                    owner in method.__code__.co_varnames[:1]
                ):
                    parts = _code_of(inspect.getattr_static(kind, name, None))
                    if any(x is not None and id(x) not in known for x in parts):
                        yield name


def _defined_in(module: ModuleType) -> list[object]:
    values = map(_unwrapped, vars(module).values())
    return [x for x in values if _is_own_code(x) and _home(x) == module.__name__]


def _parts(owner: object) -> Iterator[tuple[str, object]]:
    if isinstance(owner, type):
        yield from (("base", base) for base in owner.__bases__)
        yield "metaclass", type(owner)
        for name, member in vars(owner).items():
            yield from ((name, x) for x in _code_of(member) if _is_written(name, x, owner))
    elif isinstance(owner, FunctionType):
        names = _shape_and_names(definition_of(owner))[1].intersection(owner.__globals__)
        yield from ((name, _unwrapped(owner.__globals__[name])) for name in sorted(names))
        defaults = (*(owner.__defaults__ or ()), *(owner.__kwdefaults__ or {}).values())
        cells = (cell.cell_contents for cell in owner.__closure__ or ())
        yield from (("held", _unwrapped(x)) for x in (*defaults, *cells))


def _code_of(member: object) -> list[object]:
    if isinstance(member, property):
        return [member.fget, member.fset, member.fdel]
    # A class method, a static method or a cached property holds its function.
    held = member.func if isinstance(member, cached_property) else member
    return [_unwrapped(getattr(held, "__func__", held))]


def _is_written(name: str, member: object, owner: type) -> bool:
    """Python adds members of its own to a class, and each version adds others."""
    if _is_own_code(member) or name == "_fields":
        return True
    is_internal = name.startswith("_") and (name.endswith("_") or name.startswith("_abc_"))
    return not (is_internal or issubclass(owner, tuple) or _home(member) in ("enum", "typing"))


def _is_own_code(value: object) -> bool:
    if isinstance(value, FunctionType) and value.__code__.co_filename.startswith("<"):
        return False
    is_code = isinstance(value, FunctionType | type)
    return is_code and _home(value).partition(".")[0] not in sys.stdlib_module_names


def _home(value: object) -> str:
    if isinstance(value, FunctionType):
        return str(value.__globals__.get("__name__"))
    return value.__module__ if isinstance(value, type) else type(value).__module__


def _unwrapped(value: object) -> object:
    """A cached or a single-dispatch function stands for the one that it wraps."""
    return getattr(value, "__wrapped__", value) if _home(value) == "functools" else value


def _summary(value: object) -> str:
    if isinstance(value, FunctionType | type | ModuleType | BuiltinFunctionType):
        return value.__name__
    if isinstance(value, tuple):
        return ascii([*map(_summary, value)])
    return repr(value) if isinstance(value, (*_CONSTANTS, Enum)) else "an object"


def _text_of(owner: object) -> str:
    is_function = isinstance(owner, FunctionType)
    return _shape_and_names(definition_of(owner))[0] if is_function else _summary(owner)


@cache
def _shape_and_names(definition: ast.FunctionDef) -> tuple[str, frozenset[str]]:
    """Like `ast.dump`, but the same in every version of Python; and the names that it reads."""
    names = [x for x in ast.walk(definition) if isinstance(x, ast.Name)]
    stored = dict.fromkeys(x.id for x in names if isinstance(x.ctx, ast.Store))
    parameters = {x.arg for x in ast.walk(definition) if isinstance(x, ast.arg)}
    numbered = {name: i for i, name in enumerate(stored) if name not in parameters}
    read: set[str] = set()

    def shape(node: object) -> object:
        match node:
            case list():
                return [shape(x) for x in node if not _is_docstring(x)]
            case ast.Name(name):
                read.add(name)
                return numbered.get(name, name)
            case ast.Call(ast.Name("isinstance"), [x, kinds]):
                # Asking for a class runs none of its code.
                return "isinstance", shape(x), ast.unparse(kinds)
            case ast.Raise():
                return "raise"
            case ast.AST():
                fields = ((k, x) for k, x in ast.iter_fields(node) if x is not None and x != [])
                kept = [(k, shape(x)) for k, x in fields if k not in ("annotation", "returns")]
                return type(node).__name__, kept
        return node

    return ascii(shape(definition)), frozenset(read)


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
